import { Injectable } from '@nestjs/common';
import { counter, gauge, logger } from '@spanlab/telemetry';
import {
  circuitBreaker,
  CircuitState,
  ConsecutiveBreaker,
  ExponentialBackoff,
  handleWhen,
  isBrokenCircuitError,
  retry,
} from 'cockatiel';
import { readSettings, serviceUrl, wholeNumber } from '../boot/settings.js';
import { outcomeCounter } from '../metrics/outcome-counter.js';
import { Problem, unavailable } from '../problems/problem.js';
import { Upstream, type Call } from './upstream.js';

const retries = counter('partner.retries', { description: 'Partner calls tried again', unit: '{retry}' });
const breakerOpen = gauge('partner.breaker.open', { description: '1 until a trial call closes the breaker' });

const outages = handleWhen((error) => error instanceof Problem && error.getStatus() >= 500);

/** Calls the outside companies with a timeout, a retry and a circuit breaker. */
@Injectable()
export class PartnerClient {
  private readonly countCall = outcomeCounter(
    'partner.calls',
    { description: 'Partner calls, after retries', unit: '{call}' },
    ['ok', 'failed', 'refused'],
  );
  private readonly settings = readSettings({
    PARTNERS_URL: serviceUrl(3004),
    PARTNER_TIMEOUT_MS: wholeNumber(100, 60_000).default(3_000),
    PARTNER_RETRIES: wholeNumber(0, 5).default(1),
    PARTNER_BREAKER_FAILURES: wholeNumber(1, 1_000_000).default(5),
  });
  private readonly retry = retry(outages, {
    maxAttempts: this.settings.PARTNER_RETRIES,
    backoff: new ExponentialBackoff({ initialDelay: 100 }),
  });
  private readonly breaker = circuitBreaker(outages, {
    breaker: new ConsecutiveBreaker(this.settings.PARTNER_BREAKER_FAILURES),
    halfOpenAfter: 5_000,
  });

  constructor(private readonly upstream: Upstream) {
    retries.add(0);
    this.retry.onRetry(() => retries.add(1));
    this.breaker.onBreak(() => logger.warn('Partners keep failing; the breaker is open'));
    this.breaker.onReset(() => logger.info('Partners answer again; the breaker is closed'));
    breakerOpen.observe((report) => report(this.breaker.state === CircuitState.Closed ? 0 : 1));
  }

  /** Every partner route is safe to repeat: a payment is keyed by its reference. */
  async json<Body>(call: Call): Promise<Body> {
    const partners = { name: 'partners', url: this.settings.PARTNERS_URL };
    const attempt = (): Promise<Body> =>
      this.upstream.json(partners, { timeoutMs: this.settings.PARTNER_TIMEOUT_MS, ...call });
    try {
      const body = await this.breaker.execute(() => this.retry.execute(attempt));
      this.countCall('ok');
      return body;
    } catch (error) {
      this.countCall(isBrokenCircuitError(error) ? 'refused' : 'failed');
      throw unavailable('partners', error);
    }
  }
}
