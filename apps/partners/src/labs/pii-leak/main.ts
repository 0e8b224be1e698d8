import { bootCopy } from '../boot-copy.js';
import { Audit } from './audit.interceptor.js';

await bootCopy((app) => app.useGlobalInterceptors(new Audit()));
