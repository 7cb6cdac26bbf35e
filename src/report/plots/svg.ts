// Observable Plot's drawings as SVG text. Its document is linkedom's everywhere, so that Node, pages and workers agree.
import { type PlotOptions, plot } from '@observablehq/plot';
import { parseHTML } from 'linkedom/worker';
import { escapeText } from '../markup.js';

const TEXT_NODE = 3;
const COORDINATES = new Set(['d', 'transform', 'x', 'y', 'x1', 'x2', 'y1', 'y2', 'cx', 'cy', 'r', 'width', 'height']);
export const FONT_SIZE = 12;

/** There is no layout to measure text in, so this errs on the wide side. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const character of text) {
    if (character > '\u2e7f' || 'MWmw%@…'.includes(character)) ems += 1;
    else if (" .,:;'()/fijlrt".includes(character)) ems += 0.35;
    else ems += /\p{Lu}/u.test(character) ? 0.74 : 0.58;
  }
  return ems * size;
}

function sourceOf(node: Node, clipId: string): string {
  if (node.nodeType === TEXT_NODE) return escapeText(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  if (localName === 'style') return '';
  const pairs = [...attributes].map(({ name, value }) => {
    const short = COORDINATES.has(name) ? value.replace(/(\.\d\d)\d+(?![\de])/g, '$1') : value;
    return ` ${name}="${escapeText(short.replace(/plot-clip-\d+/, clipId))}"`;
  });
  const inner = [...childNodes].map((child) => sourceOf(child, clipId)).join('');
  const tag = localName.toLowerCase() === 'clippath' ? 'clipPath' : localName;
  return inner ? `<${tag}${pairs.join('')}>${inner}</${tag}>` : `<${tag}${pairs.join('')}/>`;
}

/** One SVG of plots laid over each other. */
export function svgOf(title: string, width: number, height: number, plots: PlotOptions[]): string {
  const { document } = parseHTML('<!doctype html><html><body></body></html>') as unknown as Window;
  const drawings = plots.flatMap((options) => {
    // Plot numbers its clips by a counter. Named by their shape, they repeat exactly and cannot clash within a page.
    const { marginTop, marginRight, marginBottom, marginLeft } = options;
    const clipId = ['clip', width, height, marginTop, marginRight, marginBottom, marginLeft].join('-');
    return [...plot({ ...options, width, height, document }).childNodes].map((node) => sourceOf(node, clipId));
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`,
    ` font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" text-anchor="middle"`,
    ' color="#1c2430" fill="currentColor" fill-rule="evenodd">',
    `<title>${escapeText(title)}</title><rect width="${width}" height="${height}" fill="#fff"/>`,
    ...drawings,
    '</svg>',
  ].join('');
}
