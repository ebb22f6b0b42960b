import { definition } from '../../editor/browser/definition';
import { pickDevice } from '../../editor/browser/device-picker';
import { asText } from '../../editor/browser/dom';
import { numberBetween, timeBetween } from '../../editor/browser/validators';

const seconds = { value: '', check: timeBetween(0, 3600, 's') };

RED.nodes.registerType(
  'gevi-picture',
  definition({
    kind: 'picture',
    defaults: {
      command: { value: 'picture' },
      camera: { value: '' },
      before: seconds,
      after: seconds,
      folder: { value: '' },
      keepDays: { value: '', check: timeBetween(0, Infinity, 'd') },
      keepMegabytes: { value: '', check: numberBetween(0, Infinity) },
      passOn: { value: false },
    },
    describe: (node) => `${node._(node.command === 'clip' ? 'node.clip' : 'node.label')} ${asText(node.camera)}`.trim(),
    prepare(dialog) {
      pickDevice(dialog, 'camera', 'camera');
      dialog.watch(['command'], () => {
        const command = dialog.text('command') === 'clip' ? 'clip' : 'picture';
        dialog.showRow('after', command === 'clip');
        for (const name of ['before', 'after', 'folder'])
          dialog
            .input(name)
            .attr('placeholder', dialog.node._(`node.hints.${command}.${name === 'folder' ? name : 'seconds'}`));
      });
    },
  }),
);
