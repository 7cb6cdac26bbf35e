// Drives the playground as a user does. It needs the built package.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { runExample } from './report/support.js';
import { launchChromium, withoutChromium } from './support/browser.js';

describe.skipIf(withoutChromium)('the playground', () => {
  let server: ChildProcess;
  let address: string;
  let browser: Browser;
  let page: Page;
  let faults: string[];

  beforeAll(async () => {
    server = spawn(process.execPath, ['examples/playground/serve.mjs', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
    const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(line);
    browser = await launchChromium();
  });
  afterAll(async () => {
    server?.kill();
    await browser?.close();
  });
  beforeEach(async () => {
    faults = [];
    page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => request.url().includes(address) || faults.push(request.url()));
    await page.goto(address);
  });
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  const finished = () => page.locator('#status', { hasText: /^(Done|Cancelled|Stopped)/ }).textContent();
  const edit = async (change) => page.fill('#study', change(await page.inputValue('#study')));
  const report = () => page.frameLocator('#report');
  const figures = () =>
    report()
      .locator('figure')
      .evaluateAll((all) => all.map(({ className }) => className));
  const engines = () => page.locator('#engines td:first-child').allTextContents();

  async function saved(link) {
    const [download] = await Promise.all([page.waitForEvent('download'), page.click(link)]);
    return readFileSync(await download.path(), 'utf8');
  }

  async function run() {
    await page.click('#run');
    expect([await finished(), await page.locator('#error:visible').allTextContents()]).toEqual(['Done.', []]);
    await report().locator('h1').waitFor();
    return JSON.parse(await saved('#save-result'));
  }

  const drop = (files) =>
    page.evaluate((given) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(given)) dataTransfer.items.add(new File([text], name));
      document
        .querySelector('#drop')
        .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, files);

  it("runs an edited reliability study on both engines, with Node's result", async () => {
    await page.selectOption('#example', 'reliability/truss.json');
    await edit((text) => text.replace('1e7', '2e5'));
    const { pf } = await run();
    const inNode = await runExample('reliability/truss.json', { method: { name: 'monte-carlo', samples: 2e5 } });
    expect(pf).toBe(inNode.result.pf);
    expect(await engines()).toEqual(['WASM', 'JavaScript']);
    expect(await page.textContent('#verdict')).toContain('identical');
    expect(await figures()).toEqual(['convergence', 'limit-state', 'histogram']);
    expect(await saved('#save-report')).toContain('<h1>Deflection of a 23-bar truss</h1>');
  });

  it('runs a fragility study with its data file', async () => {
    await page.selectOption('#example', 'seismic/fragility.json');
    const { curves } = await run();
    const inNode = await runExample('seismic/fragility.json');
    expect(curves.LS.median).toBeCloseTo(inNode.result.curves.LS.median, 9);
    expect(await figures()).toEqual(['fragility', 'ida', 'capacity']);
  });

  it('runs the static dam', async () => {
    await page.selectOption('#example', 'dam/torul-static.json');
    const { outputs } = await run();
    const inNode = await runExample('dam/torul-static.json');
    expect(outputs.compression).toBeCloseTo(inNode.result.outputs.compression, 3);
    expect(await engines()).toEqual(['WASM', 'JavaScript']);
    expect(await figures()).toEqual(['deformed-mesh', 'slab-stresses']);
  });

  it('uses a dropped record, whose name stays text', async () => {
    const name = '<i>sine & co.AT2';
    const values = Array.from({ length: 400 }, (_, i) => (0.25 * Math.sin((Math.PI * i) / 20)).toFixed(6));
    const heading = 'A TEST\nA SINE\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= 400, DT= .0100 SEC\n';
    await page.selectOption('#example', 'seismic/spectrum.json');
    await drop({ [name]: heading + values.join('\n') });
    expect(await page.textContent('#files li')).toContain(name);
    await page.click('#use');
    const { record } = await run();
    expect(record).toMatchObject({ name: `dropped/${name}`, samples: 400, pga: expect.closeTo(0.25 * 9.81, 2) });
    expect(await report().locator('svg text', { hasText: name }).count()).toBe(2);
  });

  it('shows progress, cancels a long run, and can run again', async () => {
    await edit((text) => text.replace('1e7', '1e11'));
    await page.click('#run');
    await page.locator('#status', { hasText: /[1-9][\d,]* of 100,000,000,000 samples/ }).waitFor();
    await page.click('#cancel');
    expect(await finished()).toBe('Cancelled.');
    expect(await page.isVisible('#report')).toBe(false);
    await edit((text) => text.replace(': 1e11', ': 1e4'));
    expect((await run()).samples).toBe(1e4);
  });

  it('shows an error with its place, and selects that in the editor', async () => {
    const selection = () => page.$eval('#study', (editor) => editor.value.slice(editor.selectionStart).split('\n')[0]);
    await edit((text) => text.replace('"sd": 0.0002', '"sd": -2'));
    await page.click('#run');
    expect(await finished()).toBe('Stopped by an error.');
    expect(await page.textContent('#error b')).toBe('variables.A1.sd');
    expect(await selection()).toBe('"sd": -2 },');
    await page.fill('#study', '{\n  "title": "A"\n  "method": "form"\n}');
    await page.click('#run');
    expect(await page.textContent('#error b')).toBe('study, line 3, column 3');
    expect(await selection()).toBe('"method": "form"');
  });

  it('serves its own files only', async () => {
    expect((await fetch(`${address}package.json`)).status).toBe(404);
  });
});
