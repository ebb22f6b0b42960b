import { definition } from '../common/editor/definition';
import { prepareSource, SOURCE_PROPERTIES } from '../common/editor/setup-source';

RED.nodes.registerType(
  'gevi-config-write',
  definition({
    kind: 'config-write',
    needsServer: false,
    defaults: { ...SOURCE_PROPERTIES, dryRun: { value: false } },
    prepare: prepareSource,
  }),
);
