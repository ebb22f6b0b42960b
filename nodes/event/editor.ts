import { EVENT_TYPES } from '../../src/actions/event-types';
import { definition } from '../../editor/browser/definition';
import { pickDevice } from '../../editor/browser/device-picker';
import { asText, checkbox } from '../../editor/browser/dom';
import type { EditorNode } from '../../editor/browser/red';
import { validSeconds } from '../../editor/browser/validators';

const typesOf = ({ types }: EditorNode): string[] =>
  EVENT_TYPES.filter((type) => asText(types).toLowerCase().includes(type));

RED.nodes.registerType(
  'gevi-event',
  definition({
    kind: 'event',
    inputs: 0,
    defaults: {
      types: { value: [] },
      cameras: { value: '' },
      minSeverity: { value: 'info' },
      holdOff: { value: '', check: validSeconds },
      plates: { value: '' },
      platesFile: { value: '' },
      platesOnly: { value: false },
      maxAge: { value: '', check: validSeconds },
    },
    describe: (node) =>
      typesOf(node)
        .map((type) => node._(`node.types.${type}`))
        .join(', '),
    prepare(dialog) {
      const boxes = EVENT_TYPES.map((type) => ({
        type,
        ...checkbox(dialog.node._(`node.types.${type}`), typesOf(dialog.node).includes(type)),
      }));
      $('#gevi-types').append(boxes.map(({ row }) => row));
      dialog.property('types', () => boxes.filter((box) => box.isChecked()).map(({ type }) => type));
      pickDevice(dialog, 'cameras', 'camera', true);
    },
  }),
);
