import type { StudyResult } from '../study/run-study.js';
import { summarizeReliability } from './summaries/reliability.js';
import { printable } from './text.js';

function bodyOf(result: StudyResult): string {
  switch (result.kind) {
    case 'reliability':
      return summarizeReliability(result);
    default:
      return JSON.stringify(result, null, 2);
  }
}

/** A result as text for a terminal, without its warnings. */
export function summarize(result: StudyResult): string {
  return printable(result.title ? `${result.title}\n${bodyOf(result)}` : bodyOf(result));
}
