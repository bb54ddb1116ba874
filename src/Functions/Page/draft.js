// The chosen files and what the planner has said about them. Every change is read again by the service, and shown.
import { read, readSession } from './api.js';
import { count } from './words.js';

export const draft = { name: '', files: [], reading: null, preview: null, failure: null };

let originals = [];
let asking = null;
let pending = Promise.resolve();
let show = () => {};

/** Sets who is told, with whether the files are new, when a reading begins and when it ends. */
export function onDraft(listener) {
  show = listener;
}

export async function open(files, { isStored = false } = {}) {
  close();
  const { signal } = (asking = new AbortController());
  draft.name = files.length === 1 ? files[0].name : count(files.length, 'file');
  originals = isStored ? [] : files;
  show({ isNew: true, isBusy: true });
  try {
    const copies = await copiesOf(files);
    if (!signal.aborted) {
      draft.files = copies;
      await refresh();
    }
  } catch (failure) {
    draft.failure = failure;
    show({});
  }
}

export function close() {
  asking?.abort();
  Object.assign(draft, { name: '', files: [], reading: null, preview: null, failure: null });
  show({ isNew: true });
}

/** Changes the reading in place, and has the files read with it. */
export function change(edit) {
  edit(draft.reading);
  return refresh();
}

export function bodyOf(field) {
  const body = new FormData();
  draft.files.forEach((file) => body.append(field, file));
  if (draft.reading) {
    body.append('reading', JSON.stringify(draft.reading));
  }

  return body;
}

/** Waits until what is shown is what would be solved, and tells whether that is valid. */
export async function settle() {
  for (let awaited = null; awaited !== pending;) {
    await (awaited = pending);
  }

  // A browser refuses to read a file that has been saved since it was chosen.
  await Promise.all(originals.map((file) => file.slice(0, 1).arrayBuffer().catch(() => {
    throw new Error(`${file.name} has changed since it was read. Choose it again.`);
  })));
  return Boolean(draft.preview?.check && !draft.failure);
}

/** What is solved is then what was checked. */
export async function copiesOf(files) {
  const { largestBody } = await readSession();
  if (files.reduce((sum, file) => sum + file.size, 0) > largestBody) {
    throw new Error(`It is larger than the ${Math.floor(largestBody / 2 ** 20)} MB that this service takes. Put it in a zip.`);
  }

  return Promise.all(files.map(async (file) => new File([await file.arrayBuffer()], file.name))).catch(() => {
    throw new Error('It cannot be read. If it is a folder, choose the files in it.');
  });
}

function refresh() {
  asking?.abort();
  const { signal } = (asking = new AbortController());
  show({ isBusy: true });
  pending = read('/api/previews', { method: 'POST', body: bodyOf('instance'), signal }).then(
    (preview) => ({ preview, reading: preview.reading, failure: null }),
    (failure) => ({ failure }),
  ).then((outcome) => {
    if (!signal.aborted) {
      Object.assign(draft, outcome);
      show({});
    }
  });
  return pending;
}
