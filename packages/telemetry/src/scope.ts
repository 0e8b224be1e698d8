/** The instrumentation scope of everything this package records. */
export const SCOPE = '@spanlab/telemetry';
