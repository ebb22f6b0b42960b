import { GeviError } from '../../common/errors';
import { TEXTS } from './texts';

/** A network may hold a click back for minutes. `expires` is by our clock, since the sender's may be wrong. */
export function expiryError(expires: unknown): GeviError | undefined {
  if (expires === undefined) return undefined;
  if (typeof expires !== 'number' || Number.isNaN(expires)) return new GeviError('BAD_INPUT', TEXTS.badExpiry());
  return Date.now() > expires ? new GeviError('CANCELLED', TEXTS.expired()) : undefined;
}
