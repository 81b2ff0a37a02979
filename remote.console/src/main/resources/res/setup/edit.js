// Changing and removing a controller.

import {get, path, slowCall} from '../core/api.js';
import {button, h, outcome} from '../core/dom.js';
import {refresh} from '../core/updates.js';
import {state} from '../core/store.js';
import {closePanel, openPanel} from '../views/panel.js';
import {saveForm} from './form.js';
import {settingsFields} from './settings.js';

/** It asks in the page, since the browser's own question would block the emergency stop. */
function removal(name) {
  const status = outcome();
  const remove = () => status.attempt(async () => {
    await slowCall('DELETE', path`/controllers/${name}`);
    refresh();
    closePanel();
  });
  return h('details', {class: 'group removal'},
    h('summary', {}, 'Remove this controller'),
    h('p', {class: 'hint'}, 'This stops its motors and deletes its settings file.'),
    button(`Remove ${name}`, remove, {class: 'danger'}),
    status.element);
}

export function editController(name) {
  const route = path`/controllers/${name}`;
  const {type, settings, message, state: condition} = state.controllers.find(each => each.name === name);
  const driver = state.drivers.find(each => each.type === type);
  const fields = settingsFields(driver?.settings ?? [], settings);
  // The file may have been edited since the form opened, and those edits must last.
  const save = async () => slowCall('PUT', route, {type, settings: fields.applyTo((await get(route)).settings)});
  openPanel(`Settings of ${name}`, closed => saveForm({
    closed,
    save,
    body: [
      condition !== 'online' && h('p', {class: 'reason', 'data-tone': 'warn'}, message),
      fields.place?.element,
      fields.elements,
      removal(name),
    ],
    beside: h('span', {class: 'hint'}, 'Saving a change stops this controller’s motors.'),
  }));
}
