// The installed drivers, the files that are not in use, and the upload of a jar.

import {get, path, slowCall} from '../core/api.js';
import {button, h, outcome, redrawn, table} from '../core/dom.js';
import {refresh} from '../core/updates.js';
import {count} from '../core/format.js';
import {watch} from '../core/store.js';
import {addController} from '../setup/add.js';
import {jarList, uploadResult} from './jars.js';

const MAX_UPLOAD_BYTES = 16 * 1024 * 1024;

/** The files in deploy/ that the gateway cannot use, each with the cause and the remedy. */
export function rejectionList() {
  const element = h('div', {class: 'rejections', role: 'status'});
  const show = redrawn(element, rejections => rejections.length > 0 && [
    h('strong', {}, `${count(rejections.length, 'file')} in deploy/ not in use`),
    rejections.map(({file, message}) => h('p', {}, h('code', {}, file), ' ', message)),
  ]);
  watch(state => show(state.rejections));
  return element;
}

function uploadForm() {
  const status = outcome();
  const picker = h('input', {type: 'file', accept: '.jar', required: true, 'aria-label': 'Driver jar'});
  const submit = h('button', {class: 'primary'}, 'Upload');

  async function upload() {
    const [file] = picker.files;
    // The gateway would hang up in mid-upload, and a browser then hides its answer.
    if (file.size > MAX_UPLOAD_BYTES) {
      throw new Error(`${file.name} is larger than 16 MiB. Copy it into the gateway’s deploy/ folder.`);
    }
    status.say(`Uploading and starting ${file.name}…`);
    await slowCall('PUT', path`/deploy/${file.name}`, file);
    const jar = (await get('/jars')).find(each => each.file === file.name);
    status.say(...uploadResult(jar ?? {file: file.name, state: 'removed', message: ''}));
    picker.value = '';
    refresh();
  }

  async function onsubmit(event) {
    event.preventDefault();
    submit.disabled = true;
    await status.attempt(upload);
    submit.disabled = false;
  }

  return h('form', {class: 'panel upload', onsubmit},
    h('h3', {}, 'Upload a driver'),
    h('p', {class: 'hint'}, 'A jar runs inside the gateway with all its rights, so upload only what you trust. '
      + 'Replacing a driver stops its motors.'),
    h('div', {class: 'line'}, picker, submit),
    status.element);
}

export function driversView() {
  const body = h('tbody');
  const show = redrawn(body, drivers => drivers.map(({title, type, version, link}) =>
    h('tr', {'data-driver': type},
      [title, h('code', {}, type), version, link === 'gpio' ? 'GPIO' : link].map(cell => h('td', {}, cell)),
      h('td', {}, button('Add', () => addController(type), {'aria-label': `Add a ${title}`})))));
  watch(state => show(state.drivers.map(({title, type, version, link}) => ({title, type, version, link}))));
  return h('section', {class: 'drivers'},
    h('div', {class: 'heading'}, h('h2', {}, 'Drivers'), h('p', {}, 'One for each type of board.')),
    rejectionList(),
    h('div', {class: 'panel'}, table(['Board', 'Type', 'Version', 'Link', ''], body)),
    jarList(),
    uploadForm());
}
