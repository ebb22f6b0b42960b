import { setOwn } from '../common/records';
import type { Params } from '../actions/types';
import type { Entry, Leaf, LeafValue } from './tree';

export const MASK = '********';

const WORDS = '(?:passw(?:or)?d|passwort|kennwort|passphrase|pwd|secret|token)(?:_?hash)?\\d{0,2}';
const SECRET_NAME = new RegExp(`${WORDS}$`, 'i');
const SECRET_ARGUMENT = new RegExp(`${WORDS}\\s{0,4}:`, 'i');

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** Whether action text has an argument such as `Password: "x"`. */
export function holdsSecretArgument(text: string): boolean {
  return text.includes('(') && SECRET_ARGUMENT.test(text);
}

/** A password or its hash, by the entry's name, or action text that holds one. */
export function isSecret(entry: Entry): boolean {
  if (entry.type === 'folder' || entry.type === 'bool') return false;
  return isSecretName(entry.name) || (typeof entry.value === 'string' && holdsSecretArgument(entry.value));
}

export interface Disclosure {
  /** Show passwords and their hashes as they are. */
  reveal?: boolean;
}

export function shownValue(leaf: Leaf, { reveal }: Disclosure): LeafValue {
  return !reveal && isSecret(leaf) ? MASK : leaf.value;
}

export function maskParams(params: Params): Params {
  const masked: Params = {};
  for (const [name, value] of Object.entries(params)) {
    const inner = typeof value === 'object' && value !== null ? maskParams(value) : value;
    setOwn(masked, name, isSecretName(name) ? MASK : inner);
  }
  return masked;
}
