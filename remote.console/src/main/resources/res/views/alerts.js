// The warnings and alarms. They are docked at the foot of the window, so that no button moves under a
// finger when it appears, and so that Reset is far from the emergency stop.

import {call, path} from '../core/api.js';
import {button, h, keyed, outcome} from '../core/dom.js';
import {clock} from '../core/format.js';
import {change, dropAlarm, readingOf, watch} from '../core/store.js';
import {reset} from '../drive/estop.js';

/** A stream takes a moment to open, as the page loads or comes back into view. */
const GRACE_MS = 1500;
/** The notices of what is only unproven that a person has put away. */
const dismissed = new Set();

function* alertsOf(state, patient) {
  for (const [key, alarm] of state.alarms) {
    yield {kind: 'alarm', key, ...alarm};
  }
  if (!state.live && !patient) {
    const since = state.heardAt ? `Nothing heard since ${clock(state.heardAt)}. ` : '';
    const text = `${since}Motors may be running, and a stop from here may not arrive. Reconnecting.`;
    yield {kind: 'stale', title: 'Stale data: no contact with the gateway', text};
  }
  if (state.estop.latched) {
    const text = `${state.estop.reason} (${[state.estop.by, clock(state.estop.since)].filter(Boolean).join(', ')}). Resetting starts nothing.`;
    yield {kind: 'latched', title: 'Emergency stop latched', text};
  }
  const actuators = state.devices.filter(device => device.kind !== 'encoder');
  const unstopped = actuators.filter(device => readingOf(device).stopUnconfirmed);
  if (unstopped.length > 0) {
    const title = `Stop not confirmed: ${unstopped.map(device => device.id).join(', ')}`;
    const text = 'The shaft may still be turning. The gateway keeps trying; cut the power if in doubt.';
    yield {kind: 'unconfirmed', title, text};
  }
  for (const {controller, port, message} of state.owedStops) {
    const text = `Its board on ${port} may be running. ${message}`;
    yield {kind: 'owed', key: controller, title: `A stop is owed to ${controller}`, text};
  }
  for (const device of actuators) {
    for (const fault of readingOf(device).faults.filter(each => each.blocking)) {
      yield {kind: 'fault', title: `Fault on ${device.id}: ${fault.code}`, text: fault.message};
    }
  }
  for (const {safeguard, failing, message} of state.concerns.filter(each => each.safeguard !== 'stop')) {
    const key = `${safeguard} ${message}`;
    if (!dismissed.has(key)) {
      yield {kind: 'safeguard', key, title: `${failing ? 'Safeguard not working' : 'Unproven'}: ${safeguard}`, text: message, failing};
    }
  }
}

async function waive(controller) {
  if (confirm(`Nothing will stop ${controller} any more. Is its board gone for good, or without power?`)) {
    await call('DELETE', path`/stops/${controller}`);
  }
}

function banner({kind, key, title, text, failing}) {
  const status = outcome();
  const element = h('div', {class: 'alert', role: 'alert', 'data-kind': kind},
    h('div', {}, h('strong', {}, title), ' ', h('span', {}, text), status.element),
    kind === 'latched' && button('Reset', () => status.attempt(reset)),
    kind === 'owed' && button('Waive', () => status.attempt(() => waive(key))),
    failing === false && button('Dismiss', () => dismissed.add(key) && change()),
    kind === 'alarm' && button('Dismiss', () => dropAlarm(key)));
  return {element};
}

export function alertDock() {
  const dock = h('div', {class: 'alerts'});
  const show = keyed(dock, JSON.stringify, banner);
  const title = document.title;
  let patient;
  const bePatient = () => {
    patient = true;
    setTimeout(() => {
      patient = document.hidden;
      change();
    }, GRACE_MS);
  };
  bePatient();
  document.addEventListener('visibilitychange', bePatient);
  watch(state => {
    const alerts = [...alertsOf(state, patient)];
    show(alerts);
    const wanted = alerts.length > 0 && !document.hidden ? `⚠ ${alerts[0].title}` : title;
    if (document.title !== wanted) {
      document.title = wanted;
    }
  });
  new ResizeObserver(() => {
    document.documentElement.style.setProperty('--dock', `${dock.offsetHeight}px`);
  }).observe(dock);
  return dock;
}
