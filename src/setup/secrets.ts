import { holdsSecret, isSecretName, MASK } from '../common/secrets';
import type { Entry, Leaf, LeafValue } from './tree';

/** A password or its hash, by the entry's name, or a text that holds one. */
export function isSecret(entry: Entry): boolean {
  if (entry.type === 'folder' || entry.type === 'bool') return false;
  return isSecretName(entry.name) || (entry.type !== 'opaque' && holdsSecret(String(entry.value)));
}

export interface Disclosure {
  /** Show passwords and their hashes as they are. */
  reveal?: boolean;
}

export function shownValue(leaf: Leaf, { reveal }: Disclosure): LeafValue {
  return !reveal && isSecret(leaf) ? MASK : leaf.value;
}
