import { getOrCreate } from '../common/collections';
import { GeviError } from '../common/errors';
import { didYouMean } from '../common/nearest';
import { describe } from '../common/wording';
import { behaviourKey, inputKey, numberRepeats, shortHash } from '../mappings/identity';
import { pairByKeys } from '../setup/align';
import type { Mapping } from '../setup/views/mappings';

interface Standing {
  key: string;
  enabled: boolean;
  count: number;
}

const wholeKey = (mapping: Mapping): string => mapping.caption + behaviourKey(mapping);
const captionKey = ({ caption }: Mapping): string | undefined => caption || undefined;
const LIKENESSES = [wholeKey, behaviourKey, captionKey, inputKey].map((key) => [key, key] as const);

/** Which mappings are enabled and how often each has fired. That stays with a mapping when its number changes. */
export class MappingRoster {
  private standings = new Map<Mapping, Standing>();
  private readonly byReference = new Map<string, Standing[]>();
  private disabledAtStart = new Set<string>();

  /** By content, to be kept over a deploy. */
  get disabledKeys(): string[] {
    return [...this.standings.values()].flatMap(({ key, enabled }) => (enabled ? [] : key));
  }

  restore(disabledKeys: readonly string[]): void {
    this.disabledAtStart = new Set(disabledKeys);
    for (const standing of this.standings.values()) standing.enabled &&= !this.disabledAtStart.has(standing.key);
  }

  load(mappings: readonly Mapping[]): void {
    const earlier = [...this.standings.values()];
    const partners = pairByKeys([...this.standings.keys()], mappings, LIKENESSES);
    const keys = numberRepeats(mappings.map((mapping) => shortHash(wholeKey(mapping))));
    this.standings = new Map(
      mappings.map((mapping, index) => {
        const key = keys[index] ?? '';
        const { enabled = !this.disabledAtStart.has(key), count = 0 } = earlier[partners.get(index) ?? -1] ?? {};
        return [mapping, { key, enabled, count }];
      }),
    );
    this.byReference.clear();
    for (const [{ id, caption }, standing] of this.standings) {
      for (const reference of [`id ${id}`, `caption ${caption}`])
        getOrCreate(this.byReference, reference, () => []).push(standing);
    }
  }

  isEnabled(mapping: Mapping): boolean {
    return this.standings.get(mapping)?.enabled ?? false;
  }

  /** Counts a firing, and returns the new count. */
  count(mapping: Mapping): number {
    const standing = this.standings.get(mapping);
    return standing ? ++standing.count : 0;
  }

  /** By number or caption. If one is not found, none is changed. */
  setEnabled(references: readonly (number | string)[], enabled: boolean): void {
    for (const standing of references.map((reference) => this.find(reference))) standing.enabled = enabled;
  }

  private find(reference: number | string): Standing {
    const [only, second] =
      this.byReference.get(`id ${reference}`) ?? this.byReference.get(`caption ${reference}`) ?? [];
    if (second)
      throw new GeviError('BAD_INPUT', `More than one mapping is called ${describe(reference)}. Give its number.`);
    if (only) return only;
    const suggestion =
      typeof reference === 'string'
        ? didYouMean(
            reference,
            [...this.standings.keys()].map(({ caption }) => caption),
          )
        : '';
    throw new GeviError('NOT_FOUND', `There is no mapping ${describe(reference)}.${suggestion}`);
  }
}
