// Keeps the store up to date, and knows when it is not. Readings and the emergency stop come from
// the event stream alone, and the lists from requests alone, so nothing old overwrites the new.

import {API, get} from './api.js';
import {change, raiseAlarm, state} from './store.js';

/** The gateway pings every second. */
const STALE_MS = 2500;
const REOPEN_MS = 4000;
const TICK_MS = 250;
/** No event tells of counters, owners, safeguards or rejected files. */
const REFRESH_MS = 1000;

let stream = null;
let quietSince = 0;
let driversKnown = false;
let refreshing = false;
let refreshAgain = false;

const handlers = {
  ping() {},
  reading: ({device, reading}) => state.readings.set(device, reading),
  estop: estop => change({estop}),
  state: refresh,
  removed: refresh,
  drivers() {
    driversKnown = false;
    refresh();
  },
  alarm: ({controller, message}) => raiseAlarm(`lost ${controller}`, `Alarm: ${controller}`, message),
};

function open() {
  close();
  quietSince = performance.now();
  driversKnown = false;
  change({connection: state.connection + 1});
  stream = new EventSource(`${API}/events`);
  stream.addEventListener('error', close);
  for (const [name, handle] of Object.entries(handlers)) {
    stream.addEventListener(name, event => {
      quietSince = performance.now();
      change({live: true, heardAt: new Date()});
      handle(JSON.parse(event.data));
    });
  }
}

function close() {
  stream?.close();
  stream = null;
  change({live: false});
}

function tick() {
  const quietMs = performance.now() - quietSince;
  if (state.live && quietMs > STALE_MS) {
    change({live: false});
  }
  if (!document.hidden && quietMs > (stream ? REOPEN_MS : REFRESH_MS)) {
    open();
  }
}

/** Fetches the lists, one request at a time: a browser has few connections, and a stop needs one. */
export async function refresh() {
  refreshAgain = true;
  if (refreshing) {
    return;
  }
  refreshing = true;
  try {
    while (refreshAgain) {
      refreshAgain = false;
      await fetchLists();
    }
  } catch {
    // The stream's silence reports a gateway that is gone, and the next refresh tries again.
    driversKnown = false;
  } finally {
    refreshing = false;
  }
}

async function fetchLists() {
  if (!driversKnown) {
    driversKnown = true;
    change({client: (await get('/me')).client, drivers: await get('/drivers')});
  }
  change({controllers: await get('/controllers'), devices: await get('/devices'), loaded: true});
  const concerns = await get('/safeguards');
  const owedStops = concerns.some(each => each.safeguard === 'stop') ? await get('/stops') : [];
  change({concerns, owedStops, rejections: await get('/rejections'), jars: await get('/jars')});
}

export function connect() {
  // A hidden tab gives its connection back, so that a stop from another tab finds one free.
  document.addEventListener('visibilitychange', () => (document.hidden ? close() : open()));
  addEventListener('offline', close);
  setInterval(tick, TICK_MS);
  setInterval(() => state.live && refresh(), REFRESH_MS);
  open();
  refresh();
}
