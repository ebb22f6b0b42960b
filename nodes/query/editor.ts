import { definition } from '../../editor/browser/definition';
import { pickDevice } from '../../editor/browser/device-picker';
import { asText } from '../../editor/browser/dom';

RED.nodes.registerType(
  'gevi-query',
  definition({
    kind: 'query',
    defaults: { select: { value: 'cameras' }, camera: { value: '' }, format: { value: '' }, language: { value: '' } },
    describe: (node) => asText(node.select) && node._(`node.views.${asText(node.select)}`),
    prepare(dialog) {
      pickDevice(dialog, 'camera', 'camera');
      // A camera that is not used stays in sight, since the deploy warns of it.
      dialog.watch(['select'], () =>
        dialog.showRow(
          'camera',
          ['stream', 'events', 'recordings', 'journal'].includes(dialog.text('select')) || dialog.text('camera') !== '',
        ),
      );
      for (const name of ['format', 'language'])
        dialog.watch(['select'], () =>
          dialog.showRow(name, dialog.text('select') === 'report' || dialog.text(name) !== ''),
        );
    },
  }),
);
