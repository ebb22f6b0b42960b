import { z } from 'zod';
import { issue } from '../../common/issues';
import { numberListSchema } from '../../common/number-list';
import { numeric } from '../../common/validation';
import { planBulkEdit } from '../../mappings/bulk-plan';
import { applyPlan, PLAN_OPTIONS } from '../apply-plan';
import { BASE_FILE, LIST, plain, readOptions, type Command } from '../command';
import { TEXTS } from '../texts';

const EXPECTED_CAMERA = issue(TEXTS.expectedCamera());

const clone: Command = {
  name: 'mappings clone',
  args: [BASE_FILE],
  summary: 'Repeat model mappings for other cameras',
  readsText: true,
  options: {
    id: { value: LIST, required: true, help: 'the numbers of the model mappings, such as 1,2' },
    from: { value: plain('CAMERA'), required: true, help: 'the camera that the models are for' },
    to: { value: LIST, required: true, help: 'the cameras to repeat them for, such as 101002-101300' },
    ...PLAN_OPTIONS,
  },
  run([file = ''], options) {
    const from = numeric(z.int32(EXPECTED_CAMERA));
    const edit = { op: 'clone', ...readOptions({ id: numberListSchema, from, to: numberListSchema }, options) };
    return applyPlan(file, options, (root, catalog) => planBulkEdit(edit, root, catalog));
  },
};

const retarget: Command = {
  name: 'mappings retarget',
  args: [BASE_FILE],
  summary: 'Send the outputs for one server to another',
  readsText: true,
  options: {
    from: { value: plain('ALIAS'), required: true, help: 'the server that they go to now' },
    to: { value: plain('ALIAS'), required: true, help: 'the server that they should go to' },
    id: { value: LIST, help: 'only in these mappings' },
    ...PLAN_OPTIONS,
  },
  run([file = ''], options) {
    const edit = {
      op: 'retarget',
      ...readOptions({ id: numberListSchema.optional(), from: z.string(), to: z.string() }, options),
    };
    return applyPlan(file, options, (root, catalog) => planBulkEdit(edit, root, catalog));
  },
};

export const commands = [clone, retarget];
