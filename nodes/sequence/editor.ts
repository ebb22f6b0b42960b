import { pickFrom } from '../../editor/browser/completions';
import { definition } from '../../editor/browser/definition';
import { deviceSearch, pickDevice, presetSearch } from '../../editor/browser/device-picker';
import type { Dialog } from '../../editor/browser/dialog';
import { asText, textInput, textOf } from '../../editor/browser/dom';
import { t, type EditorNode } from '../../editor/browser/red';
import { RowList } from '../../editor/browser/row-list';
import { timeBetween } from '../../editor/browser/validators';

type Step = Partial<Record<'camera' | 'preset' | 'dwell', unknown>>;

const validTime = timeBetween(0.01, 604_800, 's');

function stepsProblem(steps: unknown, node: EditorNode): string | undefined {
  if (typeof steps === 'string') return undefined;
  if (!Array.isArray(steps) || steps.length === 0) return t('invalid.noRows');
  const problems = (steps as Step[]).flatMap(({ camera, dwell }, at) => {
    const [label, problem] =
      asText(camera) === '' ? [t('camera'), t('invalid.notChosen')] : [node._('node.dwell'), validTime(dwell)];
    return problem === undefined ? [] : `${t('invalid.row', { number: at + 1 })}, ${label}: ${problem}`;
  });
  return problems[0];
}

function editSteps(dialog: Dialog): void {
  const { node, server } = dialog;
  const steps = new RowList<Step>($('#gevi-steps'), node._('node.addStep'), (container, step) => {
    const camera = textInput(step.camera, node._('node.cameraHint')).addClass('gevi-value');
    const preset = textInput(step.preset, node._('node.presetHint'));
    const dwell = textInput(step.dwell, '10 s');
    for (const [input, label] of [
      [camera, 'gevi.camera'],
      [preset, 'node.preset'],
      [dwell, 'node.dwell'],
    ] as const)
      input.attr({ 'aria-label': node._(label), title: node._(label) });
    container.addClass('gevi-row').append(camera, preset, dwell);
    pickFrom(
      camera,
      deviceSearch(server, () => 'camera'),
    );
    pickFrom(preset, presetSearch(server, camera));
    return () => {
      const read = { camera: textOf(camera).trim(), preset: textOf(preset).trim(), dwell: textOf(dwell).trim() };
      return Object.values(read).some(Boolean) ? read : undefined;
    };
  });
  steps.show(Array.isArray(node.steps) && node.steps.length > 0 ? (node.steps as Step[]) : [{}]);
  dialog.property('steps', () => steps.read());
}

RED.nodes.registerType(
  'gevi-sequence',
  definition({
    kind: 'sequence',
    defaults: {
      monitor: { value: '' },
      steps: { value: [], check: stepsProblem },
      resumeAfter: { value: '', check: validTime },
      changesOnly: { value: false },
    },
    describe: (node) => asText(node.monitor) && `${node._('node.label')} → ${asText(node.monitor)}`,
    prepare(dialog) {
      pickDevice(dialog, 'monitor', 'monitor');
      editSteps(dialog);
    },
  }),
);
