// The bar that is always in view: the tabs, the gateway's state and the emergency stop.

import {button, h, setText} from '../core/dom.js';
import {readingOf, watch} from '../core/store.js';
import {trip} from '../drive/estop.js';

function summary(state) {
  if (!state.live) {
    return state.heardAt ? ['stale', 'Stale'] : ['idle', 'Connecting'];
  }
  if (state.estop.latched) {
    return ['latched', 'Latched'];
  }
  const moving = state.devices.filter(each => each.kind !== 'encoder' && readingOf(each).moving);
  return moving.length > 0 ? ['moving', `${moving.length} moving`] : ['live', 'Live'];
}

export function topBar(tabs) {
  const pulse = h('span', {class: 'pulse'});
  // It acts as it is pressed. A click with no pointer event comes from a key or a screen reader.
  const stop = button(
    ['Emergency stop', h('kbd', {}, 'Esc')],
    event => event.detail === 0 && trip(),
    {id: 'estop', 'aria-keyshortcuts': 'Escape', onpointerdown: trip});
  const bar = h('header', {class: 'bar'},
    h('h1', {}, 'Armature'), h('nav', {'aria-label': 'Motors'}, tabs), pulse, stop);
  watch(state => {
    const [mode, text] = summary(state);
    bar.dataset.mode = mode;
    setText(pulse, text);
  });
  return bar;
}
