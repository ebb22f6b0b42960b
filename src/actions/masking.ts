import { isDeepStrictEqual } from 'node:util';
import { getOwn, setOwn } from '../common/records';
import { holdsSecret, isSecretName, MASK } from '../common/secrets';
import { toCommand } from './command';
import type { Dialect } from './format';
import type { ActionLine, Params, Value } from './types';

const isGroup = (value: Value | undefined): value is Params => typeof value === 'object' && value !== null;

const isSecretValue = (name: string, value: Value): boolean =>
  isSecretName(name) || (typeof value === 'string' && holdsSecret(value));

function maskValue(name: string, value: Value): Value {
  return isSecretValue(name, value) ? MASK : isGroup(value) ? maskParams(value) : value;
}

export function maskParams(params: Params): Params {
  const masked: Params = {};
  for (const [name, value] of Object.entries(params)) setOwn(masked, name, maskValue(name, value));
  return masked;
}

export function hasSecretParam(params: Params): boolean {
  return Object.entries(params).some(
    ([name, value]) => isSecretValue(name, value) || (isGroup(value) && hasSecretParam(value)),
  );
}

/** `value` with what its masks stand for in `old`. Nothing, if one stands for no secret. */
export function unmaskValue(name: string, value: Value, old: Value | undefined): Value | undefined {
  if (value === MASK) return old !== undefined && maskValue(name, old) === MASK ? old : undefined;
  if (!isGroup(value)) return value;
  const group: Params = {};
  for (const [key, member] of Object.entries(value)) {
    const real = unmaskValue(key, member, isGroup(old) ? getOwn(old, key) : undefined);
    if (real === undefined) return undefined;
    setOwn(group, key, real);
  }
  return group;
}

/** A command's text for logs, errors and msgs. */
export function shownText({ name, params, text }: ActionLine): string {
  return holdsSecret(text) || hasSecretParam(params) ? `${name}(${MASK})` : text;
}

/** Of a line that is no action, nothing can be told apart. */
export const recordedDetail = (text: string): string => (holdsSecret(text) ? MASK : text);

/** With only its secrets masked, so that the other values can still fire mappings. */
export function recordedText(action: ActionLine, dialect: Dialect): string {
  const shown = shownText(action);
  if (shown === action.text) return shown;
  const params = maskParams(action.params);
  // The secret runs over several values.
  if (isDeepStrictEqual(params, action.params)) return shown;
  try {
    return toCommand({ name: action.name, params }, { ...dialect, argumentForm: 'name' }).text;
  } catch {
    return shown;
  }
}
