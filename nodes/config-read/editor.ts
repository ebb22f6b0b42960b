import { definition } from '../../editor/browser/definition';
import { asText } from '../../editor/browser/dom';
import { pickPath, prepareSource, SOURCE_PROPERTIES } from '../../editor/browser/setup-source';

RED.nodes.registerType(
  'gevi-config-read',
  definition({
    kind: 'config-read',
    needsServer: false,
    defaults: { ...SOURCE_PROPERTIES, select: { value: '' }, path: { value: '' }, watch: { value: false } },
    describe: ({ path }) => asText(path),
    prepare(dialog) {
      prepareSource(dialog);
      pickPath(dialog);
      dialog.watch(['select'], () => dialog.showRow('path', ['', 'path', 'find'].includes(dialog.text('select'))));
    },
  }),
);
