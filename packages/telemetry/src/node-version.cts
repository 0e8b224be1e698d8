// CommonJS, for the preload. `localeCompare` could do this, but its first call loads a collator, which takes 10 ms.

/** Why this Node cannot run the package, if it cannot. */
export function nodeRefusal(): string | undefined {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 15)) return undefined;
  return `This is Node ${process.versions.node}. Telemetry needs 22.15 or later, and stays off.`;
}
