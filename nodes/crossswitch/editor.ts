import { definition } from '../../editor/browser/definition';
import { pickDevice } from '../../editor/browser/device-picker';
import { asText } from '../../editor/browser/dom';

RED.nodes.registerType(
  'gevi-crossswitch',
  definition({
    kind: 'crossswitch',
    defaults: {
      command: { value: '' },
      camera: { value: '' },
      from: { value: '' },
      monitor: { value: '' },
      mode: { value: undefined },
    },
    describe({ command, camera, from, monitor }) {
      const source = command === 'clear' ? '–' : asText(command === 'copy' ? from : camera);
      return source && asText(monitor) && `${source} → ${asText(monitor)}`;
    },
    prepare(dialog) {
      pickDevice(dialog, 'camera', 'camera');
      pickDevice(dialog, 'from', 'monitor');
      pickDevice(dialog, 'monitor', 'monitor');
      dialog.watch(['command'], () => {
        dialog.showRow('camera', ['', 'switch'].includes(dialog.text('command')));
        dialog.showRow('from', dialog.text('command') === 'copy');
      });
    },
  }),
);
