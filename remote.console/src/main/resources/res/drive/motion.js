// All motion that this page starts. It is sent once with a short time-out, and then only kept
// alive. A keep-alive starts nothing, so the page never restarts what someone else has stopped.

import {call, get, path, sleep} from '../core/api.js';
import {dropAlarm, raiseAlarm, state, watch} from '../core/store.js';

const TIMEOUT_MS = 750;
const BEAT_MS = TIMEOUT_MS / 5;
const ENDED = 'Stopped from elsewhere, at a limit or by a time-out. Let go, and press again.';

/**
 * Orders the requests for one device, or for one controller's operations. Requests travel on
 * several connections and can pass each other, so a start waits for the answers to all before it,
 * and a stop that may have passed a start is sent again.
 *
 * A run is `{send(lifetime), held, wanted?(), onAnswer?(result), onEnd(error?)}`.
 */
class RequestQueue {
  #subject;
  #findDevices;
  #devices = [];
  #run = null;
  #starting = null;
  #answered = Promise.resolve();

  /** `findDevices()` resolves to the ids of the devices that this queue has set going. */
  constructor(subject, findDevices) {
    this.#subject = subject;
    this.#findDevices = findDevices;
  }

  get run() {
    return this.#run;
  }

  /** Starts a run in place of the last. */
  start(run) {
    this.#end();
    this.#run = run;
    this.#answered = this.#answered.then(() => this.#run === run && this.#send(run));
  }

  /** Ends the run, if there is one, and sends `stop` or `release` at once. */
  halt(verb = 'stop', error = undefined) {
    this.#end(error);
    const again = this.#starting?.then(() => this.#sendStop(verb, []));
    this.#answered = Promise.all([this.#answered, this.#sendStop(verb, this.#devices), again]);
  }

  #end(error) {
    const run = this.#run;
    this.#run = null;
    run?.onEnd(error);
  }

  async #send(run) {
    this.#devices = [];
    this.#starting = run.send({timeoutMs: TIMEOUT_MS}).then(
      result => run.onAnswer?.(result),
      error => this.#failed(run, error));
    this.#keepAlive(run);
    await this.#starting;
    this.#starting = null;
  }

  /** A refusal started nothing. After any other failure the shaft may be turning. */
  #failed(run, error) {
    if (this.#run !== run) {
      return;
    }
    if (error.status >= 400 && error.status < 500) {
      this.#end(error);
    } else {
      this.halt('stop', error);
    }
  }

  async #keepAlive(run) {
    let beat = sleep(BEAT_MS);
    for (await beat; this.#run === run; await beat) {
      beat = sleep(BEAT_MS);
      if (run.wanted?.() === false) {
        this.halt();
        return;
      }
      // Until the start is answered, a keep-alive may arrive before it and find nothing.
      const started = this.#starting === null;
      try {
        if (!(await this.#renew(run)) && started && this.#run === run) {
          this.#end(run.held ? new Error(ENDED) : undefined);
        }
      } catch (error) {
        this.#failed(run, error);
      }
    }
  }

  /** Returns whether any of the motion goes on. */
  async #renew(run) {
    if (this.#devices.length === 0) {
      this.#devices = await this.#findDevices();
    }
    return this.#run === run && (await Promise.all(this.#devices.map(id => this.#renewOne(id)))).includes(true);
  }

  async #renewOne(id) {
    try {
      await call('POST', path`/devices/${id}/keepalive`, undefined, {patienceMs: 2 * TIMEOUT_MS});
      return true;
    } catch (error) {
      if (error.status !== 409) {
        throw error;
      }
      this.#devices = this.#devices.filter(other => other !== id);
      return false;
    }
  }

  async #sendStop(verb, known) {
    const key = `stop ${this.#subject}`;
    try {
      const ids = known.length > 0 ? known : await this.#findDevices();
      await Promise.all(
        ids.map(id => call('POST', path`/devices/${id}/${verb}`, undefined, {outlive: true})));
      dropAlarm(key);
    } catch (error) {
      // A device that is gone was stopped as it went.
      if (error.status !== 404) {
        raiseAlarm(key, `The ${verb} of ${this.#subject} was not confirmed`, error.message);
      }
    }
  }
}

const queues = new Map();

function queue(key, subject, findDevices) {
  if (!queues.has(key)) {
    queues.set(key, new RequestQueue(subject, findDevices));
  }
  return queues.get(key);
}

export function deviceQueue(id) {
  return queue(`device ${id}`, id, async () => [id]);
}

/** An operation does not say which devices it moves, but they then have this tab as their owner. */
export function operationQueue(controller) {
  const isOurs = device =>
    device.controller === controller && device.kind !== 'encoder' && device.owner === state.client;
  return queue(`controller ${controller}`, controller,
    async () => (await get('/devices')).filter(isOurs).map(device => device.id));
}

/** Why this page may start no motion just now, or ''. */
export function whyBlocked() {
  if (!state.live) {
    return 'There is no live data from the gateway, so nothing starts.';
  }
  return state.estop.latched ? 'The emergency stop is latched. Reset it first.' : '';
}

/** Starts a run, unless something forbids it. */
export function drive(on, run) {
  const why = whyBlocked();
  if (why) {
    run.onEnd(new Error(why));
  } else {
    on.start(run);
  }
}

export function haltRuns(which = () => true) {
  queues.forEach(each => each.run && which(each.run) && each.halt());
}

/** A key that is held down would press its button, or send its form, again after a stop. */
function ignoreRepeat(event) {
  if (event.repeat && event.key !== 'Tab' && (event.key === 'Enter' || event.target.matches('.moves'))) {
    event.preventDefault();
  }
}

/** Stops this page's motion when nobody can be watching it. */
export function guardMotion() {
  addEventListener('keydown', ignoreRepeat, {capture: true});
  addEventListener('blur', () => haltRuns(run => run.held));
  addEventListener('pagehide', () => haltRuns());
  document.addEventListener('visibilitychange', () => document.hidden && haltRuns());
  watch(() => whyBlocked() && haltRuns());
}
