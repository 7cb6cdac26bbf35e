// Working on a study as the text in the editor.
import { InputError, parseStudy } from 'gzero';

const LONGEST_LINE = 90;

const isObject = (value) => typeof value === 'object' && value !== null;

/** JSON with each short object or list on one line. */
function format(value, indent = '') {
  const line = JSON.stringify(value, null, 1).replace(/\n\s*/g, ' ');
  if (!isObject(value) || indent.length + line.length <= LONGEST_LINE) return line;
  const isList = Array.isArray(value);
  const rows = Object.entries(value).map(
    ([key, field]) => `${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}${format(field, `${indent}  `)}`,
  );
  return `${isList ? '[' : '{'}\n${rows.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

/** UTF-8 is shown as it was written. gzero works out any other encoding. */
export function textOfStudy(bytes, name) {
  const text = new TextDecoder().decode(bytes);
  return text.includes('\ufffd') || text.includes('\0') ? `${format(parseStudy(bytes, name))}\n` : text;
}

/** The study with every `records` field set to a folder, and every `record` field to a file. */
export function withRecords(text, folder, file) {
  let found = false;
  const replaced = JSON.stringify(parseStudy(text), (key, value) => {
    if (key !== 'records' && key !== 'record') return value;
    found = true;
    return key === 'records' ? folder : file;
  });
  if (!found)
    throw new InputError('', 'This study uses no record. Pick a seismic example, or name the file in the study.');
  return `${format(JSON.parse(replaced))}\n`;
}

/** The start and end in the text of an error's `place`, or of as much of it as is there. */
export function rangeOf(text, place) {
  const position = /^study, line (\d+), column (\d+)$/.exec(place);
  if (position) {
    const before = text.split('\n').slice(0, position[1] - 1);
    const start = before.reduce((length, line) => length + line.length + 1, position[2] - 1);
    return [start, start + 1];
  }
  let range;
  for (const key of place.replace(/\[\d+\]/g, '').split('.')) {
    const start = text.indexOf(`"${key}":`, range?.[1]);
    if (start < 0) break;
    range = [start, start + key.length + 2];
  }
  return range;
}
