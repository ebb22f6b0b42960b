import { definition } from '../common/editor/definition';
import { asText } from '../common/editor/dom';
import { pickPath, prepareSource, SOURCE_PROPERTIES } from '../common/editor/setup-source';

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
