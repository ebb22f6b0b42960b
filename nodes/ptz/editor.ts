import { DIRECTIONS } from '../../src/actions/ptz-commands';
import { pickFrom } from '../../editor/browser/completions';
import { definition } from '../../editor/browser/definition';
import { pickDevice, presetSearch } from '../../editor/browser/device-picker';
import { asText } from '../../editor/browser/dom';
import { numberBetween, validMilliseconds } from '../../editor/browser/validators';

RED.nodes.registerType(
  'gevi-ptz',
  definition({
    kind: 'ptz',
    defaults: {
      camera: { value: '' },
      command: {
        value: '',
        check: (command, node) =>
          asText(command) === '' && asText(node.preset).trim() !== '' ? node._('node.presetNeedsCommand') : undefined,
      },
      preset: { value: '' },
      speed: { value: '', check: numberBetween(1, 100) },
      duration: { value: '', check: validMilliseconds },
      maxMove: { value: '', check: validMilliseconds },
    },
    describe: (node) =>
      [asText(node.camera), asText(node.command) && node._(`node.commands.${asText(node.command)}`)]
        .filter(Boolean)
        .join(': '),
    prepare(dialog) {
      pickDevice(dialog, 'camera', 'camera');
      pickFrom(dialog.input('preset'), presetSearch(dialog.server, dialog.input('camera')));
      dialog.watch(['command'], () => {
        const command = dialog.text('command');
        const moves = command === '' || command === 'move' || command in DIRECTIONS;
        dialog.showRow('preset', command === '' || command.endsWith('_preset'));
        dialog.showRow('speed', moves && command !== 'move');
        for (const name of ['duration', 'maxMove']) dialog.showRow(name, moves);
      });
    },
  }),
);
