// The package in real Chromium, bundled with no settings.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runStudy } from '../../src/index.js';
import { launchChromium, withoutChromium } from '../support/browser.js';
import { root } from '../support/cli.js';

const example = (path) => JSON.parse(readFileSync(join(root, 'examples', path), 'utf8'));
const truss = { ...example('reliability/truss.json'), method: { name: 'monte-carlo', samples: 3e7, seed: 5 } };

// Pages run their own script, since one sent by the test would be exempt from their policy.
const PAGE_SCRIPT = `import * as gzero from 'gzero';
  const jobs = [];
  window.ask = (job) => new Promise((resolve) => jobs.push([job, resolve]));
  setInterval(() => jobs.splice(0).forEach(async ([{ study, options, abort, files }, resolve]) => {
    const stop = new AbortController();
    let reports = 0;
    const onProgress = () => ++reports === abort && stop.abort();
    const all = { ...options, files: gzero.memoryFiles(files ?? {}), signal: stop.signal, onProgress };
    resolve({ result: await gzero.runStudy(study, all).catch((error) => error.name + ': ' + error.message), reports });
  }), 10);`;

const POLICIES = { '/no-wasm': "script-src 'self'; worker-src blob:", '/strict': "default-src 'self'" };

describe.skipIf(withoutChromium)('in Chromium', () => {
  let browser;
  let server;

  beforeAll(async () => {
    const { outputFiles, warnings } = await build({
      stdin: { contents: PAGE_SCRIPT, resolveDir: root },
      bundle: true,
      write: false,
    });
    expect(warnings).toEqual([]);
    server = createServer(({ url }, response) => {
      const type = url === '/page.js' ? 'text/javascript' : 'text/html';
      response.writeHead(200, {
        'content-type': `${type}; charset=utf-8`,
        ...(POLICIES[url] && { 'content-security-policy': POLICIES[url] }),
      });
      response.end(url === '/page.js' ? outputFiles[0].text : '<script src="/page.js"></script>');
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    browser = await launchChromium();
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  async function inPage(path, job) {
    const page = await browser.newPage();
    // The pool names its workers; the one that only tests the policy has no name.
    await page.addInitScript(() => {
      window.started = 0;
      window.Worker = class extends Worker {
        constructor(url, options) {
          super(url, options);
          if (options?.name) window.started++;
        }
      };
    });
    await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
    const answer = await page.evaluate(
      async (given) => ({ ...(await window.ask(given)), workers: window.started }),
      job,
    );
    await page.close();
    return answer;
  }

  it("gives Node's result for a seed, from Web Workers, with progress", async () => {
    const { result, workers, reports } = await inPage('/', { study: truss, options: { threads: 2 } });
    const { pf, failures, history, beta, ci95 } = await runStudy(truss);
    expect(result).toMatchObject({ pf, failures, history: history.map((step) => ({ pf: step.pf })) });
    // These go through Math.exp and Math.log, whose last bit differs from one JavaScript engine to another.
    expect([result.beta, ...result.ci95]).toEqual([beta, ...ci95].map((value) => expect.closeTo(value, 14)));
    expect([result.engine, workers]).toEqual(['wasm', 2]);
    expect(reports).toBeGreaterThan(10);
  });

  it('runs models and records in Web Workers', async () => {
    const files = { 'pushover.csv': readFileSync(join(root, 'examples/seismic/pushover.csv'), 'utf8') };
    const fragility = await inPage('/', { study: example('seismic/fragility.json'), files, options: { threads: 2 } });
    const dam = await inPage('/', { study: example('dam/torul-static.json'), options: { threads: 2 } });
    expect([fragility.result.kind, fragility.workers, dam.workers]).toEqual(['fragility', 2, 1]);
    for (const [name, value] of Object.entries((await runStudy(example('dam/torul-static.json'))).outputs)) {
      expect(dam.result.outputs[name]).toBeCloseTo(value, 6);
    }
  });

  it('stops when aborted', async () => {
    const { result } = await inPage('/', {
      study: { ...truss, method: { name: 'monte-carlo', samples: 1e14 } },
      abort: 3,
    });
    expect(result).toMatch(/^AbortError/);
  });

  it.each([
    ['/no-wasm', 2],
    ['/strict', 0],
  ])('falls back to JS under the policy of %s', async (path, expectedWorkers) => {
    const study = { ...truss, method: { name: 'monte-carlo', samples: 1e6 } };
    const { result, workers } = await inPage(path, { study, options: { threads: 2 } });
    expect([result.engine, workers]).toEqual(['js', expectedWorkers]);
    expect(result.failures).toBe((await runStudy(study)).failures);
  });
});
