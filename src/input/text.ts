// Bytes to text, however the file was saved.

const BYTES_SNIFFED = 512;

/** UTF-16 by its byte-order mark or, without one, by the zero half of each ASCII character. */
function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length, BYTES_SNIFFED) >> 1;
  let [little, big] = [0, 0];
  for (let i = 0; i < pairs; i++) {
    if (bytes[2 * i] !== 0 && bytes[2 * i + 1] === 0) little++;
    if (bytes[2 * i] === 0 && bytes[2 * i + 1] !== 0) big++;
  }
  if (2 * little > pairs) return 'utf-16le';
  return 2 * big > pairs ? 'utf-16be' : undefined;
}

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A file that was edited on two systems may be UTF-8 but for a few bytes, so each run of high bytes is tried alone. */
function decodeLegacy(bytes: Uint8Array): string {
  const western = new TextDecoder('windows-1252');
  const utf8 = new TextDecoder('utf-8');
  // One character per byte, so that offsets in the text are offsets in the file.
  return western.decode(bytes).replace(/\P{ASCII}{2,}/gu, (run: string, start: number) => {
    const decoded = utf8.decode(bytes.subarray(start, start + run.length));
    return decoded.includes('\ufffd') ? run : decoded;
  });
}

function decodeBytes(bytes: Uint8Array, codePage?: string): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  return decodeUtf8(bytes) ?? (codePage ? new TextDecoder(codePage).decode(bytes) : decodeLegacy(bytes));
}

/**
 * The text of a file, with `\n` for every line end and no byte-order mark. Bytes that are neither UTF-8 nor UTF-16 are
 * read in `codePage`, or else as Windows-1252, which keeps the digits and separators of every other code page.
 */
export function decodeText(bytes: Uint8Array | string, codePage?: string): string {
  let text = typeof bytes === 'string' ? bytes : decodeBytes(bytes, codePage);
  if (text.startsWith('\ufeff')) text = text.slice(1);
  // DOS programs end a file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return text.includes('\r') ? text.replace(/\r\r?\n|\r/g, '\n') : text;
}
