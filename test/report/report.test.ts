import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { parseHTML } from 'linkedom';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { form, memoryFiles, normal, parseStudy, runStudy, sdof } from '../../src/index.js';
import { plotStudy, renderReport, resultTables, summarize } from '../../src/report/index.js';
import { beam, runExample } from './support.js';

async function pageOf(study, result, options) {
  const html = await renderReport(study, result ?? (await runStudy(study, options)), options);
  const { document } = parseHTML(html);
  const all = (selector) => [...document.querySelectorAll(selector)];
  return { html, all, text: document.body.textContent, figures: all('figure').map(({ className }) => className) };
}

describe('a report', () => {
  it('holds the inputs, the answer with its interval, the seed and the version', async () => {
    const study = {
      ...beam,
      title: 'A beam',
      notes: ['In kN.'],
      method: { name: 'monte-carlo', samples: 1e5, seed: 4 },
    };
    const result = await runStudy(study, { seed: 77 });
    const { text, all, figures } = await pageOf(study, result);
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    for (const part of ['A beam', 'In kN.', 'R - S', 'mean: 200, sd: 40', 'seed 77', `gzero ${version}`, 'No warnings'])
      expect(text).toContain(part);
    const [pf, interval] = all('dd').map(({ textContent }) => textContent.split(' to ').map(Number));
    expect([...pf, ...interval]).toEqual([result.pf, ...result.ci95].map((value) => expect.closeTo(value, 5)));
    expect(figures).toEqual(['convergence', 'limit-state', 'histogram']);
  });

  it('repeats exactly, and leaves the study and the result as they were', async () => {
    const [study, result] = [structuredClone(beam), await runStudy(beam)];
    const copy = structuredClone(result);
    expect(await renderReport(study, result)).toBe(await renderReport(study, result));
    expect([study, result]).toEqual([beam, copy]);
  });

  it('gives no headline for a search that did not converge, and shows its warnings', async () => {
    const study = { ...beam, limitState: 'R^3 - S^4', method: { name: 'form', maxIterations: 1 } };
    const result = await runStudy(study);
    const { text, all } = await pageOf(study, result);
    expect(all('dd')).toEqual([]);
    expect(text).toContain('did not converge');
    expect(text).toContain(result.warnings[0].message);
  });

  it('gives a bound, and not zero, when no sample failed', async () => {
    const { all } = await pageOf({ ...beam, limitState: 'R + 1000', method: { name: 'monte-carlo', samples: 1000 } });
    expect(all('dd').map(({ textContent }) => Number(textContent))).toEqual([expect.closeTo(1 - 0.025 ** 0.001, 5)]);
  });

  it('keeps names and file names as text', async () => {
    const name = `<b onclick="x">&amp;'</text></svg></title><script>\u0001`;
    const files = memoryFiles({ [name]: Array.from({ length: 200 }, (_, i) => Math.sin(i / 5)).join('\n') });
    const record = { file: name, dt: 0.01, units: 'm/s2' };
    for (const study of [
      { kind: 'spectrum', record, periods: [0.5, 1] },
      { variables: beam.variables, limitStates: { [name]: 'R - S', other: 'R - 50' }, method: 'form' },
      {
        kind: 'kinematics',
        face: { dipDirection: 90, dip: 60 },
        frictionAngle: 30,
        planes: [{ name, dipDirection: 90, dip: 40 }],
      },
    ]) {
      const { html, all } = await pageOf({ ...study, title: name, notes: name }, undefined, { files });
      expect(all('script, [onclick]')).toEqual([]);
      expect(all('h1')[0].textContent).toBe(name.replace('\u0001', '�'));
      expect(all('svg text').some(({ textContent }) => textContent.includes('<b onclick='))).toBe(true);
      expect(html).not.toContain('\u0001');
    }
  });

  it('describes a huge input', async () => {
    const accelerations = Array.from({ length: 300_000 }, (_, i) => (i === 5 ? -7 : i === 9 ? 8 : Math.sin(i)));
    const { html, text } = await pageOf({ kind: 'spectrum', record: { dt: 0.01, accelerations }, periods: [1] });
    expect(text).toContain('300,000 numbers from -7 to 8');
    expect(html.length).toBeLessThan(30_000);
  });

  it('never starts a program, even where that is allowed, nor shows its environment', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'gzero-report-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const { model } = parseStudy(readFileSync('examples/command/calculix-cantilever.json'));
    const command = ['touch', join(folder, 'started')];
    const study = { ...beam, model: { ...model, command, environment: { LICENCE: 'k-12345' } } };
    const { text, figures } = await pageOf(study, await runStudy(beam), { allowCommands: true });
    expect(existsSync(join(folder, 'started'))).toBe(false);
    expect(figures).toEqual(['importance']);
    expect(text).toContain('does not run a "command" model');
    expect(text).toContain('LICENCE');
    expect(text).not.toContain('k-12345');
  });

  it('does not run a costly model again', async () => {
    const study = parseStudy(readFileSync('examples/dam/long/torul-seismic-reliability.json'));
    study.model.earthquake.dt /= 10;
    const { figures, omitted } = await plotStudy(study, await runStudy(beam));
    expect(figures.map(({ name }) => name)).toEqual(['importance']);
    expect(omitted).toEqual([{ name: 'model', reason: expect.stringContaining('one run takes about') }]);
  });

  it('takes a problem made in code, and does not call its function', async () => {
    const limitState = vi.fn(({ peakDisplacement }) => 0.08 - peakDisplacement);
    const model = sdof({ period: 1, record: { synthetic: { seed: 1, duration: 5 } }, scale: 'factor' });
    const problem = { variables: { factor: normal({ mean: 1, sd: 0.2 }) }, model, limitState };
    const result = await form(problem);
    limitState.mockClear();
    const { text, figures } = await pageOf(problem, result);
    expect(limitState).not.toHaveBeenCalled();
    expect(figures).toEqual(['importance', 'ground-motion', 'history', 'hysteresis']);
    for (const part of ['a function', 'sdof', 'mean: 1, sd: 0.2']) expect(text).toContain(part);
  });

  it('outlives a plot that cannot be made, and a file that has gone', async () => {
    const { study, result } = await runExample('pushover/frame-to-fragility.json', { fragility: undefined });
    const broken = await pageOf(study, { ...result, storeys: null });
    expect(broken.figures).toEqual(['pushover']);
    expect(broken.text).toContain('Not drawn (hinges)');
    const gone = await pageOf(
      { ...beam, model: { type: 'sdof', period: 1, record: 'gone.AT2' } },
      await runStudy(beam),
    );
    expect(gone.figures).toEqual(['importance']);
    expect(gone.text).toMatch(/Not drawn.*gone\.AT2/);
  });

  it('stops when aborted, and refuses what is no result', async () => {
    const result = await runStudy(beam);
    await expect(renderReport(beam, result, { signal: AbortSignal.abort(new Error('stop')) })).rejects.toThrow('stop');
    for (const wrong of [beam, undefined, { kind: 'reliability' }])
      await expect(renderReport(beam, wrong)).rejects.toMatchObject({ name: 'InputError', place: 'result' });
  });
});

describe('summaries and tables', () => {
  it('gives the tables of the kinds that have them', async () => {
    const { result } = await runExample('seismic/spectrum.json');
    expect(resultTables(result)['spectrum.csv'].trim().split('\n')).toHaveLength(1 + result.periods.length);
    expect(summarize(result)).toContain('Response spectrum, 5% damping');
    expect(resultTables(await runStudy(beam))).toEqual({});
  });

  it('needs no plotting library, nor does the main entry point', async () => {
    const entryPoints = ['src/report/summary.ts', 'src/index.ts'];
    const { metafile } = await build({
      entryPoints,
      bundle: true,
      write: false,
      outdir: 'unused',
      format: 'esm',
      metafile: true,
    });
    expect(Object.keys(metafile.inputs).filter((path) => /observablehq|linkedom|d3-/.test(path))).toEqual([]);
  });
});
