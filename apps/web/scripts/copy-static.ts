// Next leaves static files out of the standalone server, expecting a CDN to serve them. We have none.
import { cpSync } from 'node:fs';

cpSync('.next/static', '.next/standalone/apps/web/.next/static', { recursive: true });
