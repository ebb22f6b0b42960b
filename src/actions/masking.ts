import { setOwn } from '../common/records';
import { holdsSecretArgument, isSecretName, MASK } from '../common/secrets';
import type { ActionLine, Params } from './types';
import { toCommand } from './command';
import type { Dialect } from './format';

export function maskParams(params: Params): Params {
  const masked: Params = {};
  for (const [name, value] of Object.entries(params)) {
    const inner = typeof value === 'object' && value !== null ? maskParams(value) : value;
    setOwn(masked, name, isSecretName(name) ? MASK : inner);
  }
  return masked;
}

/** A command's text for logs, errors and msgs. */
export function shownText({ name, params, text }: ActionLine): string {
  return holdsSecretArgument(text) || Object.keys(params).some(isSecretName) ? `${name}(${MASK})` : text;
}

/** A recording is passed around, so it masks more than a log does. */
const FURTHER_SECRETS =
  /(?:\bpin|pin_?code|api_?key)\s{0,4}[:=]|(?:passw[a-z]{1,3}|pwd|secret|token)\s{0,4}=|:\/\/[^\s/@]{1,200}@/i;

/** Of a line that is no action, nothing can be told apart. */
export const recordedDetail = (text: string): string =>
  holdsSecretArgument(`(${text}`) || FURTHER_SECRETS.test(text) ? MASK : text;

/** With only its secrets masked, so that the other values can still fire mappings. */
export function recordedText(action: ActionLine, dialect: Dialect): string {
  if (FURTHER_SECRETS.test(action.text)) return `${action.name}(${MASK})`;
  const shown = shownText(action);
  if (shown === action.text) return shown;
  const params = maskParams(action.params);
  // In JSON a name is followed by its quote, so this finds only a secret inside a value.
  if (holdsSecretArgument(`(${JSON.stringify(params)}`)) return shown;
  try {
    return toCommand({ name: action.name, params }, { ...dialect, argumentForm: 'name' }).text;
  } catch {
    return shown;
  }
}
