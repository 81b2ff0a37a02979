// The main view: the controllers, a card for each device, and what a newcomer sees in their place.

import {button, h, keyed, setText} from '../core/dom.js';
import {count} from '../core/format.js';
import {change, watch} from '../core/store.js';
import {addController} from '../setup/add.js';
import {rejectionList} from '../views/drivers.js';
import {deviceCard} from './card.js';
import {controllerItem} from './controller.js';

function welcome() {
  const step = (title, text) => h('li', {}, h('strong', {}, title), text);
  return h('div', {class: 'welcome panel'},
    h('h2', {}, 'No controllers yet'),
    h('p', {}, 'A controller is a board that drives motors. Wire one to this machine, and then:'),
    h('ol', {},
      step('Choose its type', 'Or upload a driver for it.'),
      step('Pick its port and scan', 'With no board at hand, choose the simulator.'),
      step('Save, and hold to run', 'A motor stops as soon as you let go.')),
    button('Add a controller', () => addController(), {class: 'primary'}));
}

/** A card is made afresh when what it can do changes. */
const shapeOf = ({id, kind, controller, channel, abilities, ranges, units}) =>
  JSON.stringify([id, kind, controller, channel, abilities, ranges, units]);

const KINDS = ['motor', 'stepper', 'servo', 'encoder'];

/** By kind, and within a kind those first that someone has given a name. */
const rank = ({id, kind, controller, channel}) =>
  2 * KINDS.indexOf(kind) + (id === `${controller}.${channel}` ? 1 : 0);

export function devicesView() {
  const controllers = h('ul', {class: 'panel'});
  const cards = h('div', {class: 'cards'});
  const tally = h('p');
  const filter = h('input', {type: 'search', placeholder: 'Filter', 'aria-label': 'Filter the devices'});
  const empty = welcome();
  const board = h('div', {class: 'board'},
    h('section', {class: 'controllers'},
      h('div', {class: 'heading'},
        h('h2', {}, 'Controllers'), button('Add a controller', () => addController(), {class: 'primary'})),
      controllers),
    h('section', {class: 'devices'},
      h('div', {class: 'heading'}, h('h2', {}, 'Devices'), tally, filter),
      cards));
  const showControllers = keyed(controllers, each => each.name, controllerItem);
  const showCards = keyed(cards, shapeOf, device => {
    const card = deviceCard(device);
    const names = `${device.id} ${device.controller} ${device.kind}`.toLowerCase();
    const update = now => {
      card.element.hidden = !names.includes(filter.value.trim().toLowerCase());
      card.update(now);
    };
    return {...card, update};
  });

  function draw(state) {
    empty.hidden = !state.loaded || state.controllers.length > 0;
    board.hidden = state.controllers.length === 0;
    showControllers(state.controllers);
    showCards([...state.devices].sort((one, other) => rank(one) - rank(other)));
    const shown = [...cards.children].filter(card => !card.hidden).length;
    const all = count(state.devices.length, 'device');
    setText(tally, state.devices.length === 0 ? 'None yet: see each controller’s state and settings.'
      : shown < state.devices.length ? `${shown} of ${all}` : all);
  }

  watch(draw);
  filter.addEventListener('input', () => change());
  return h('div', {}, rejectionList(), empty, board);
}
