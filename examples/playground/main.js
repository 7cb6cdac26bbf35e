import { InputError, memoryFiles, parseStudy, runStudy } from 'gzero';
import { renderReport } from 'gzero/report';
import { describe, verdictOn } from './compare.js';
import { examples } from './examples.js';
import { rangeOf, textOfStudy, withRecords } from './study-text.js';

const FIRST_EXAMPLE = 'reliability/truss.json';
const FOLDER = 'dropped';
const LARGEST_FILE_BYTES = 256 * 2 ** 20;
const ENGINES = { wasm: 'WASM', js: 'JavaScript' };

const element = (id) => document.getElementById(id);
const create = (tag, properties) => Object.assign(document.createElement(tag), properties);
const editor = element('study');

/** The bytes of the user's files, by name. */
const dropped = new Map();
/** Edits, by example, so that a look at another example loses nothing. */
const drafts = new Map();
let example;
let controller;

function pick(id) {
  if (example) drafts.set(example, editor.value);
  example = examples.find((one) => one.id === id);
  element('example').value = id;
  editor.value = drafts.get(example) ?? example.text;
}

function showError(error) {
  const range = error instanceof InputError && rangeOf(editor.value, error.place);
  const place = error.place ? [create('b', { textContent: error.place }), ': '] : [];
  element('error').replaceChildren(...place, error.reason ?? error.message);
  element('error').hidden = false;
  if (!range) return;
  // A caret that gains the focus is scrolled into view; a selection is not.
  editor.blur();
  editor.setSelectionRange(range[0], range[0]);
  editor.focus();
  editor.setSelectionRange(...range);
}

/** An event handler whose errors reach the page. */
const guarded = (action) => async (event) => {
  element('error').hidden = true;
  try {
    await action(event);
  } catch (error) {
    showError(error);
  }
};

function listFiles() {
  const items = [...dropped].map(([name, { length }]) => `${FOLDER}/${name} (${length.toLocaleString('en')} bytes)`);
  element('files').replaceChildren(...items.map((textContent) => create('li', { textContent })));
  element('file-actions').hidden = dropped.size === 0;
}

async function takeFiles(files) {
  for (const file of files) {
    if (file.size > LARGEST_FILE_BYTES) throw new InputError(file.name, 'is too large: the limit is 256 MB');
    const bytes = await file.arrayBuffer().catch(() => {
      throw new InputError(file.name, 'cannot be read; if it is a folder, drop the files in it');
    });
    if (/\.jsonc?$/i.test(file.name)) editor.value = textOfStudy(new Uint8Array(bytes), file.name);
    else dropped.set(file.name, new Uint8Array(bytes));
    listFiles();
  }
}

/** A dropped file can be named alone, or reached with the others through their folder. */
function filesAtHand() {
  const own = [...dropped].flatMap(([name, bytes]) => [
    [name, bytes],
    [`${FOLDER}/${name}`, bytes],
  ]);
  return memoryFiles({ ...example.files, ...Object.fromEntries(own) });
}

function showProgress(label, { stage, done, total, secondsLeft }) {
  if (total) element('progress').value = done / total;
  else element('progress').removeAttribute('value');
  const count = [done, total].filter((number) => number !== null).map((number) => number.toLocaleString('en'));
  const left = secondsLeft >= 1 ? `, about ${Math.round(secondsLeft)} s left` : '';
  element('status').textContent = `${label}: ${count.join(' of ')} ${stage}${left}`;
}

async function timedRun(study, options, label) {
  element('status').textContent = `${label}…`;
  element('progress').removeAttribute('value');
  // Lets the page show that before the work begins.
  await new Promise((resume) => setTimeout(resume, 20));
  const start = performance.now();
  const result = await runStudy(study, { ...options, onProgress: (progress) => showProgress(label, progress) });
  const seconds = (performance.now() - start) / 1000;
  const cells = [ENGINES[result.engine ?? 'js'], `${seconds.toFixed(3)} s`, describe(result)];
  const row = element('engines').insertRow();
  row.append(...cells.map((textContent) => create('td', { textContent })));
  return { result, seconds };
}

function offer(id, text, type) {
  URL.revokeObjectURL(element(id).href);
  element(id).href = URL.createObjectURL(new Blob([text], { type }));
}

function showOutput(isShown) {
  element('comparison').hidden = element('report').hidden = !isShown;
  element('placeholder').hidden = isShown;
}

async function analyse(signal) {
  const study = parseStudy(editor.value);
  const options = { files: filesAtHand(), signal };
  const first = await timedRun(study, options, 'Running');
  element('status').textContent = 'Drawing the report…';
  const report = await renderReport(study, first.result, options);
  element('report').srcdoc = report;
  offer('save-report', report, 'text/html');
  offer('save-result', JSON.stringify(first.result, null, 2), 'application/json');
  showOutput(true);
  if (first.result.engine !== 'wasm') {
    element('verdict').textContent = first.result.engine
      ? 'WASM is not available here.'
      : 'This analysis does not use WASM.';
  } else if (element('compare').checked) {
    const second = await timedRun(study, { ...options, engine: 'js' }, 'Running in JavaScript');
    element('verdict').textContent = verdictOn(first, second);
  }
}

function showRunning(isRunning) {
  element('run').disabled = isRunning;
  element('cancel').disabled = !isRunning;
}

async function run() {
  controller = new AbortController();
  showRunning(true);
  // A report of an earlier study must not stand beside this one.
  showOutput(false);
  element('engines').replaceChildren();
  element('verdict').textContent = '';
  let outcome = 'Done.';
  try {
    await analyse(controller.signal);
  } catch (error) {
    outcome = controller.signal.aborted ? 'Cancelled.' : 'Stopped by an error.';
    if (!controller.signal.aborted) throw error;
  } finally {
    showRunning(false);
    element('progress').value = outcome === 'Done.' ? 1 : 0;
    element('status').textContent = outcome;
  }
}

for (const folder of new Set(examples.map((one) => one.folder))) {
  const group = create('optgroup', { label: folder });
  group.append(...examples.filter((one) => one.folder === folder).map(({ title, id }) => new Option(title, id)));
  element('example').append(group);
}
pick(FIRST_EXAMPLE);

element('example').onchange = guarded(({ target }) => pick(target.value));
element('run').onclick = guarded(run);
element('cancel').onclick = () => controller.abort();
editor.onkeydown = ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) element('run').click();
};
element('choose').onchange = guarded(async ({ target }) => {
  const files = [...target.files];
  target.value = '';
  await takeFiles(files);
});
element('use').onclick = guarded(() => {
  editor.value = withRecords(editor.value, FOLDER, `${FOLDER}/${[...dropped.keys()].at(-1)}`);
});
element('forget').onclick = () => {
  dropped.clear();
  listFiles();
};
// Anywhere on the page, since a browser would otherwise leave it to show the file.
document.ondragover = (event) => {
  if (!event.dataTransfer.types.includes('Files')) return;
  event.preventDefault();
  element('drop').classList.add('over');
};
document.ondragleave = () => element('drop').classList.remove('over');
document.ondrop = guarded(async (event) => {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  element('drop').classList.remove('over');
  await takeFiles([...event.dataTransfer.files]);
});
