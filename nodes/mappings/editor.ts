import { definition } from '../../editor/browser/definition';
import { validMilliseconds, validSeconds } from '../../editor/browser/validators';

RED.nodes.registerType(
  'gevi-mappings',
  definition({
    kind: 'mappings',
    defaults: {
      mode: { value: 'mirror' },
      mirrorWindow: { value: '', check: validMilliseconds },
      maxAge: { value: '', check: validSeconds },
    },
    describe: (node) => node._(node.mode === 'run' ? 'node.running' : 'node.mirroring'),
    prepare(dialog) {
      dialog.watch(['mode'], () => {
        dialog.showRow('mirrorWindow', dialog.text('mode') === 'mirror');
        $('#gevi-twice').toggle(dialog.text('mode') === 'run');
      });
    },
  }),
);
