import { createServer } from 'node:http2';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 2 });

const server = createServer().on('stream', async (stream, headers) => {
  const [, kind, id] = headers[':path'].split('/');
  if (kind === 'query') await pool.query(`SELECT pg_sleep(0.01) AS request_${Number(id)}`);
  stream.respond({ ':status': kind === 'query' ? 200 : 404 }, { endStream: true });
});
server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
