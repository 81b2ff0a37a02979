// A form for each of a controller's operations.

import {path} from '../core/api.js';
import {h, keyed} from '../core/dom.js';
import {watch} from '../core/store.js';
import {operationQueue} from '../drive/motion.js';
import {openPanel} from '../views/panel.js';
import {actionForm} from './action.js';

function operationForm(controller, operation) {
  const route = path`/controllers/${controller}/operations/${operation.name}`;
  return {element: actionForm(operation, {route, queue: operationQueue(controller)})};
}

export function showOperations(name) {
  openPanel(`Operations of ${name}`, closed => {
    const list = h('div');
    const none = h('p', {class: 'hint'}, `${name} has no operations just now.`);
    const show = keyed(list, JSON.stringify, operation => operationForm(name, operation));
    closed.addEventListener('abort', watch(({controllers}) => {
      const operations = controllers.find(each => each.name === name)?.operations ?? [];
      none.hidden = operations.length > 0;
      show(operations);
    }));
    return [none, list];
  });
}
