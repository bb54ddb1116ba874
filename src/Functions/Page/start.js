// The view that takes files, or the input of an earlier job, to the start of a new one.
import { download, fetchFile, read } from './api.js';
import { bodyOf, change, draft, onDraft, open } from './draft.js';
import { button, byId, element, faults, fill, notice, showTrouble } from './dom.js';
import { awaitsPrices, showRenewal } from './renewal.js';
import { chooseMode, showRun } from './run.js';
import { showSettings } from './settings.js';
import { showTables } from './tables.js';
import { fileNameOf, spaced, titleOf } from './words.js';

export async function showStart({ kind, id, mode, session, signal }) {
  byId('may-not-start').hidden = ['planner', 'admin'].includes(session.role);
  if (byId('templates').children.length === 0) {
    const { items } = await read('/api/templates');
    fill('templates', ...items.map(template));
    fill('questions', ...items.map(questionOf));
  }

  if (id) {
    const job = await read(`/api/${kind}/${id}`, { signal });
    const input = await fetchFile(`/api/${kind}/${id}/${kind === 'sweeps' ? 'base' : 'input'}`, { signal });
    history.replaceState(null, '', '#');
    await open([new File([input.blob], job.file ?? job.upload?.name ?? titleOf(job))], { isStored: true });
    chooseMode(mode);
  }
}

function template({ problem, question, files }) {
  const labels = { xlsx: 'Excel', zip: 'CSV files', json: 'JSON' };
  const offer = (file) => {
    const label = labels[file.split('.').pop()];
    return label && button(label, () => download(`/api/templates/${file}`, problem), { ariaLabel: `${label} template for ${problem}` });
  };
  return element('li', {},
    element('div', {}, element('strong', {}, problem), element('p', { className: 'soft' }, `${question}?`)),
    element('div', { className: 'actions' }, ...files.map(offer)));
}

function questionOf({ problem, question }) {
  const ask = () => change((reading) => Object.assign(reading, { settings: { problem }, tables: {}, columns: {}, rows: {} }));
  return element('label', { className: 'choice' },
    element('input', { type: 'radio', name: 'question', value: problem, onchange: ask }), `${question}?`);
}

onDraft(({ isNew, isBusy }) => {
  byId('verdict').ariaBusy = isBusy ? 'true' : null;
  if (isNew || !isBusy) {
    showTrouble();
    showQuestion();
    showTables();
    showRenewal(isNew);
    showSettings(isNew);
    fill('verdict', ...isBusy ? [element('p', { className: 'plain' }, `Reading ${draft.name} …`)] : verdict());
  }

  showRun({ isNew, isBusy }).catch(showTrouble);
});

/** A file that names its own problem is asked no question. */
function showQuestion() {
  const { sources, problem } = draft.preview ?? {};
  byId('question').hidden = !(sources?.length > 0 && (!problem || 'problem' in draft.reading.settings));
  byId('questions').querySelectorAll('input').forEach((radio) => { radio.checked = radio.value === problem; });
}

function verdict() {
  const { name, preview, failure } = draft;
  if (failure) {
    const title = failure.mayPass ? `${name} could not be read.` : `Correct ${name}, then choose it again.`;
    return [faults(title, failure.problem ?? { detail: failure.message })];
  }

  if (preview && awaitsPrices()) {
    return [element('p', { className: 'plain' }, 'Give each type its price and its years of service.')];
  }

  if (preview?.error) {
    const isWhole = preview.sources.length === 0;
    return [
      faults(isWhole ? `Correct ${name}, then choose it again; or change what is above.` : 'This is still to be put right.', preview.error),
      !isWhole && preview.error.errors.some((fault) => fault.row) && !draft.reading.skipIncomplete
        && button('Leave out the rows that lack a figure', () => change((reading) => { reading.skipIncomplete = true; })),
    ];
  }

  return preview?.check ? checked(preview.check) : [];
}

function checked({ problem, name, summary, warnings, messages }) {
  const { files, reading, preview } = draft;
  const source = files.length === 1 && preview.sources.length === 1 ? preview.sources[0].name : draft.name;
  const isChanged = Object.keys({ ...reading.settings, ...reading.rows, ...reading.tables }).length > 0;
  const save = () => download(
    '/api/workbooks', fileNameOf(name ?? `${source.replace(/\.\w+$/, '')} ${problem}`), { method: 'POST', body: bodyOf('instance') });
  return [
    element('div', { className: 'good' },
      element('strong', {}, `${source} is read as this ${problem} question`),
      element('dl', { className: 'summary' }, ...summary.flatMap(({ subject, text }) =>
        [element('dt', {}, spaced(subject)), element('dd', {}, text)]))),
    notice('doubtful', 'Read these warnings before you start', warnings),
    messages.length > 0 && element('details', {}, element('summary', {}, 'How the columns were understood'), notice('plain', '', messages)),
    isChanged && button('Save as a clean workbook, for next time', save),
  ];
}

// The field is emptied, so that choosing the same file again, once it is corrected, is a change too.
byId('files').onchange = ({ target }) => {
  if (target.files.length > 0) {
    open([...target.files]);
    target.value = '';
  }
};

document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add('dragging');
};
document.ondragleave = () => document.body.classList.remove('dragging');
document.ondrop = (event) => {
  document.body.classList.remove('dragging');
  if (event.dataTransfer.files.length > 0 && !event.target.matches('#run input[type=file]')) {
    event.preventDefault();
    location.hash = '';
    open([...event.dataTransfer.files]);
  }
};
