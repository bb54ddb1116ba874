// Who the user is: signed in, or the holder of the function key. The key travels only in a header, and is kept for the tab
// unless the user wants it remembered.
import { byId, element, fill } from './dom.js';

const name = 'lineup-key';
const stores = [sessionStorage, localStorage];
let asking = null;

export const currentKey = () => sessionStorage.getItem(name) ?? localStorage.getItem(name);

/** Waits for another key than the one that was refused. Requests that are refused together share one question. */
export async function replaceKey(refused) {
  if (currentKey() === refused) {
    await (asking ??= ask(refused).finally(() => { asking = null; }));
  }
}

/** Leaves the page to sign in only when the user says so, since a choice of files would be lost. */
export function offerSignIn(path) {
  fill('sign-in',
    element('h2', {}, 'Who are you?'),
    element('p', {}, 'This service shows each person the plans of their own teams.'),
    element('a', { href: `${path}?view=${location.hash.slice(1)}`, className: 'primary' }, 'Sign in'));
  byId('sign-in').showModal();
}

export function showUser(user, signOut) {
  fill('user', user && (user.name ?? user.id));
  fill('leave', user ? 'Sign out' : 'Forget the key');
  byId('leave').hidden = !user && currentKey() === null;
  byId('leave').onclick = async () => {
    await (user && signOut());
    stores.forEach((store) => store.removeItem(name));
    location.reload();
  };
}

async function ask(refused) {
  const dialog = byId('key');
  const form = dialog.querySelector('form');
  byId('key-reason').textContent = refused === null
    ? 'Whoever runs this service can give it to you.'
    : 'That key was refused. It may have been mistyped, or replaced.';
  form.reset();
  dialog.returnValue = '';
  dialog.showModal();
  await new Promise((closed) => { dialog.onclose = closed; });
  const [key, isKept] = [form.elements.key.value.trim(), form.elements.keep.checked];
  form.reset();
  if (dialog.returnValue !== 'entered') {
    throw new Error('Nothing can be shown without the key. Reload the page to enter it.');
  }

  stores.forEach((store) => store.removeItem(name));
  (isKept ? localStorage : sessionStorage).setItem(name, key);
}
