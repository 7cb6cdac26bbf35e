// One self-contained page: no script and no outside resource.
import { formatNumber } from '../../base/format.js';
import { isObject } from '../../base/schema.js';
import type { RunOptions } from '../../engine/run.js';
import { VERSION } from '../../study/version.js';
import { plotStudy } from '../figures.js';
import type { Figures } from '../gallery.js';
import { type Content, html, Markup, shorten } from '../markup.js';
import { formatBeta, formatPf } from '../summaries/reliability.js';
import { type AnyResult, summaryBody } from '../summary.js';
import { inputsOf } from './inputs.js';
import { STYLE } from './style.js';

const LONGEST_NOTE = 20_000;
const MOST_HEADLINES = 4;

type Headline = [label: string, value: string];

function intervalOf(ci95: readonly number[] | undefined, format: (end: number) => string): Headline {
  return ['95% interval', ci95 ? ci95.map(format).join(' to ') : 'none by this method'];
}

/** The figures that a reader looks for first. A result that is no answer has none. */
function headlinesOf(result: AnyResult): Headline[] {
  if ('converged' in result && !result.converged) return [];
  if (result.kind === 'solve-for-beta') {
    const { solveFor, targetBeta, value, ci95 } = result;
    return [
      [`${solveFor} for β = ${targetBeta}`, formatNumber(value, 5)],
      intervalOf(ci95, (end) => formatNumber(end, 5)),
    ];
  }
  if (result.kind !== 'reliability') return [];
  if (result.method === 'evaluate') {
    const outputs = Object.entries(result.outputs);
    return outputs.length > MOST_HEADLINES ? [] : outputs.map(([name, value]) => [name, formatNumber(value)]);
  }
  const { pf, beta, ci95 } = result;
  if (pf === 0 && ci95) return [['No failure was found: with 95% confidence, pf is below', formatPf(ci95[1])]];
  return [
    ['Failure probability pf', formatPf(pf)],
    intervalOf(ci95, formatPf),
    ['Reliability index β', formatBeta(beta)],
  ];
}

function answerOf(result: AnyResult): Content {
  const headlines = headlinesOf(result).map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`);
  const warnings = result.warnings.map(({ code, message }) => html`<li><b>Warning (${code}):</b> ${message}</li>`);
  return [
    'converged' in result &&
      !result.converged &&
      html`<p class="alert"><b>The analysis did not converge.</b> The figures and plots below are its last ones, not an answer.</p>`,
    headlines.length > 0 && html`<dl>${headlines}</dl>`,
    warnings.length > 0 ? html`<ul class="alert">${warnings}</ul>` : html`<p class="quiet">No warnings.</p>`,
    html`<pre>${summaryBody(result)}</pre>`,
  ];
}

function plotsOf({ figures, omitted }: Figures): Content {
  if (figures.length + omitted.length === 0) return false;
  const drawn = figures.map(
    ({ name, svg, note }) =>
      html`<figure class="${name}">${new Markup(svg)}${note && html`<figcaption>${note}</figcaption>`}</figure>\n`,
  );
  const missing = omitted.map(
    ({ name, reason }) => html`<p class="quiet">Not drawn (${name}): ${shorten(reason, 500)}</p>`,
  );
  return html`<h2>Plots</h2>\n${drawn}${missing}`;
}

function seedsOf(study: unknown, result: AnyResult): string[] {
  if (result.kind === 'solve-for-beta') return seedsOf(study, result.reliability);
  if ('seed' in result && result.seed !== undefined) return [`seed ${result.seed}`];
  const { bootstrap } = isObject(study) ? (isObject(study.fragility) ? study.fragility : study) : { bootstrap: false };
  return bootstrap ? [`bootstrap seed ${(isObject(bootstrap) ? bootstrap.seed : undefined) ?? 1}`] : [];
}

/** All that is needed to get the same result again, besides the inputs. */
function provenanceOf(study: unknown, result: AnyResult): string {
  return [
    `gzero ${result.gzeroVersion ?? VERSION}`,
    `${result.kind} study`,
    ...('method' in result ? [`method ${result.method}`] : []),
    ...('engine' in result ? [`engine ${result.engine}`] : []),
    ...seedsOf(study, result),
  ].join(' · ');
}

/** A study and its result as an HTML page. It may evaluate the study's model a little more, through `options.files`. */
export async function renderReport(study: unknown, result: AnyResult, options: RunOptions = {}): Promise<string> {
  const figures = await plotStudy(study, result, options);
  const { title: given, notes = [] } = isObject(study) ? study : ({} as Record<string, unknown>);
  const title = shorten(result.title ?? (typeof given === 'string' ? given : `A ${result.kind} study`), 500);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
<p class="quiet">${provenanceOf(study, result)}</p>
${[notes].flat().map((note) => html`<p>${shorten(String(note), LONGEST_NOTE)}</p>`)}
<h2>Answer</h2>
${answerOf(result)}
${plotsOf(figures)}
<h2>Inputs</h2>
${inputsOf(study)}
</body>
</html>
`.source;
}
