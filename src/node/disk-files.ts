import { readdir, readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InputError, messageOf } from '../base/errors.js';
import type { Files } from '../base/files.js';
import { formatCount } from '../base/format.js';

const LARGEST_FILE_BYTES = 256 * 2 ** 20;

const REASONS: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EACCES: 'permission denied',
};

/** The bytes of a regular file. A device or a pipe is refused, since reading one may never end. */
export async function readWholeFile(path: string, shownAs = path, largest = LARGEST_FILE_BYTES): Promise<Uint8Array> {
  try {
    const status = await stat(path);
    if (!status.isFile())
      throw new InputError(shownAs, status.isDirectory() ? 'is a folder, not a file' : 'is not a regular file');
    if (status.size > largest)
      throw new InputError(
        shownAs,
        `is too large: ${formatCount(status.size)} bytes; the limit is ${formatCount(largest)}`,
      );
    return await readFile(path);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const reason = REASONS[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    throw new InputError(shownAs, shownAs === path ? reason : `${reason} (looked for ${path})`, { cause });
  }
}

/** The files on disk, with relative paths starting at `baseDir`. */
export function diskFiles(baseDir = '.'): Files & { readonly baseDir: string } {
  return {
    baseDir: resolve(baseDir),
    read: (path) => readWholeFile(resolve(baseDir, path), path),
    async list(path) {
      const folder = resolve(baseDir, path);
      if (!(await stat(folder).catch(() => null))?.isDirectory()) return null;
      const names = await readdir(folder).catch((cause) =>
        Promise.reject(new InputError(path, messageOf(cause), { cause })),
      );
      // A broken link stays in the list, so that reading it reports it.
      const statuses = await Promise.all(names.map((name) => stat(resolve(folder, name)).catch(() => null)));
      return names
        .filter((_, i) => !statuses[i]?.isDirectory())
        .sort()
        .map((name) => `${path.replace(/[\\/]+$/, '')}/${name}`);
    },
  };
}
