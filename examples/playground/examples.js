// The repository's example studies and their data files, bundled by Vite. A `command` model cannot run in a browser.
import { parseStudy } from 'gzero';

const texts = import.meta.glob(['../*/*.{json,csv,msh}', '!../command/*'], {
  query: '?raw',
  import: 'default',
  eager: true,
});

const all = Object.entries(texts).map(([path, text]) => {
  const [, folder, name] = path.split('/');
  return { folder, name, text };
});

/** Each with its `files`: those of its folder, by name. */
export const examples = all
  .filter(({ name }) => name.endsWith('.json'))
  .map(({ folder, name, text }) => ({
    id: `${folder}/${name}`,
    folder,
    title: parseStudy(text, name).title ?? name,
    text,
    files: Object.fromEntries(all.filter((file) => file.folder === folder).map((file) => [file.name, file.text])),
  }));
