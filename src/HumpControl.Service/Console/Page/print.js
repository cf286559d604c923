// @ts-check
// The print window. It needs no token: the console that opened it hands it the paper.
import { show } from './frame/dom.js';
import { paperView } from './frame/paper.js';

const channel = new BroadcastChannel(`print-${location.hash.slice(1)}`);
channel.onmessage = (/** @type {MessageEvent<{paper: import('./frame/paper.js').Paper, language: string}>} */ { data }) => {
  document.title = data.paper.title;
  document.documentElement.lang = data.language;
  show(document.body, paperView(data.paper));
  addEventListener('afterprint', () => close());
  requestAnimationFrame(() => print());
};
channel.postMessage('ready');
