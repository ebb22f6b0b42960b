import { allNamesOf, type EntrySpec, type ParamSpec, type Standing } from './catalog-schema';
import { deviceKindOf, type DeviceKind } from './device-kinds';
import { positionKey, positionOfKey, type Product } from './types';

export interface CatalogEntry extends EntrySpec {
  product: Product;
  standing: Standing;
  /** The product whose signature stands in for an unknown one. */
  borrowedFrom?: Product;
}

/** A catalog entry made ready for looking parameters up. */
export class Signature {
  readonly name: string;
  readonly params: readonly ParamSpec[];
  /** The key in `params` of each position. */
  readonly keys: readonly string[];
  /** Whether these are all of the action's parameters, in order, on this product. */
  readonly complete: boolean;
  /** The kind of device that each position names, if any. */
  readonly deviceKinds: readonly (DeviceKind | undefined)[];
  private readonly positions = new Map<string, number>();

  constructor(readonly entry: CatalogEntry) {
    this.name = entry.name;
    this.params = entry.params ?? [];
    this.keys = this.params.map((param, index) => param.name ?? positionKey(index));
    this.deviceKinds = this.params.map(deviceKindOf);
    this.complete = entry.params !== undefined && entry.complete !== false && entry.borrowedFrom === undefined;
    this.params.forEach((param, index) => {
      for (const name of allNamesOf(param)) {
        this.positions.set(name, index).set(name.toLowerCase(), index);
      }
    });
  }

  /** Takes a name or alias in any letter case, or `argN`. */
  positionOf(reference: string): number | undefined {
    return this.positions.get(reference) ?? this.positions.get(reference.toLowerCase()) ?? positionOfKey(reference);
  }

  /** The position of a camera, monitor or contact that the action needs and has no value for. */
  missingDevice(valueAt: (position: number) => unknown): number | undefined {
    const isMissing = (kind: DeviceKind | undefined, at: number): boolean =>
      kind !== undefined && !this.params[at]?.optional && (valueAt(at) ?? null) === null;
    const position = this.complete ? this.deviceKinds.findIndex(isMissing) : -1;
    return position < 0 ? undefined : position;
  }

  keyAt(position: number): string {
    return this.keys[position] ?? positionKey(position);
  }

  /** The catalog's spelling of a parameter, or `reference` itself where the catalog lacks it. */
  keyOf(reference: string): string {
    const position = this.positionOf(reference);
    return position === undefined ? reference : this.keyAt(position);
  }
}
