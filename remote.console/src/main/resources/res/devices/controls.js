// The controls that are always on a card: jogging for what turns, and a slider for a servo.

import {call, path} from '../core/api.js';
import {button, fill, h} from '../core/dom.js';
import {holdButton} from '../drive/hold.js';
import {deviceQueue, drive} from '../drive/motion.js';

/** Jogging begins gently, at this share of the top value, and at no more than this step rate. */
const FIRST_SHARE = 0.25;
const FIRST_RATE = 200;

/** Returns a run's `send`. */
export function command(device, verb, body) {
  return lifetime => call('POST', path`/devices/${device.id}/${verb}`, {...body, ...lifetime});
}

/** Starts a move. It runs to its end for as long as the page is in view and in contact. */
export function move(device, status, verb, body) {
  status.say('');
  const onEnd = error => error && status.fail(error);
  drive(deviceQueue(device.id), {held: false, send: command(device, verb, body), onEnd});
}

function stopButton(device) {
  const stop = () => deviceQueue(device.id).halt();
  return button('Stop', stop, {class: 'stop', 'aria-label': `Stop ${device.id}`});
}

/** The ways in which a device can be jogged. `scale` turns what is shown into what is sent. */
function jogModes({kind, abilities, ranges, units}) {
  const modes = [];
  if (abilities.includes('power')) {
    modes.push({unit: '%', verb: 'power', field: 'value', scale: 100, min: 0, max: ranges.power.max * 100});
  }
  if (abilities.includes('speed') && ranges.rpm) {
    modes.push({unit: 'rpm', verb: 'speed', field: 'rpm', scale: 1, min: 0, max: ranges.rpm.max});
  }
  if (abilities.includes('speed') && kind === 'stepper') {
    modes.push({unit: units.velocity, verb: 'speed', field: 'rate', scale: 1, ...ranges.rate, first: FIRST_RATE});
  }
  return modes;
}

/** A slider and a number field that show one value. */
function dial(name) {
  const slider = h('input', {type: 'range', 'aria-label': name});
  const field = h('input', {type: 'number', step: 'any', required: true, 'aria-label': `${name}, as a number`});
  slider.addEventListener('input', () => (field.value = slider.value));
  field.addEventListener('input', () => (slider.value = field.value));
  const set = value => {
    slider.value = value;
    field.value = value;
  };
  const limit = (min, max) => {
    const step = max - min >= 10 ? 1 : 0.01;
    Object.assign(field, {min, max: max ?? ''});
    Object.assign(slider, {step, min: Math.ceil(min / step) * step, max: max ?? FIRST_RATE / FIRST_SHARE});
  };
  return {slider, field, set, limit};
}

function jogControls(device, modes, status) {
  const level = dial(`Jog level of ${device.id}`);
  const units = h('select', {'aria-label': `Jog unit of ${device.id}`, onchange: showMode},
    modes.map(mode => h('option', {}, mode.unit)));

  function showMode() {
    const {min, max, first = Infinity} = modes[units.selectedIndex];
    const gentle = Math.min(first, (max ?? FIRST_RATE / FIRST_SHARE) * FIRST_SHARE);
    level.limit(min, max && Number(max.toPrecision(12)));
    level.set(Math.max(min, gentle >= 1 ? Math.round(gentle) : gentle));
  }

  // The level is read once, at the press: sending a new one could restart a stopped motor.
  const jog = (sign, label, direction) => holdButton({
    label,
    name: `Hold to run ${device.id} ${direction}`,
    queue: deviceQueue(device.id),
    status,
    prepare() {
      const {verb, field, scale} = modes[units.selectedIndex];
      if (!level.field.checkValidity() || level.field.valueAsNumber === 0) {
        status.say(level.field.validationMessage || 'Set a level above 0.', 'bad');
        return null;
      }
      return command(device, verb, {[field]: (sign * level.field.valueAsNumber) / scale});
    },
  });

  showMode();
  return {
    verbs: modes.map(mode => mode.verb),
    element: h('div', {class: 'controls'},
      h('div', {class: 'dial'}, level.slider, level.field, modes.length > 1 ? units : h('span', {}, modes[0].unit)),
      h('div', {class: 'keys'}, jog(-1, '◀ Hold', 'in reverse'), stopButton(device), jog(1, 'Hold ▶', 'forward'))),
  };
}

function servoControls(device, status) {
  const {min, max} = device.ranges.degrees;
  const angle = dial(`Angle of ${device.id}`);
  const turn = degrees => move(device, status, 'position', {degrees});
  const element = h('form', {class: 'controls', onsubmit});
  angle.limit(min, max);
  angle.set(Math.round((min + max) / 2));
  angle.slider.classList.add('moves');
  angle.slider.addEventListener('input', () => turn(angle.slider.valueAsNumber));

  function onsubmit(event) {
    event.preventDefault();
    turn(angle.field.valueAsNumber);
  }

  fill(element,
    h('div', {class: 'dial'}, angle.slider, angle.field, h('span', {}, '°')),
    h('div', {class: 'keys'},
      button('Centre', () => turn((min + max) / 2), {class: 'moves', 'aria-label': `Centre ${device.id}`}),
      stopButton(device),
      h('button', {class: 'moves', 'aria-label': `Turn ${device.id} to the angle`}, 'Go')));

  // The dial follows the servo, so that a nudge starts from where it is. A typed angle stays.
  let followed;
  function update({degrees}) {
    const inUse = angle.field.matches(':focus') || angle.slider.matches(':active')
      || deviceQueue(device.id).run !== null;
    if (degrees !== undefined && Math.round(degrees) !== followed && !inUse) {
      followed = Math.round(degrees);
      angle.set(followed);
    }
  }

  return {verbs: ['position'], element, update};
}

/** Returns `{verbs, element, update?(reading)}`, where `verbs` names those that it sends. */
export function controlsFor(device, status) {
  const modes = jogModes(device);
  if (modes.length > 0) {
    return jogControls(device, modes, status);
  }
  if (device.abilities.includes('position')) {
    return servoControls(device, status);
  }
  return {verbs: [], element: device.kind !== 'encoder' && h('div', {class: 'keys'}, stopButton(device))};
}
