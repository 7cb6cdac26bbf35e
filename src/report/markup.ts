// Users' text stays text, in HTML and in SVG.

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** What XML forbids, and the controls that would reverse the text around them. */
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

export function escapeText(text: string): string {
  return text.replace(UNPRINTABLE, '�').replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** Text that is already markup. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  return content === false || content === undefined ? '' : escapeText(String(content));
}

/** A template whose values are escaped, unless they are `Markup`. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, i) => part + sourceOf(values[i])).join(''));
}

/** At most `length` characters, with the middle left out: file names differ at their ends. */
export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  const tail = Math.floor(length / 3);
  return `${text.slice(0, length - tail - 1).replace(/\p{Cs}$/u, '')}…${text.slice(-tail).replace(/^\p{Cs}/u, '')}`;
}
