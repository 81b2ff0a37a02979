// The panel for forms. It is never modal, so the emergency stop and the alerts stay within reach.

import {button, fill, h} from '../core/dom.js';

export const sheet = h('aside', {class: 'sheet', role: 'dialog', 'aria-labelledby': 'sheet-title', hidden: true});

let opener = null;
let lifetime = null;

/** Shows `draw(signal)`. The signal is aborted when the panel closes or shows something else. */
export function openPanel(title, draw) {
  lifetime?.abort();
  lifetime = new AbortController();
  if (!sheet.contains(document.activeElement)) {
    opener = document.activeElement;
  }
  const heading = h('h2', {id: 'sheet-title', tabindex: -1}, title);
  fill(sheet,
    h('header', {}, heading, button('Close', closePanel, {class: 'quiet'})),
    h('div', {class: 'sheet-body'}, draw(lifetime.signal)));
  sheet.hidden = false;
  heading.focus();
}

export function closePanel() {
  if (!sheet.hidden) {
    lifetime.abort();
    sheet.hidden = true;
    fill(sheet);
    opener?.focus();
  }
}
