import { GeviError } from '../../common/errors';
import type { Cause } from '../../site/traffic';
import type { Control } from '../control';
import type { Front } from './front';
import { TEXTS } from './texts';

/** For a front other than the area's own node. Returns whether the area has changed. */
export function commandArea(
  _control: Pick<Control, 'areas'>,
  { area }: { area: string; topic?: string },
  _value: unknown,
  _front: Front,
  _cause: Cause,
): boolean {
  throw new GeviError('NOT_FOUND', TEXTS.noArea({ name: area }));
}
