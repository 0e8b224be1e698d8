import { context } from '@opentelemetry/api';
import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import { errorMessage } from '../errors/exception.js';
import { notice } from '../notices.js';
import { displayUrl, type Destination } from '../settings/destinations.js';
import { BACKGROUND, keepRetriesInBackground } from './background.js';
import { loadExporter, type Exporter } from './exporters.js';
import { likelyCause } from './likely-cause.js';

/** Sends batches to one destination. It never rejects, and speaks only when exports start or stop failing. */
export class Sender {
  readonly #exporter: Promise<Exporter>;
  readonly #sending = new Set<Promise<void>>();
  #failing = false;
  #changesTold = 0;

  constructor(readonly destination: Destination) {
    this.#exporter = context.with(BACKGROUND, () => loadExporter(destination));
    this.#exporter.then(keepRetriesInBackground, (error) => this.#note(false, error));
  }

  send(batch: unknown, done?: (accepted: boolean) => void): void {
    const sending: Promise<void> = context.with(BACKGROUND, async () => {
      const accepted = await this.#export(batch);
      this.#sending.delete(sending);
      done?.(accepted);
    });
    this.#sending.add(sending);
  }

  /** Resolves when the batches sent so far have been accepted or given up. */
  settled(): Promise<unknown> {
    return Promise.all(this.#sending);
  }

  async #export(batch: unknown): Promise<boolean> {
    try {
      const exporter = await this.#exporter;
      const { code, error } = await new Promise<ExportResult>((done) =>
        exporter.export(batch as never, done),
      );
      return this.#note(code === ExportResultCode.SUCCESS, error);
    } catch (error) {
      return this.#note(false, error);
    }
  }

  #note(accepted: boolean, error: unknown): boolean {
    const changed = this.#failing === accepted;
    this.#failing = !accepted;
    // A collector that flaps must not flood the log.
    if (!changed || this.#changesTold++ >= 10) return accepted;
    const subject = `Export of ${this.destination.signal} to ${displayUrl(this.destination)}`;
    if (accepted) notice(`${subject} works again.`);
    else notice(`${subject} failed: ${errorMessage(error).trim()}. ${likelyCause(this.destination, error)}`);
    return accepted;
  }
}
