// What a card shows under More: the device's other verbs, release, and the board's flags.

import {call, get, path} from '../core/api.js';
import {button, fill, h, redrawn} from '../core/dom.js';
import {words} from '../core/format.js';
import {deviceQueue} from '../drive/motion.js';
import {actionForm} from '../setup/action.js';
import {move} from './controls.js';

/** The verbs that the page sends from elsewhere, on every card. */
const ON_EVERY_CARD = ['stop', 'release', 'keepalive', 'clear-fault'];

/** The verbs that have a one-line form, as long as they take just these arguments. */
const SHORT_FORMS = {'move steps,rate': 'Move by', 'move-to position,rate': 'Move to', 'reset position': 'Set count'};

const shortLabel = verb => SHORT_FORMS[`${verb.name} ${verb.arguments.map(each => each.name)}`];

function shortForm(device, verb, rate, status) {
  const [{name, type, default: value}] = verb.arguments;
  const [label, unit, moves] = [shortLabel(verb), device.units.position, verb.effect === 'moves'];
  const field = h('input', {
    type: 'number', step: type === 'number' && 'any', required: true, value, ...(moves && device.ranges[name]),
    'aria-label': `${label} (${unit})`, placeholder: unit,
  });
  const onsubmit = event => {
    event.preventDefault();
    const body = {[name]: field.valueAsNumber};
    if (!moves) {
      status.attempt(() => call('POST', path`/devices/${device.id}/${verb.name}`, body));
    } else if (rate.reportValidity()) {
      move(device, status, verb.name, rate.value ? {...body, rate: rate.valueAsNumber} : body);
    }
  };
  return h('form', {class: 'line', onsubmit}, field, h('button', {class: moves && 'moves'}, label));
}

/** A verb takes numbers. Any other text is sent as it is, so that the gateway's refusal quotes it. */
const asNumbers = typed =>
  Object.fromEntries(Object.entries(typed).map(([name, text]) => [name, Number.isFinite(+text) ? +text : text]));

function verbControls(device, verbs, status) {
  const rate = h('input', {type: 'number', step: 'any', ...device.ranges.rate, placeholder: 'usual rate', 'aria-label': 'Rate of a move'});
  const draw = verb => {
    if (shortLabel(verb)) {
      return shortForm(device, verb, rate, status);
    }
    if (verb.effect === 'moves' && verb.arguments.length === 0) {
      return h('div', {class: 'line'}, button(words(verb.name), () => move(device, status, verb.name, {}), {class: 'moves'}));
    }
    const route = path`/devices/${device.id}/${verb.name}`;
    return actionForm(verb, {route, queue: deviceQueue(device.id), encode: asNumbers});
  };
  const moves = verbs.filter(verb => shortLabel(verb) && verb.effect === 'moves');
  return [
    moves.map(draw),
    moves.length > 0 && h('div', {class: 'line'}, rate, h('span', {class: 'hint'}, `${device.units.position}/s`)),
    verbs.filter(verb => !moves.includes(verb)).map(draw),
  ];
}

/** `shown` names the verbs that the card's main controls send. */
export function moreControls(device, shown, status) {
  const verbs = h('div', {class: 'verbs'});
  const flags = h('ul', {class: 'flags'});
  const showFlags = redrawn(flags, all => Object.entries(all).map(([name, on]) =>
    h('li', {class: on && 'is-on'}, `${words(name)}: ${on ? 'yes' : 'no'}`)));

  // Fetched when More opens, so that many cards do not take up the connections that stops need.
  async function load() {
    const all = await get(path`/devices/${device.id}/verbs`);
    const others = all.filter(({name}) => !ON_EVERY_CARD.includes(name) && !shown.includes(name));
    if (!verbs.hasChildNodes()) {
      fill(verbs, verbControls(device, others, status));
    }
  }

  const ontoggle = () => element.open && !verbs.hasChildNodes() && load().catch(status.fail);
  const element = h('details', {class: 'further', ontoggle, open: device.kind === 'encoder'},
    h('summary', {}, 'More'),
    device.kind !== 'encoder' && h('div', {class: 'line'},
      button('Release', () => deviceQueue(device.id).halt('release'), {title: 'Removes drive. A held load may fall.'})),
    verbs, flags);

  return {element, update: reading => showFlags(reading.flags)};
}
