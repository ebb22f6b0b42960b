import { DEVICE_OF_STATE, type StateKind } from '../../src/actions/device-kinds';
import { pickFrom } from '../../editor/browser/completions';
import { definition } from '../../editor/browser/definition';
import { deviceSearch } from '../../editor/browser/device-picker';
import { asText } from '../../editor/browser/dom';
import { timeBetween } from '../../editor/browser/validators';

RED.nodes.registerType(
  'gevi-state',
  definition({
    kind: 'state',
    defaults: {
      kind: { value: 'contact' },
      devices: { value: '' },
      offAfter: { value: '', check: timeBetween(0.001, 604_800, 's') },
      debounce: { value: '', check: timeBetween(0, 3_600_000, 'ms') },
    },
    describe: (node) =>
      [
        node._(`node.kinds.${asText(node.kind) || 'contact'}`),
        ['link', 'alarms', 'areas'].includes(asText(node.kind)) ? '' : asText(node.devices),
      ]
        .filter(Boolean)
        .join(': '),
    prepare(dialog) {
      const device = (): (typeof DEVICE_OF_STATE)[StateKind] => DEVICE_OF_STATE[dialog.text('kind') as StateKind];
      pickFrom(dialog.input('devices'), deviceSearch(dialog.server, device, { isList: true }));
      dialog.watch(['kind'], () => {
        // A value that is not used stays in sight, since the deploy warns of it.
        dialog.showRow('devices', device() !== undefined || dialog.text('devices') !== '');
        dialog.showRow('offAfter', dialog.text('kind') === 'motion' || dialog.text('offAfter') !== '');
        const isOnOrOff = !['monitor', 'alarms', 'areas'].includes(dialog.text('kind'));
        dialog.showRow('debounce', isOnOrOff || dialog.text('debounce') !== '');
      });
    },
  }),
);
