import diagnostics from 'node:diagnostics_channel';
import { contained } from './notices.js';

/** Listens to a diagnostics channel. Node would turn a listener's throw into an uncaught exception. */
export function subscribe<Message>(channel: string, listener: (message: Message) => void): void {
  diagnostics.subscribe(
    channel,
    contained(`Listening to ${channel}`, listener) as (message: unknown) => void,
  );
}
