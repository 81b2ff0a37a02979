// A form for an operation or a verb, drawn from its description.

import {call, slowCall} from '../core/api.js';
import {fill, h, outcome} from '../core/dom.js';
import {words} from '../core/format.js';
import {holdButton} from '../drive/hold.js';
import {drive} from '../drive/motion.js';
import {argumentsOf, field, resultList} from './fields.js';

const WARNINGS = {powers: 'switches power', moves: 'moves', runs: 'runs a motor'};

/** `encode(arguments)` turns the texts that were typed into the request's body. */
export function actionForm(description, {route, queue, encode = typed => typed}) {
  const {name, effect} = description;
  const fields = description.arguments.map(field);
  const body = () => encode(argumentsOf(fields));
  const status = outcome();
  const results = h('div');
  const form = h('form', {onsubmit});

  function onAnswer(values) {
    fill(results, resultList(description.results, values ?? {}));
    if (effect !== 'runs') {
      status.say(effect === 'moves' ? 'Sent.' : 'Done.', 'good');
    }
  }

  function prepare() {
    const given = body();
    return form.reportValidity() ? lifetime => call('POST', route, {...given, ...lifetime}) : null;
  }

  function onsubmit(event) {
    event.preventDefault();
    fill(results);
    status.say('');
    if (effect === 'moves') {
      drive(queue, {held: false, send: prepare(), onAnswer, onEnd: error => error && status.fail(error)});
    } else if (effect === 'stops') {
      queue.halt(name);
    } else if (effect !== 'runs') {
      status.attempt(async () => onAnswer(await slowCall('POST', route, body())));
    }
  }

  fill(form,
    h('p', {class: 'hint'}, description.description),
    h('div', {class: 'fields'}, fields.map(each => each.element)),
    effect === 'runs'
      ? holdButton({label: 'Hold to run', queue, prepare, status, onAnswer})
      : h('button', {class: 'primary'}, 'Run'),
    status.element, results);
  const warning = effect !== 'none' && h('span', {class: 'chip', 'data-tone': 'warn'}, WARNINGS[effect] ?? effect);
  return h('details', {class: 'group', 'data-operation': name}, h('summary', {}, words(name), warning), form);
}
