import { untraced } from '@spanlab/telemetry';
import { problemResponse } from '@/problems/response';
import { settings } from '@/settings';

const MAX_STREAMS = 200;
const HEARTBEAT_MS = 20_000;

const streams = new Set<() => void>();

// These responses never end by themselves, and would hold up a draining server.
for (const signal of ['SIGTERM', 'SIGINT'] as const) {
  if (process.listenerCount(signal) > 0) process.once(signal, () => streams.forEach((end) => end()));
}

/** Passes the gateway's WebSocket on as server-sent events. When either side closes, the browser reconnects. */
export function relayDeliveries(): Response {
  if (streams.size >= MAX_STREAMS) {
    const detail = `At most ${MAX_STREAMS} pages can follow live updates at once. Close one and try again.`;
    return problemResponse({ status: 503, title: 'Too many live pages', detail });
  }
  let release = (): boolean => false;
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      const socket = untraced(() => new WebSocket(`${settings().GATEWAY_URL.replace(/^http/, 'ws')}/live`));
      const send = (text: string): void => {
        // A reader that has stalled misses events, so that nothing piles up here.
        if (streams.has(end) && (controller.desiredSize ?? 0) > -100) controller.enqueue(Buffer.from(text));
      };
      const heartbeat = setInterval(() => send(':\n\n'), HEARTBEAT_MS);
      const end = (): void => {
        if (release()) controller.close();
      };
      release = () => {
        if (!streams.delete(end)) return false;
        clearInterval(heartbeat);
        socket.close();
        return true;
      };
      streams.add(end);
      socket.onopen = () => send('event: connected\ndata:\n\n');
      socket.onmessage = ({ data }) => send(`data: ${String(data).replace(/[\r\n]/g, ' ')}\n\n`);
      socket.onclose = socket.onerror = end;
      send('retry: 2000\n\n');
    },
    cancel: () => void release(),
  });
  return new Response(body, {
    headers: { 'content-type': 'text/event-stream', 'cache-control': 'no-store' },
  });
}
