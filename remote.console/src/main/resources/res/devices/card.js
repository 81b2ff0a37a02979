// One device: its state, values, plot and controls.

import {call, path} from '../core/api.js';
import {button, h, outcome, redrawn, setText} from '../core/dom.js';
import {words} from '../core/format.js';
import {readingOf, state} from '../core/store.js';
import {whyBlocked} from '../drive/motion.js';
import {controlsFor} from './controls.js';
import {moreControls} from './more.js';
import {rollingPlot} from './plot.js';
import {valueList} from './values.js';

/** The most pressing thing to say of a device, as a tone and a word. */
function condition(reading, controller) {
  if (reading.stopUnconfirmed) {
    return ['bad', 'stop unconfirmed'];
  }
  if (!state.live) {
    return ['warn', 'stale'];
  }
  if (reading.faults.some(fault => fault.blocking)) {
    return ['bad', 'fault'];
  }
  if (reading.stale) {
    return ['warn', controller && controller.state !== 'online' ? controller.state : 'stale'];
  }
  return reading.moving ? ['active', 'moving'] : ['idle', 'still'];
}

function whose({kind, controller, channel, owner, claimedBy, homed}) {
  if (claimedBy) {
    return `Claimed by ${claimedBy}`;
  }
  const homing = homed === undefined ? '' : ` · ${homed ? 'homed' : 'not homed'}`;
  const where = `${words(kind)}${homing} · ${controller} / ${channel}`;
  return owner && owner !== state.client ? `Driven by ${owner}` : where;
}

export function deviceCard(device) {
  const status = outcome();
  const chip = h('span', {class: 'chip'});
  const subtitle = h('p', {class: 'hint subtitle'});
  const plot = rollingPlot();
  const values = valueList();
  const controls = controlsFor(device, status);
  const more = moreControls(device, controls.verbs, status);
  const faults = h('div', {class: 'faults'});
  const clear = () => status.attempt(() => call('POST', path`/devices/${device.id}/clear-fault`));
  const showFaults = redrawn(faults, list => [
    list.map(({code, message, blocking}) =>
      h('p', {'data-tone': blocking ? 'bad' : 'warn'}, h('strong', {}, code), ' ', message)),
    list.length > 0 && button('Clear fault', clear),
  ]);
  // Messages and faults go below the controls, so that the controls never shift under a finger.
  const element = h('article', {class: 'card panel', 'data-device': device.id, 'aria-label': device.id},
    h('header', {}, h('h3', {title: device.id}, device.id), chip),
    subtitle, values.element, plot.element, controls.element, status.element, faults, more.element);

  let drawnFrom = [];

  function update(now) {
    const reading = readingOf(now);
    // Skips needless redrawing, which would delay the keep-alives on this thread.
    const inputs = [now, reading, whyBlocked(), values.plotted()];
    if (inputs.every((input, index) => input === drawnFrom[index])) {
      return;
    }
    drawnFrom = inputs;
    const stale = reading.stale || !state.live;
    const [tone, word] = condition(reading, state.controllers.find(each => each.name === now.controller));
    element.dataset.tone = tone;
    chip.dataset.tone = tone;
    element.classList.toggle('is-stale', stale);
    element.classList.toggle('is-barred', stale || tone === 'bad' || whyBlocked() !== '');
    setText(chip, word);
    setText(subtitle, whose(now));
    values.update(reading);
    plot.update(reading, values.plotted(), stale);
    controls.update?.(reading);
    more.update(reading);
    showFaults(reading.faults);
  }

  return {element, update, dispose: plot.dispose};
}
