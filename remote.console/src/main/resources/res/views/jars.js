// Every jar with its state, and the buttons that remove it or roll it back.

import {slowCall} from '../core/api.js';
import {button, h, keyed, outcome, redrawn, table} from '../core/dom.js';
import {refresh} from '../core/updates.js';
import {watch} from '../core/store.js';

const TONES = {serving: 'good', running: 'good', stopped: 'warn', waiting: 'warn', rejected: 'bad'};
const words = state => state.replace('-', ' ');

/** What became of a jar that was uploaded, as the arguments of an outcome's `say`. */
export function uploadResult({file, state, message}) {
  return TONES[state] === 'good'
    ? [`${file} has started.`, 'good']
    : [`${file} is saved, but is not in use: it is ${words(state)}. ${message}`, 'warn'];
}

/** It asks in the page, since the browser's own question would block the emergency stop. */
function jarRow(jar, status) {
  const {file, version, types, state, message, rollBackTo} = jar;
  const actions = h('td', {class: 'actions'});
  const show = redrawn(actions, asked => asked ? [
    button(`Yes, ${asked.label.toLowerCase()}`, () => carryOut(asked), {class: 'danger'}),
    button('Cancel', () => show(null)),
  ] : choices().map(choice => button(choice.label, () => show(choice), {'aria-label': `${choice.label}: ${file}`})));

  function choices() {
    const removed = state === 'removed';
    return [
      rollBackTo && {label: removed ? 'Restore' : `Roll back to ${rollBackTo}`, route: 'rollback', done: `is back at ${rollBackTo}`},
      !removed && {label: 'Remove', route: 'remove', done: 'is removed'},
    ].filter(Boolean);
  }

  async function carryOut({route, done}) {
    show(null);
    await status.attempt(async () => {
      status.say(`Changing ${file}…`);
      await slowCall('POST', `/jars/${route}`, {file});
      status.say(`${file} ${done}.`, 'good');
    });
    refresh();
  }

  show(null);
  return h('tr', {'data-jar': file},
    h('td', {}, file, message && h('p', {class: 'hint'}, message)),
    h('td', {}, h('code', {}, types.join(', '))),
    h('td', {}, version),
    h('td', {}, h('span', {class: 'chip', 'data-tone': TONES[state] ?? 'idle'}, words(state))),
    actions);
}

export function jarList() {
  const status = outcome();
  const body = h('tbody');
  const show = keyed(body, jar => JSON.stringify(jar), jar => ({element: jarRow(jar, status)}));
  watch(state => show(state.jars));
  return h('div', {class: 'jars'},
    h('div', {class: 'heading'}, h('h2', {}, 'Jars'),
      h('p', {}, 'Removing a jar or rolling it back stops the motors that depend on it.')),
    status.element,
    h('div', {class: 'panel'}, table(['File', 'Type', 'Version', 'State', ''], body)));
}
