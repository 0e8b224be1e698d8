import { configureLogFile } from '../logs/files.js';
import { LOG_LEVELS, logger } from '../logs/logger.js';
import { processWide } from '../process-wide.js';
import { createRedactor, NO_REDACTION, type Redactor } from '../redaction/redactor.js';
import { configureSampling } from '../sampling/sampler.js';
import { envFlag, envList, envNumber, envText, inRange, oneOf } from './environment.js';
import { live } from './live.js';
import type { LiveOptions } from './live-options.js';

const PROBES = ['/health', '/healthz', '/livez', '/readyz', '/metrics'];
const given = processWide<LiveOptions>('live-options', () => ({}));

/** Applies options over those of earlier starts, and the environment under both. */
export function applyLiveOptions(options: LiveOptions): void {
  given.sampling = options.sampling ?? given.sampling;
  given.redaction = options.redaction ?? given.redaction;
  given.logs = { ...given.logs, ...options.logs };
  given.flushTimeoutMs = options.flushTimeoutMs ?? given.flushTimeoutMs;
  given.callers = options.callers ?? given.callers;
  given.stallThresholdMs = options.stallThresholdMs ?? given.stallThresholdMs;
  const { http } = options;

  configureSampling(given.sampling);
  live.redactor = redactorFor(given.redaction);
  applyLogOptions(given.logs);
  const paths = [...PROBES, ...(envList('TELEMETRY_IGNORE_PATHS') ?? []), ...(http?.ignorePaths ?? [])];
  live.ignoredPaths = [
    ...new Set([...live.ignoredPaths, ...paths.map((path) => path.replace(/\/\*?$/, '') || '/')]),
  ];
  live.requestHeaders = http?.requestHeaders?.map((name) => name.toLowerCase()) ?? live.requestHeaders;
  live.recordsCallers = given.callers ?? envFlag('TELEMETRY_CALLERS') ?? false;
  live.stallThresholdMs = stallThreshold(given.stallThresholdMs);
  live.seriesLimit = inRange('seriesLimit', options.seriesLimit, 1, 100_000) ?? live.seriesLimit;
  live.flushTimeoutMs =
    inRange('flushTimeoutMs', given.flushTimeoutMs, 1, 600_000) ??
    envNumber('TELEMETRY_FLUSH_TIMEOUT_MS', 1, 600_000) ??
    live.flushTimeoutMs;
}

function stallThreshold(option: number | undefined): number {
  const variable = 'TELEMETRY_STALL_THRESHOLD_MS';
  if (String(option ?? envText(variable)) === '0') return 0;
  return inRange('stallThresholdMs', option, 20, 10_000) ?? envNumber(variable, 20, 10_000) ?? 0;
}

function redactorFor(options: LiveOptions['redaction']): Redactor {
  if (options === false || (!options && envFlag('TELEMETRY_REDACTION') === false)) return NO_REDACTION;
  return createRedactor({
    ...options,
    keys: options?.keys ?? envList('TELEMETRY_REDACT_KEYS'),
    maxLength: inRange('redaction.maxLength', options?.maxLength, 16, 1_000_000),
  });
}

function applyLogOptions(options: NonNullable<LiveOptions['logs']>): void {
  const level =
    oneOf('logs.level', options.level, LOG_LEVELS) ??
    oneOf('LOG_LEVEL', envText('LOG_LEVEL'), LOG_LEVELS) ??
    'info';
  live.logsAsSpanEvents = options.spanEvents ?? envFlag('TELEMETRY_LOG_SPAN_EVENTS') ?? false;
  live.debugBuffer =
    inRange('logs.debugBuffer', options.debugBuffer, 0, 1000) ??
    envNumber('TELEMETRY_DEBUG_BUFFER', 0, 1000) ??
    0;
  const holding = live.debugBuffer > 0 && !['trace', 'debug', 'silent'].includes(level);
  live.holdBelowLevel = holding ? (logger.levels.values[level] ?? 0) : 0;
  logger.level = holding ? 'debug' : level;
  configureLogFile(options.file);
}
