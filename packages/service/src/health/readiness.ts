import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { gauge, untraced } from '@spanlab/telemetry';
import { timeout, TimeoutStrategy } from 'cockatiel';

const CHECK_EVERY_MS = 5_000;
const withinLimit = timeout(3_000, TimeoutStrategy.Aggressive);
const ready = gauge('app.ready', { description: '1 when every dependency answered the last check' });
const healthy = gauge<{ check: string }>('app.health.check', {
  description: '1 when this dependency answered the last check',
});

/** The dependencies that an app needs before it should be sent traffic. */
@Injectable()
export class Readiness implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly checks = new Map<string, () => Promise<unknown>>();
  private timer?: NodeJS.Timeout;

  /** `check` rejects when the dependency is not usable. */
  needs(name: string, check: () => Promise<unknown>): void {
    this.checks.set(name, check);
  }

  /** The names of the dependencies that do not answer now. */
  async missing(): Promise<string[]> {
    const checks = [...this.checks];
    const results = await untraced(() =>
      Promise.allSettled(checks.map(([, check]) => withinLimit.execute(() => check()))),
    );
    const missing = checks.filter((_, at) => results[at]?.status === 'rejected').map(([name]) => name);
    for (const [check] of checks) healthy.set(missing.includes(check) ? 0 : 1, { check });
    ready.set(missing.length === 0 ? 1 : 0);
    return missing;
  }

  /** Keeps the gauge current where nothing polls the route. */
  onApplicationBootstrap(): void {
    this.timer = setInterval(() => void this.missing(), CHECK_EVERY_MS).unref();
  }

  beforeApplicationShutdown(): void {
    clearInterval(this.timer);
    ready.set(0);
  }
}
