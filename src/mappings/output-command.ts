import { toCommand } from '../actions/command';
import type { Dialect } from '../actions/format';
import type { ActionLine } from '../actions/types';
import { GeviError } from '../common/errors';
import { howToNameCode } from '../setup/edits/codes';
import type { MappingOutput } from '../setup/views/mappings';

/** The line that carries a mapping's output to a server. */
export function commandForOutput(
  { name, code, params, problem, text, product }: MappingOutput,
  dialect: Dialect,
): ActionLine {
  if (problem !== undefined)
    throw new GeviError('BAD_ACTION', `The output cannot be sent: ${problem}. Correct it in GeViSet.`);
  if (name === null)
    throw new GeviError('UNKNOWN_CODE', `The output's code has no name: ${howToNameCode(code ?? 'N')}.`);
  return toCommand({ name, params }, dialect, text === undefined ? undefined : { text, product, isTyped: true });
}
