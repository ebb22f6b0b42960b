import { definition } from '../../editor/browser/definition';
import { pickDevice } from '../../editor/browser/device-picker';
import { asText } from '../../editor/browser/dom';
import { timeBetween } from '../../editor/browser/validators';

RED.nodes.registerType(
  'gevi-contact',
  definition({
    kind: 'contact',
    defaults: { contact: { value: '' }, pulse: { value: '', check: timeBetween(0, 3_600_000, 'ms') } },
    describe: (node) => asText(node.contact) && `${node._('node.label')} ${asText(node.contact)}`,
    prepare: (dialog) => pickDevice(dialog, 'contact', 'contact'),
  }),
);
