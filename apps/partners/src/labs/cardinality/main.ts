import { bootCopy } from '../boot-copy.js';
import { prometheus } from './sdk.js';

const { RequestMetrics } = await (process.env.LAB_VARIANT === 'broken'
  ? import('./metrics.broken.js')
  : import('./metrics.fixed.js'));

await bootCopy((app) => {
  app.useGlobalInterceptors(new RequestMetrics());
  app.use('/metrics', prometheus.getMetricsRequestHandler.bind(prometheus));
});
