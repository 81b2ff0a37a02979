// Adding a controller: its type, then its port, a scan or a guided step, and its settings.

import {get, path, slowCall} from '../core/api.js';
import {button, h, redrawn} from '../core/dom.js';
import {state, watch} from '../core/store.js';
import {closePanel, openPanel} from '../views/panel.js';
import {field} from './fields.js';
import {saveForm} from './form.js';
import {settingsFields} from './settings.js';
import {commissioning} from './tasks.js';

function typeList(closed) {
  const list = h('div', {class: 'types'});
  const show = redrawn(list, drivers => drivers.map(({type, title, link}) => button(
    [h('strong', {}, title), h('span', {class: 'hint'}, `${type} · ${link === 'gpio' ? 'GPIO lines' : 'serial port'}`)],
    () => addController(type),
    {'data-type': type})));
  closed.addEventListener('abort', watch(({drivers}) => show(drivers.map(({type, title, link}) => ({type, title, link})))));
  return [
    h('p', {}, 'Which board is it?'),
    list,
    h('p', {class: 'hint'}, 'Not listed? ', h('a', {href: '#drivers', onclick: closePanel}, 'Upload its driver'), '.'),
  ];
}

function freeName(type) {
  let name = type;
  for (let number = 2; state.controllers.some(each => each.name === name); number++) {
    name = `${type}-${number}`;
  }
  return name;
}

function newControllerForm(driver, closed) {
  const fields = settingsFields(driver.settings);
  const name = field({name: 'controller', label: 'Name', required: true, description: 'Letters, digits, hyphens and underscores.'});
  const offered = freeName(driver.type);
  name.value = offered;

  function use(settings, suggestedName) {
    fields.set(settings);
    if (suggestedName && name.value === offered) {
      name.value = suggestedName;
    }
    name.input.focus();
  }

  async function save() {
    // The same request would replace that controller's settings.
    if ((await get('/controllers')).some(each => each.name.toLowerCase() === name.value.toLowerCase())) {
      throw new Error(`There is a controller named ${name.value} already. Choose another name.`);
    }
    await slowCall('PUT', path`/controllers/${name.value}`, {type: driver.type, settings: fields.applyTo({})});
    location.hash = 'devices';
  }

  return saveForm({
    closed,
    save,
    body: [fields.place.element, commissioning(driver, fields.place, use, closed), name.element, fields.elements],
    beside: button('Another type', () => addController(), {class: 'quiet'}),
  });
}

/** Without a type, it asks for one first. */
export function addController(type) {
  const driver = state.drivers.find(each => each.type === type);
  if (driver) {
    openPanel(`Add a controller: ${driver.title}`, closed => newControllerForm(driver, closed));
  } else {
    openPanel('Add a controller', typeList);
  }
}
