// Puts the page together.

import {h} from './core/dom.js';
import {connect} from './core/updates.js';
import {change, watch} from './core/store.js';
import {devicesView} from './devices/overview.js';
import {armEmergencyKey} from './drive/estop.js';
import {guardMotion} from './drive/motion.js';
import {alertDock} from './views/alerts.js';
import {topBar} from './views/bar.js';
import {driversView} from './views/drivers.js';
import {recordView, traceView} from './views/logs.js';
import {closePanel, sheet} from './views/panel.js';

function start() {
  const views = {
    devices: {title: 'Devices', element: devicesView()},
    record: {title: 'Record', element: recordView()},
    trace: {title: 'Trace', element: traceView()},
    drivers: {title: 'Drivers', element: driversView()},
  };
  const tabs = Object.entries(views).map(([name, view]) => h('a', {href: `#${name}`}, view.title));
  const show = () => {
    const asked = location.hash.slice(1).split('/')[0];
    const current = Object.hasOwn(views, asked) ? asked : 'devices';
    Object.entries(views).forEach(([name, view], index) => {
      view.element.hidden = name !== current;
      tabs[index].setAttribute('aria-current', name === current ? 'page' : 'false');
    });
  };
  addEventListener('hashchange', () => {
    closePanel();
    show();
    change();
    scrollTo(0, 0);
  });
  show();

  const root = document.getElementById('motors');
  const main = h('main', {}, Object.values(views).map(view => view.element));
  root.replaceChildren(topBar(tabs), alertDock(), main, sheet);
  watch(state => root.classList.toggle('is-stale', !state.live));
  document.body.classList.remove('ui-widget');
  document.documentElement.lang = 'en';
  connect();
}

armEmergencyKey();
guardMotion();
// The console restyles every button that it finds when its own scripts are ready. Ours come after.
jQuery(start);
