// A device's live values. Pressing one chooses it for the plot.

import {button, h, keyed, setText} from '../core/dom.js';
import {measure, QUANTITIES, words} from '../core/format.js';
import {change} from '../core/store.js';

const ROOM = 4;
const QUALITIES = {
  measured: {note: '', help: 'Measured by the board.'},
  commanded: {note: ' (set)', help: 'As commanded: the board does not measure it.'},
  inexact: {note: ' (≈)', help: 'Inexact: estimated, or in doubt.'},
};

export function valueList() {
  const element = h('div', {class: 'values'});
  let chosen = null;
  let known = [];
  const plotted = () => (known.includes(chosen) ? chosen : known[0]);

  const show = keyed(element, value => value.name, ({name}) => {
    const [label, number, unit] = [h('small'), h('b'), h('span')];
    const choose = () => {
      chosen = name;
      change();
    };
    const item = button([label, number, unit], choose, {'data-quantity': name});
    const update = ({reading}) => {
      const shown = measure(reading[name], reading.units[name]);
      const quality = QUALITIES[reading.quality[name]] ?? QUALITIES.inexact;
      setText(label, (QUANTITIES[name] ?? words(name)) + quality.note);
      setText(number, shown.number);
      setText(unit, shown.unit);
      item.title = `${quality.help} Press to plot it.`;
      item.setAttribute('aria-pressed', name === plotted());
    };
    return {element: item, update};
  });

  function update(reading) {
    known = Object.keys({...QUANTITIES, ...reading.units}).filter(name => name in reading);
    // If there are too many values to fit, the velocity is left out in favour of the rpm.
    if (known.length > ROOM && known.includes('rpm')) {
      known = known.filter(name => name !== 'velocity');
    }
    show(known.map(name => ({name, reading})));
  }

  return {element, update, plotted};
}
