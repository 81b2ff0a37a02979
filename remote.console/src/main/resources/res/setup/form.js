// The form around a controller's settings, with its Save button always in view.

import {h, outcome} from '../core/dom.js';
import {refresh} from '../core/updates.js';
import {closePanel} from '../views/panel.js';

/** Closes the panel once `save()` succeeds. If it fails, all that was typed stays. */
export function saveForm({closed, save, body, beside}) {
  const status = outcome();
  const submit = h('button', {class: 'primary'}, 'Save');

  async function onsubmit(event) {
    event.preventDefault();
    submit.disabled = true;
    await status.attempt(async () => {
      await save();
      refresh();
      if (!closed.aborted) {
        closePanel();
      }
    });
    submit.disabled = false;
  }

  return h('form', {class: 'settings', onsubmit},
    body, h('footer', {}, status.element, h('div', {class: 'line'}, submit, beside)));
}
