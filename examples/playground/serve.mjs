// Bundles the playground with Vite and serves it from memory, to this machine only.
// Usage: node examples/playground/serve.mjs [PORT]; port 0 takes any free one.
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

function stop(message) {
  console.error(message);
  process.exit(1);
}

const [given = '5180'] = process.argv.slice(2);
if (!/^\d+$/.test(given) || Number(given) > 65535) stop(`The port must be a number from 0 to 65535; found "${given}".`);
if (!existsSync(new URL('../../dist/lib/src/index.js', import.meta.url))) stop('Build gzero first: npm run build');

const { output } = await build({
  root: fileURLToPath(new URL('.', import.meta.url)),
  configFile: false,
  logLevel: 'error',
  build: { write: false, reportCompressedSize: false },
});
const files = new Map(output.map((file) => [`/${file.fileName}`, file.code ?? file.source]));

const server = createServer((request, response) => {
  const path = request.url.split('?')[0].replace(/^\/$/, '/index.html');
  if (!files.has(path)) return response.writeHead(404).end('Not found');
  response.writeHead(200, { 'content-type': `${TYPES[extname(path)] ?? 'text/plain'}; charset=utf-8` });
  response.end(files.get(path));
});
server.on('error', ({ code, message }) =>
  stop(code === 'EADDRINUSE' ? `Port ${given} is in use. Give another: npm run playground -- 5181` : message),
);
server.listen(Number(given), '127.0.0.1', () => {
  console.log(`The playground is at http://127.0.0.1:${server.address().port}/ (Ctrl+C stops it)`);
});
