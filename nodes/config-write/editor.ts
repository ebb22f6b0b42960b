import { definition } from '../../editor/browser/definition';
import { prepareSource, SOURCE_PROPERTIES } from '../../editor/browser/setup-source';

RED.nodes.registerType(
  'gevi-config-write',
  definition({
    kind: 'config-write',
    needsServer: false,
    defaults: { ...SOURCE_PROPERTIES, edits: { value: '' }, dryRun: { value: false } },
    prepare: prepareSource,
  }),
);
