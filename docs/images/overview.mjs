// Draws overview.svg, the README's picture, from the examples: npm run build && node docs/images/overview.mjs
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseStudy, runStudy } from 'gzero/node';
import { plotDam, plotFragility, plotLimitState, plotSlipSurface } from 'gzero/report';

const GAP = 10;

function runExample(path, changes) {
  const file = new URL(`../../examples/${path}`, import.meta.url);
  return runStudy({ ...parseStudy(readFileSync(file)), ...changes }, { baseDir: fileURLToPath(new URL('.', file)) });
}

const standard = { type: 'normal', mean: 0, sd: 1 };
const fourBranches = {
  variables: { a: standard, b: standard },
  limitState: 'min(3 + 0.1*(a - b)^2 - abs(a + b)/sqrt(2), 7/sqrt(2) - abs(a - b))',
};

const rows = [
  [
    await plotLimitState(fourBranches, await runStudy(fourBranches)),
    plotFragility(await runExample('seismic/fragility.json')),
  ],
  [
    plotDam((await runExample('dam/torul-static.json')).details[0]),
    plotSlipSurface((await runExample('slopes/layered-slope.json', { method: 'evaluate' })).details[0]),
  ],
];

const sizeOf = (svg) => /width="(\d+)" height="(\d+)"/.exec(svg).slice(1).map(Number);
const [width] = sizeOf(rows[0][0]);
let top = GAP;
const placed = rows.flatMap((row) => {
  const height = Math.max(...row.map((svg) => sizeOf(svg)[1]));
  const y = top;
  top += height + GAP;
  return row.map((svg, column) => `<g transform="translate(${column * width},${y})">${svg}</g>`);
});
writeFileSync(
  new URL('overview.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${2 * width} ${top}">
<title>Plots by gzero: a limit state, fragility curves, a dam and a slip surface</title>
<rect width="100%" height="100%" fill="#fff"/>
${placed.join('\n')}
</svg>
`,
);
