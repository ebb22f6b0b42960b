// Node-RED puts an environment variable in place of a value that is `${NAME}`. One that is not set stays as it is.
import { GeviError } from './errors';
import { isList, isRecord } from './records';
import { excerpt } from './wording';

const UNSET_VARIABLE = /^\$[{(](\S+)[})]$/;
const DEEPEST = 8;

export function unsetVariableIn(value: unknown, depth = 0): string | undefined {
  if (typeof value === 'string') return UNSET_VARIABLE.exec(value.trim())?.[1];
  if (depth >= DEEPEST || !(isList(value) || isRecord(value))) return undefined;
  for (const member of Object.values(value)) {
    const name = unsetVariableIn(member, depth + 1);
    if (name !== undefined) return name;
  }
  return undefined;
}

export const notSet = (variable: string): string => `the environment variable ${excerpt(variable)} is not set`;

export function refuseUnsetVariable(value: unknown, place: string): void {
  const variable = unsetVariableIn(value);
  if (variable !== undefined) throw new GeviError('BAD_SETTINGS', `Check ${place}: ${notSet(variable)}.`);
}
