import { business } from './dashboards/business.ts';
import { dependencies } from './dashboards/dependencies.ts';
import { labs } from './dashboards/labs.ts';
import { operations } from './dashboards/operations.ts';
import { services } from './dashboards/services.ts';

export const dashboards = [services, dependencies, business, operations, labs];

/** The folder that compose mounts into Grafana. */
export const folder = new URL('../dashboards/', import.meta.url);
