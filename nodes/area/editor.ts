import { pickArea } from '../../editor/browser/area-picker';
import { definition } from '../../editor/browser/definition';
import { pickDevice } from '../../editor/browser/device-picker';
import { asText } from '../../editor/browser/dom';
import { validSeconds } from '../../editor/browser/validators';

RED.nodes.registerType(
  'gevi-area',
  definition({
    kind: 'area',
    defaults: {
      area: { value: '' },
      exitDelay: { value: '', check: validSeconds },
      entryDelay: { value: '', check: validSeconds },
      keySwitch: { value: '' },
    },
    describe: (node) => asText(node.area),
    prepare(dialog) {
      pickArea(dialog, 'gevi-alarm');
      pickDevice(dialog, 'keySwitch', 'contact');
    },
  }),
);
