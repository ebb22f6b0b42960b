import { toCommand } from '../actions/command';
import type { Dialect } from '../actions/format';
import type { ActionLine } from '../actions/types';
import { GeviError } from '../common/errors';
import { howToNameCode } from '../setup/edits/codes';
import type { MappingOutput } from '../setup/views/mappings';
import { TEXTS } from './texts';

/** The line that carries a mapping's output to a server. */
export function commandForOutput(
  { name, code, params, problem, text, product }: MappingOutput,
  dialect: Dialect,
): ActionLine {
  if (problem !== undefined) throw new GeviError('BAD_ACTION', TEXTS.unreadableOutput({ problem }));
  if (name === null)
    throw new GeviError('UNKNOWN_CODE', TEXTS.unnamedOutput({ howToName: howToNameCode(code ?? 'N') }));
  return toCommand({ name, params }, dialect, text === undefined ? undefined : { text, product, isTyped: true });
}
