// Which of our parameters a name from a real system stands for.
import { valueKey } from '../../actions/compare';
import { deviceKindOf } from '../../actions/device-kinds';
import type { Signature } from '../../actions/signature';
import type { Params, Value } from '../../actions/types';
import type { Message } from '../../common/messages';
import { isRemark } from '../../setup/edits/stored-names';
import { TEXTS } from './texts';

/** The name that has each position of a signature, where that is known. */
export type Placed = (string | undefined)[];
/** Positions by name. `null` says that a name stands for none. */
export type Positions = ReadonlyMap<string, number | null>;

/** `chosen` is what a user has said, and `hints` count only where the names leave a position open. */
export function placeParams(
  names: readonly string[],
  signature: Signature,
  chosen: Positions = new Map(),
  hints: Positions = new Map(),
): Placed {
  const placed: Placed = signature.keys.map((_, at) => names.find((name) => chosen.get(name) === at));
  const rest = (): string[] => names.filter((name) => !placed.includes(name) && !chosen.has(name));
  const placeBy = (fits: (name: string, key: string, at: number) => boolean): void =>
    signature.keys.forEach((key, at) => {
      const [only, second] = rest().filter((name) => fits(name, key, at));
      if (second === undefined) placed[at] ??= only;
    });
  placeBy((name, _, at) => name === signature.params[at]?.stored);
  placeBy((name, _, at) => signature.positionOf(name) === at);
  const isOpen = (name: string): boolean => signature.positionOf(name) === undefined && !isRemark(name);
  placeBy((name, key, at) => {
    const kind = signature.deviceKinds[at];
    const isAlike = name.toLowerCase().includes(key.toLowerCase()) || (kind && deviceKindOf({ name }) === kind);
    return isOpen(name) && Boolean(isAlike);
  });
  placeBy((name, _, at) => isOpen(name) && hints.get(name) === at);
  if (placed.length > 1 && placed.filter((name) => name === undefined).length === 1) placeBy(isOpen);
  return placed;
}

/** Where a line without names has the values that a setup's mappings hold. Mappings that disagree show nothing. */
export function positionsByValue(args: readonly Value[], samples: readonly Params[]): Positions {
  const found = new Map<string, number | null>();
  const onlyWhere = (fits: (arg: Value) => boolean): number =>
    args.findIndex(fits) === args.findLastIndex(fits) ? args.findIndex(fits) : -1;
  for (const sample of samples) {
    const positions = Object.values(sample).map((value) => onlyWhere((arg) => valueKey(arg) === valueKey(value)));
    if (positions.includes(-1) || new Set(positions).size < positions.length) continue;
    Object.keys(sample).forEach((name, index) => {
      const at = positions[index] ?? null;
      found.set(name, found.has(name) && found.get(name) !== at ? null : at);
    });
  }
  return found;
}

/** A sentence for each name that is paired with another one. */
export function pairingsIn(placed: Placed, signature: Signature): Message[] {
  return placed.flatMap((stored, at) =>
    stored === undefined || signature.positionOf(stored) === at
      ? []
      : TEXTS.takenFor({ stored, param: signature.keyAt(at) }),
  );
}
