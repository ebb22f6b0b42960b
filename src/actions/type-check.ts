import { messageOf, within } from '../common/errors';
import type { Signature } from './signature';
import type { Action } from './types';
import { writeValue } from './write-value';

/** Says which value does not have the type that the signature gives it, if any. */
export function typeMismatch({ params }: Action, signature: Signature): string | undefined {
  try {
    signature.keys.forEach((key, position) => {
      within(key, () => writeValue(params[key] ?? null, signature.params[position]?.type));
    });
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
