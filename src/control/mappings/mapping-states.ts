import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { shortHash } from '../../common/hash';
import { didYouMean } from '../../common/nearest';
import { describe } from '../../common/wording';
import { pairByKeys } from '../../setup/align';
import { behaviourKey, inputKey, numberRepeats } from '../../setup/views/mapping-keys';
import type { Mapping } from '../../setup/views/mappings';
import { TEXTS } from './texts';

interface MappingState {
  key: string;
  enabled: boolean;
  count: number;
}

const wholeKey = (mapping: Mapping): string => mapping.caption + behaviourKey(mapping);
const captionKey = ({ caption }: Mapping): string | undefined => caption || undefined;
const LIKENESSES = [wholeKey, behaviourKey, captionKey, inputKey].map((key) => [key, key] as const);

/** Which mappings are enabled and how often each has fired. That stays with a mapping when its number changes. */
export class MappingStates {
  private states = new Map<Mapping, MappingState>();
  private readonly byReference = new Map<string, MappingState[]>();
  private disabledAtStart = new Set<string>();

  /** By content, to be kept over a deploy. */
  get disabledKeys(): string[] {
    if (this.states.size === 0) return [...this.disabledAtStart];
    return [...this.states.values()].flatMap(({ key, enabled }) => (enabled ? [] : key));
  }

  restore(disabledKeys: readonly string[]): void {
    this.disabledAtStart = new Set(disabledKeys);
    for (const state of this.states.values()) state.enabled &&= !this.disabledAtStart.has(state.key);
  }

  load(mappings: readonly Mapping[]): void {
    const earlier = [...this.states.values()];
    const partners = pairByKeys([...this.states.keys()], mappings, LIKENESSES);
    const keys = numberRepeats(mappings.map((mapping) => shortHash(wholeKey(mapping))));
    this.states = new Map(
      mappings.map((mapping, index) => {
        const key = keys[index] ?? '';
        const { enabled = !this.disabledAtStart.has(key), count = 0 } = earlier[partners.get(index) ?? -1] ?? {};
        return [mapping, { key, enabled, count }];
      }),
    );
    this.byReference.clear();
    for (const [{ id, caption }, state] of this.states) {
      for (const reference of [`id ${id}`, `caption ${caption}`])
        getOrCreate(this.byReference, reference, () => []).push(state);
    }
  }

  isEnabled(mapping: Mapping): boolean {
    return this.states.get(mapping)?.enabled ?? false;
  }

  /** Counts a firing, and returns the new count. */
  count(mapping: Mapping): number {
    const state = this.states.get(mapping);
    return state ? ++state.count : 0;
  }

  /** By number or caption. If one is not found, none is changed. */
  setEnabled(references: readonly (number | string)[], enabled: boolean): void {
    for (const state of references.map((reference) => this.find(reference))) state.enabled = enabled;
  }

  private find(reference: number | string): MappingState {
    const [only, second] =
      this.byReference.get(`id ${reference}`) ?? this.byReference.get(`caption ${reference}`) ?? [];
    if (second) throw new GeviError('BAD_INPUT', TEXTS.ambiguousMapping({ caption: describe(reference) }));
    if (only) return only;
    const suggestion =
      typeof reference === 'string'
        ? didYouMean(
            reference,
            [...this.states.keys()].map(({ caption }) => caption),
          )
        : undefined;
    throw new GeviError('NOT_FOUND', TEXTS.unknownMapping({ reference: describe(reference) }).and(suggestion));
  }
}
