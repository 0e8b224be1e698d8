export function inSpan<T>(_name: string, work: () => T): T {
  return work();
}

export function flush(): Promise<void> {
  return Promise.resolve();
}

export { flush as sendSpans };
