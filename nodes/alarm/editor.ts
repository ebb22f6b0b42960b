import { pickArea } from '../../editor/browser/area-picker';
import { definition } from '../../editor/browser/definition';
import { pickDevice } from '../../editor/browser/device-picker';
import { asText } from '../../editor/browser/dom';
import { numberBetween, timeBetween, validSeconds } from '../../editor/browser/validators';
import { editActions, editTriggers } from './editor-lists';

const TRIGGERS = ['startOn', 'acknowledgeOn', 'stopOn'];
const ACTIONS = ['startActions', 'acknowledgeActions', 'escalateActions', 'stopActions'];
/** A folded part starts open if one of these is set. */
const FOLDED = [
  ...[...TRIGGERS, ...ACTIONS, 'eventType', 'maxAge', 'area', 'delay', 'debounce', 'chatterLimit', 'stopAfter'],
  ...['latch', 'retrigger', 'instruction', 'escalateAfter', 'outputContacts', 'hold'],
];

RED.nodes.registerType(
  'gevi-alarm',
  definition({
    kind: 'alarm',
    defaults: {
      priority: { value: 'medium' },
      cameras: { value: '' },
      monitors: { value: '' },
      pool: { value: false },
      contacts: { value: '' },
      perTopic: { value: false },
      invert: { value: false },
      ...Object.fromEntries([...TRIGGERS, ...ACTIONS].map((name) => [name, { value: [] }])),
      eventType: { value: '' },
      foreignKey: { value: '' },
      eventServer: { value: '', type: 'gevi-server', required: false },
      stopAfter: { value: '', check: validSeconds },
      escalateAfter: { value: '', check: validSeconds },
      retrigger: { value: false },
      catchUp: { value: true },
      keepManual: { value: true },
      maxAge: { value: '', check: validSeconds },
      area: { value: '' },
      delay: { value: '', check: validSeconds },
      debounce: { value: '', check: timeBetween(0, 3_600_000, 'ms') },
      chatterLimit: { value: '', check: numberBetween(0, Infinity) },
      latch: { value: false },
      hold: { value: false },
      instruction: { value: '' },
      // Node-RED takes a property named `outputs` for the number of ports.
      outputContacts: { value: '' },
      outputsUntil: { value: 'stop' },
    },
    prepare(dialog) {
      pickDevice(dialog, 'cameras', 'camera', true);
      pickDevice(dialog, 'monitors', 'monitor', true);
      pickDevice(dialog, 'contacts', 'contact', true);
      for (const name of TRIGGERS) editTriggers(dialog, name);
      for (const name of ACTIONS) editActions(dialog, name);
      pickDevice(dialog, 'outputContacts', 'contact', true);
      pickArea(dialog, 'gevi-area', dialog.node._('node.noAreas'));
      dialog.watch(['outputContacts'], () => dialog.showRow('outputsUntil', dialog.text('outputContacts') !== ''));
      for (const name of FOLDED.filter((property) => !['', 'false'].includes(asText(dialog.node[property]))))
        $(`#gevi-${name}, #node-input-${name}`).closest('details').prop('open', true);
    },
  }),
);
