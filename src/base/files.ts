import { InputError } from './errors.js';

/** Where a study's file names lead: a disk, or memory in a browser or a worker. Paths use `/`. */
export interface Files {
  /** The bytes of a file. An InputError names it if it cannot be read. */
  read(path: string): Promise<Uint8Array>;
  /** The sorted paths of the files directly in a folder; null if `path` is not a folder. */
  list(path: string): Promise<string[] | null>;
}

const tidy = (path: string): string => path.replace(/^(\.\/)+|\/+$|^\.$/g, '');

/** Files held in memory, by path. */
export function memoryFiles(contents: Record<string, string | Uint8Array>): Files {
  const byPath = new Map(Object.entries(contents).map(([path, content]) => [tidy(path), content]));
  return {
    async read(path) {
      const content = byPath.get(tidy(path));
      if (content === undefined) {
        throw new InputError(path, 'no such file was given; pass it in the `files` option, or use gzero/node');
      }
      return typeof content === 'string' ? new TextEncoder().encode(content) : content;
    },
    async list(path) {
      const prefix = tidy(path) === '' ? '' : `${tidy(path)}/`;
      const inside = [...byPath.keys()].filter((name) => name.startsWith(prefix) && !name.includes('/', prefix.length));
      return inside.length > 0 ? inside.sort() : null;
    },
  };
}

/** Keeps what is read through it, so that a worker can be sent the same bytes. */
export function rememberingFiles(files: Files, contents: Map<string, Uint8Array>): Files {
  return {
    async read(path) {
      const bytes = contents.get(path) ?? (await files.read(path));
      contents.set(path, bytes);
      return bytes;
    },
    list: (path) => files.list(path),
  };
}
