// Shows a report in the page. It needs its inline styles, so it gets a frame with a policy of its own, in which no script runs.
import { send } from './api.js';
import { element } from './dom.js';

export async function showReport(holder, path, signal) {
  const html = await (await send(path, { signal })).text();
  const frame = element('iframe', { title: 'Report', sandbox: 'allow-same-origin', src: 'frame.html' });
  frame.onload = () => {
    const root = frame.contentDocument.documentElement;
    root.innerHTML = html;

    // The page has the title already.
    root.querySelector('h1')?.remove();
    const fit = new ResizeObserver(() => { frame.height = Math.ceil(root.getBoundingClientRect().height); });
    fit.observe(root);
    signal.addEventListener('abort', () => fit.disconnect());
    holder.append(printedCopyOf(frame.contentDocument, signal));
  };
  holder.replaceChildren(frame);
}

/** A frame is printed as one box of its height on the screen, so paper gets a copy that flows over its pages. */
function printedCopyOf(report, signal) {
  const copy = element('div', { className: 'printed' });
  const styles = new CSSStyleSheet();
  const text = [...report.querySelectorAll('style')].map((style) => style.textContent).join('\n');
  styles.replaceSync(text.replace(/:root|\bbody\b(?=[ ,{])/g, ':host'));
  const shadow = copy.attachShadow({ mode: 'closed' });
  shadow.adoptedStyleSheets = [styles];
  const content = [...report.body.children].filter((part) => part.localName !== 'style');
  const copyContent = () => shadow.replaceChildren(...content.map((part) => document.importNode(part, true)));
  addEventListener('beforeprint', copyContent, { signal });
  return copy;
}
