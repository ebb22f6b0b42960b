import { holdsSecretArgument, isSecretName, MASK } from '../common/secrets';
import type { Entry, Leaf, LeafValue } from './tree';

const holdsActionText = (name: string): boolean => name.endsWith('Action');

export function mayBeSecret(name: string): boolean {
  return isSecretName(name) || holdsActionText(name);
}

/** A password or its hash, by the entry's name, or action text that holds one. */
export function isSecret(entry: Entry): boolean {
  if (entry.type === 'folder' || entry.type === 'bool') return false;
  return isSecretName(entry.name) || (holdsActionText(entry.name) && holdsSecretArgument(String(entry.value)));
}

export interface Disclosure {
  /** Show passwords and their hashes as they are. */
  reveal?: boolean;
}

export function shownValue(leaf: Leaf, { reveal }: Disclosure): LeafValue {
  return !reveal && isSecret(leaf) ? MASK : leaf.value;
}
