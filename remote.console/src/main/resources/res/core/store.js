// What the page knows of the gateway. updates.js writes it; the views watch it.

export const state = {
  /** Whether the event stream is flowing. If not, all the rest may be out of date. */
  live: false,
  /** When the stream was last heard, or null if it never was. */
  heardAt: null,
  /** Whether the lists below have been fetched. */
  loaded: false,
  /** Counts the streams, each of which may come from a gateway that has started afresh. */
  connection: 0,
  /** This tab's name as an owner of motion. */
  client: '',
  estop: {latched: false, reason: ''},
  controllers: [],
  devices: [],
  drivers: [],
  rejections: [],
  jars: [],
  /** What is wrong with the safeguards, and the boards that are owed a stop. */
  concerns: [],
  owedStops: [],
  /** The newest reading of each device, by id. */
  readings: new Map(),
  /** `{title, text}` by key. Each stays until a person dismisses it. */
  alarms: new Map(),
};

const REDRAW_MS = 60;
const watchers = new Set();
let pending = false;

/** Calls `watcher(state)` now and after changes. Returns the function that ends that. */
export function watch(watcher) {
  watchers.add(watcher);
  watcher(state);
  return () => watchers.delete(watcher);
}

export function change(fields = {}) {
  Object.assign(state, fields);
  if (pending) {
    return;
  }
  pending = true;
  setTimeout(() => {
    pending = false;
    for (const watcher of watchers) {
      // One view's failure must not freeze the others on what they last showed.
      try {
        watcher(state);
      } catch (error) {
        reportError(error);
      }
    }
  }, REDRAW_MS);
}

export function readingOf(device) {
  return state.readings.get(device.id) ?? device.reading;
}

export function raiseAlarm(key, title, text) {
  state.alarms.set(key, {title, text});
  change();
}

export function dropAlarm(key) {
  state.alarms.delete(key);
  change();
}
