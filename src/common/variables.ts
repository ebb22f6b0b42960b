// Node-RED puts an environment variable in place of a value that is `${NAME}`. One that is not set stays as it is.
import { GeviError } from './errors';
import type { Message, Phrase } from './messages';
import { isList, isRecord } from './records';
import { TEXTS } from './texts';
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

export const notSet = (variable: string): Message => TEXTS.variableNotSet({ name: excerpt(variable) });

export function refuseUnsetVariable(value: unknown, subject: Phrase): void {
  const variable = unsetVariableIn(value);
  if (variable !== undefined) throw new GeviError('BAD_SETTINGS', TEXTS.check({ subject, problem: notSet(variable) }));
}
