import { definition } from '../../editor/browser/definition';
import { asText } from '../../editor/browser/dom';
import { pickPath, prepareSource, SOURCE_PROPERTIES } from '../../editor/browser/setup-source';
import { numberBetween } from '../../editor/browser/validators';

RED.nodes.registerType(
  'gevi-config-read',
  definition({
    kind: 'config-read',
    needsServer: false,
    defaults: {
      ...SOURCE_PROPERTIES,
      select: { value: '' },
      path: { value: '' },
      backupFolder: { value: '' },
      backupsKept: { value: '', check: numberBetween(2, 10_000) },
      watch: { value: false },
    },
    describe: ({ path }) => asText(path),
    prepare(dialog) {
      prepareSource(dialog);
      pickPath(dialog);
      dialog.watch(['select'], () => {
        const select = dialog.text('select');
        dialog.showRow('path', ['', 'path', 'find'].includes(select));
        for (const row of ['backupFolder', 'backupsKept']) dialog.showRow(row, select === 'backup');
      });
    },
  }),
);
