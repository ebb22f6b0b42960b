// A user's program, which the installation check compiles and runs beside the installed pack.
import { decodeSet, encodeSet, formatAction, parseAction, translateAction } from '@geviflow/node-red-geutebruck';
import type { Action, SetFile } from '@geviflow/node-red-geutebruck';

const action: Action = parseAction('CrossSwitch (7,2,0)', 'gevisoft');
console.log(formatAction(translateAction(action, 'gcore'), 'gcore'));

export const read = (bytes: Buffer): SetFile => decodeSet(bytes);
export const write = (setup: SetFile): Buffer => encodeSet(setup);

// @ts-expect-error This would compile if the types had decayed to `any`.
export const misuse = (): Action => parseAction('ClearVideoOutput(1)', 'no such product');
