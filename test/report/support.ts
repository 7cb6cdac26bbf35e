import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DOMParser } from 'linkedom';
import { diskFiles, parseStudy, runStudy } from '../../src/node/index.js';

const EXAMPLES = fileURLToPath(new URL('../../examples/', import.meta.url));

export const exampleNames = readdirSync(EXAMPLES, { recursive: true }).filter((name) =>
  /^[^/]+\/[^/]+\.json$/.test(name),
);

export async function runExample(name, changes = {}) {
  const study = { ...parseStudy(readFileSync(EXAMPLES + name)), ...changes };
  const files = diskFiles(dirname(EXAMPLES + name));
  return { study, files, result: await runStudy(study, { files, threads: 1 }) };
}

const numbersIn = (text) => (text.match(/-?[\d.]+(e-?\d+)?/g) ?? []).map(Number);

/** Reads a plot as a person does: the axes' own tick labels turn its pixels back into values. */
export function readPlot(svg) {
  const root = new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
  const all = (selector) => [...root.querySelectorAll(selector)];
  const scales = ['x', 'y'].map((axis, k) => {
    const ticks = all(`[aria-label="${axis}-axis tick label"] text`).map((text) => ({
      pixel: numbersIn(text.getAttribute('transform'))[k],
      value: Number(text.textContent.replaceAll('−', '-')),
    }));
    const [first, last] = [ticks[0], ticks.at(-1)];
    return (pixel) => first.value + ((pixel - first.pixel) * (last.value - first.value)) / (last.pixel - first.pixel);
  });
  const toValues = ([x, y]) => [scales[0](x), scales[1](y)];
  const painted = (element, name) => element.closest(`[${name}]`)?.getAttribute(name);
  const matching = (selector, paint) =>
    all(selector).filter((element) => Object.entries(paint).every(([name, value]) => painted(element, name) === value));
  return {
    texts: all('text').map((text) => text.textContent),
    /** The runs of points of the lines and shapes within the frame that have these attributes. */
    lines: (paint) =>
      matching('[clip-path] path', paint).flatMap((path) =>
        path
          .getAttribute('d')
          .split('M')
          .slice(1)
          .map((run) => run.split('L').map((point) => toValues(numbersIn(point)))),
      ),
    /** Those of the chart come before the legend's. */
    dots: (paint) =>
      matching('[aria-label="dot"] > *', paint).map((dot) =>
        toValues(numbersIn(dot.getAttribute('transform') ?? `${dot.getAttribute('cx')} ${dot.getAttribute('cy')}`)),
      ),
  };
}

export function areaOf(points) {
  const twice = points.reduce((sum, [x, y], i) => sum + x * points.at(i - 1)[1] - y * points.at(i - 1)[0], 0);
  return Math.abs(twice) / 2;
}

export const beam = {
  variables: { R: { type: 'normal', mean: 200, sd: 40 }, S: { type: 'normal', mean: 50, sd: 30 } },
  limitState: 'R - S',
  method: 'form',
};
