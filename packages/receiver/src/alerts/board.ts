import type { Alert } from '../protocol.js';

const MAX_ALERTS = 500;

/** The last known state of each alert. */
export class AlertBoard {
  readonly #alerts = new Map<string, Alert>();
  received = 0;
  evicted = 0;

  post(alert: Alert): void {
    this.received++;
    const known = this.#alerts.get(alert.fingerprint);
    // Alertmanager retries a failed delivery, so news of an earlier firing can come after that of a later one.
    if (known && Date.parse(alert.startsAt) < Date.parse(known.startsAt)) return;
    this.#alerts.delete(alert.fingerprint);
    this.#alerts.set(alert.fingerprint, alert);
    if (this.#alerts.size > MAX_ALERTS) this.#evict();
  }

  /** Firing first, then newest first. */
  list(): Alert[] {
    const rank = (alert: Alert): number => (alert.status === 'firing' ? 0 : 1);
    return [...this.#alerts.values()].sort(
      (a, b) => rank(a) - rank(b) || Date.parse(b.startsAt) - Date.parse(a.startsAt),
    );
  }

  #evict(): void {
    const oldestFirst = [...this.#alerts.values()];
    const leaving = oldestFirst.find((alert) => alert.status === 'resolved') ?? oldestFirst[0];
    if (leaving && this.#alerts.delete(leaving.fingerprint)) this.evicted++;
  }
}
