import type { DeviceKind } from '../actions/device-kinds';
import { kindWord } from '../actions/device-words';
import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { numberListSchema } from '../common/number-list';
import { validate } from '../common/validation';
import type { Inventory, Reference } from './inventory';
import { nameKey } from './directory';
import { TEXTS } from './texts';

export const RANGE = /^(\d+) ?(?:-|–|\.\.) ?(\d+)$/;

/** Puts its numbers in place of each range such as `1-200`, unless a device has that name. */
export function expandRanges(inventory: Inventory, kind: DeviceKind, references: readonly Reference[]): Reference[] {
  const kinds = kindWord(kind, 2);
  let count = 0;
  return references.flatMap((reference): Reference[] => {
    if (typeof reference === 'number' || !RANGE.test(reference) || inventory.knows(kind, reference)) return [reference];
    const numbers = validate(numberListSchema, reference, 'BAD_SETTINGS', TEXTS.devices({ kinds }));
    count += numbers.length;
    if (count > LIMITS.listedNumbers) throw new GeviError('LIMIT_EXCEEDED', TEXTS.listTooLong({ kinds }));
    return numbers;
  });
}

/** Numbers, names and ranges. An empty list and `*` stand for all. */
export class DeviceSet {
  /** Each throws if its name is unknown or ambiguous. */
  readonly nameChecks: (() => unknown)[];
  private readonly members: Set<Reference> | undefined;

  constructor(
    private readonly inventory: Inventory,
    private readonly kind: DeviceKind,
    references: readonly Reference[],
  ) {
    const listed = references.includes('*') ? [] : expandRanges(inventory, kind, references);
    this.members =
      listed.length === 0
        ? undefined
        : new Set(listed.map((each) => (typeof each === 'string' ? nameKey(each) : each)));
    this.nameChecks = listed
      .filter((each) => typeof each === 'string')
      .map((name) => () => inventory.numberOf(kind, name));
  }

  has(number: number | null): boolean {
    const { members } = this;
    if (!members || number === null) return !members;
    return members.has(number) || members.has(nameKey(this.inventory.nameOf(this.kind, number) ?? ''));
  }
}
