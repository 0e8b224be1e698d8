import cluster from 'node:cluster';

if (cluster.isPrimary) {
  const workers = [cluster.fork(), cluster.fork()];
  let listening = 0;
  cluster.on('listening', () => ++listening === workers.length && console.log('all listening'));
  process.on('SIGTERM', () => workers.forEach((worker) => worker.process.kill('SIGTERM')));
} else {
  await import('./main.js');
}
