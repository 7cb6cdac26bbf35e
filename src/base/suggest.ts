import { distance } from 'fastest-levenshtein';

const MOST_LISTED = 24;
const LONGEST_COMPARED = 100;

/** What to say after "unknown name": the nearest known one if any is near, else the choices. */
export function suggest(found: string, known: readonly string[]): string {
  const typed = found.slice(0, LONGEST_COMPARED).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const name of known) {
    const edits = distance(typed, name.slice(0, LONGEST_COMPARED).toLowerCase());
    if (edits < least && edits < Math.max(typed.length, name.length)) [nearest, least] = [name, edits];
  }
  if (nearest !== undefined) return `did you mean "${nearest}"?`;
  if (known.length === 0) return 'none is defined';
  return `expected one of ${known.slice(0, MOST_LISTED).join(', ')}${known.length > MOST_LISTED ? ', …' : ''}`;
}
