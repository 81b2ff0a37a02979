// A button that runs a motor only while a pointer, a finger or a key holds it down.

import {h, isShown} from '../core/dom.js';
import {drive} from './motion.js';

/** A touch starts the motor only after this delay, so that a scroll gesture does not. */
const TOUCH_DELAY_MS = 150;
const KEYS = [' ', 'Enter'];

/**
 * `prepare()` is called at each press, and returns the run's `send`, or null to start nothing.
 * `status` is the `outcome()` that shows why a run ended by itself.
 */
export function holdButton({label, name, queue, prepare, status, onAnswer}) {
  const element = h('button', {type: 'button', class: 'hold moves', 'aria-label': name}, label);
  let pressed = false;

  /** Begins a press. It lasts until `isOver` says so of some event; nothing restarts within it. */
  function press(delayMs, events, isOver) {
    pressed = true;
    const listening = new AbortController();
    const run = {held: true, onAnswer, onEnd, wanted: () => isShown(element)};
    const timer = delayMs > 0 ? setTimeout(begin, delayMs) : begin();

    function begin() {
      status.say('');
      run.send = prepare();
      if (run.send) {
        element.classList.add('is-held');
        drive(queue, run);
      }
    }

    function onEnd(error) {
      element.classList.remove('is-held');
      if (error) {
        status.fail(error);
      }
    }

    function letGo() {
      pressed = false;
      listening.abort();
      clearTimeout(timer);
      if (queue.run === run) {
        queue.halt();
      }
    }

    const options = {capture: true, signal: listening.signal};
    events.forEach(type => addEventListener(type, event => isOver(event) && letGo(), options));
    addEventListener('blur', letGo, {signal: listening.signal});
    document.addEventListener('visibilitychange', letGo, options);
  }

  element.addEventListener('pointerdown', down => {
    if (down.button !== 0 || pressed) {
      return;
    }
    element.setPointerCapture(down.pointerId);
    // With a second mouse button down, letting go of the first is only a move.
    press(
      down.pointerType === 'touch' ? TOUCH_DELAY_MS : 0,
      ['pointerup', 'pointercancel', 'lostpointercapture', 'pointermove'],
      event => event.pointerId === down.pointerId
        && (event.type !== 'pointermove' || (event.buttons & 1) === 0));
  });
  element.addEventListener('keydown', down => {
    if (!KEYS.includes(down.key)) {
      return;
    }
    down.preventDefault();
    if (!down.repeat && !pressed) {
      // Any other key ends it too, since some keep the browser from reporting the release.
      press(0, ['keyup', 'keydown', 'focusout'], event => !(event.repeat && event.key === down.key));
    }
  });
  // A menu would swallow the release.
  element.addEventListener('contextmenu', event => event.preventDefault());
  return element;
}
