// Calls the app's routes.
import { element } from './dom.js';
import { currentKey, offerSignIn, replaceKey, showUser } from './key.js';

/** A request that did not succeed, with its problem details. The status is 0 if nothing answered. */
export class Refusal extends Error {
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
    this.mayPass = problem.status === 0 || problem.status === 429 || problem.status >= 500;
  }
}

/** What the service says here is meant for programs, and names its routes. */
const inPlainWords = {
  404: 'It is not there. It may have been deleted, or belong to another team.',
  409: 'It has not ended yet.',
  413: 'It is larger than this service takes. Put it in a zip.',
  503: 'The service cannot reach its storage just now.',
};

export async function send(path, options = {}) {
  for (;;) {
    const key = currentKey();
    const headers = { ...options.headers, 'X-Requested-With': 'Lineup', ...(key && { 'x-functions-key': key }) };
    const response = await fetch(path, { ...options, headers }).catch((failure) => {
      throw failure.name === 'AbortError' ? failure : new Refusal({ status: 0, detail: 'The service does not answer.' });
    });
    if (response.ok) {
      return response;
    }

    // What Azure's host refuses by itself has no problem details.
    const { status } = response;
    const problem = { status, detail: `The service answered with status ${status}.`, ...await response.json().catch(() => null) };
    if (problem.signIn) {
      offerSignIn(problem.signIn);
      throw new Refusal({ status, detail: 'You are not signed in.' });
    }

    if (status !== 401) {
      throw new Refusal({ ...problem, ...status in inPlainWords && !problem.errors && { detail: inPlainWords[status] } });
    }

    await replaceKey(key);
  }
}

export const read = async (path, options) => (await send(path, options)).json();

let session = null;

/** Who the user is, and what the service allows. */
export function readSession() {
  return (session ??= read('/api/session').then((found) => {
    showUser(found.user, () => send('/api/session', { method: 'DELETE' }));
    return found;
  }, (failure) => {
    session = null;
    throw failure;
  }));
}

/** A file, with the extension that the app gives it. */
export async function fetchFile(path, options) {
  const response = await send(path, options);
  const extension = /filename="?[\w.-]*(\.\w+)/.exec(response.headers.get('content-disposition'))?.[1]
    ?? (response.headers.get('content-type').startsWith('text/html') ? '.html' : '.json');
  return { blob: await response.blob(), extension };
}

/** Saves a file under this name and its own extension. A plain link could not carry the key. */
export async function download(path, name, options) {
  const { blob, extension } = await fetchFile(path, options);
  const href = URL.createObjectURL(blob);
  element('a', { href, download: name + extension }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
