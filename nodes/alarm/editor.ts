import { definition } from '../../editor/browser/definition';
import { pickDevice } from '../../editor/browser/device-picker';
import { asText } from '../../editor/browser/dom';
import { validSeconds } from '../../editor/browser/validators';
import { editActions, editTriggers } from './editor-lists';

const TRIGGERS = ['startOn', 'acknowledgeOn', 'stopOn'];
const ACTIONS = ['startActions', 'acknowledgeActions', 'escalateActions', 'stopActions'];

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
      stopAfter: { value: '', validate: validSeconds },
      escalateAfter: { value: '', validate: validSeconds },
      retrigger: { value: false },
      catchUp: { value: true },
      keepManual: { value: true },
      maxAge: { value: '', validate: validSeconds },
    },
    prepare(dialog) {
      pickDevice(dialog, 'cameras', 'camera', true);
      pickDevice(dialog, 'monitors', 'monitor', true);
      pickDevice(dialog, 'contacts', 'contact', true);
      for (const name of TRIGGERS) editTriggers(dialog, name);
      for (const name of ACTIONS) editActions(dialog, name);
      // A part that is in use starts unfolded.
      for (const name of [...TRIGGERS, ...ACTIONS, 'eventType'].filter(
        (property) => asText(dialog.node[property]) !== '',
      )) {
        $(`#gevi-${name}, #node-input-${name}`).closest('details').prop('open', true);
      }
    },
  }),
);
