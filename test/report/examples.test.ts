import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { renderReport } from '../../src/report/index.js';
import { launchChromium, withoutChromium } from '../support/browser.js';
import { exampleNames, runExample } from './support.js';

/** In the page: what is wrong with a plot, opened as a file of its own. */
function faultsOf(source) {
  const parsed = new DOMParser().parseFromString(source, 'image/svg+xml');
  if (parsed.querySelector('parsererror')) return [parsed.querySelector('parsererror').textContent];
  const svg = document.importNode(parsed.documentElement, true);
  document.body.replaceChildren(svg);
  const frame = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll('text')].filter(({ textContent }) => textContent);
  const boxes = texts.map((text) => text.getBoundingClientRect());
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  return boxes.flatMap((box, i) => [
    ...(box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom
      ? [`"${texts[i].textContent}" is cut off`]
      : []),
    ...boxes
      .slice(0, i)
      .flatMap((other, k) =>
        overlap(box, other) ? `"${texts[i].textContent}" is over "${texts[k].textContent}"` : [],
      ),
  ]);
}

describe.skipIf(withoutChromium)('the report of an example, in Chromium', () => {
  let browser: Browser;
  let page: Page;
  const requests = [];

  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage();
    page.on('request', (request) => requests.push(request.url()));
  });
  afterAll(() => browser?.close());

  it.each(exampleNames.filter((name) => !name.startsWith('command/')))('%s', async (name) => {
    const { study, result, files } = await runExample(name);
    const html = await renderReport(study, result, { files });
    const plots = html.match(/<svg.*?<\/svg>/gs) ?? [];
    // Only a closed form that is evaluated once has nothing to draw.
    if (result.method !== 'evaluate' || result.details) expect(plots).not.toEqual([]);
    expect(html).not.toMatch(/Not drawn(?![^<]*(design point|one run takes))/);
    await page.goto('about:blank');
    for (const svg of plots) {
      expect(svg).not.toMatch(/NaN|undefined|Infinity/);
      expect(await page.evaluate(faultsOf, svg)).toEqual([]);
    }
    await page.setContent(html);
    expect(await page.locator('figure svg').count()).toBe(plots.length);
    expect(await page.locator('script, link, img, [src], [href]').count()).toBe(0);
    expect(requests).toEqual([]);
  });
});
