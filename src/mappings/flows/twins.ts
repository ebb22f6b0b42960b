import { getOrCreate } from '../../common/collections';
import { GeviError, unlessRefused } from '../../common/errors';
import { createRule, updateRule } from '../../setup/edits/mapping-writer';
import { inputKey, outputsKey } from '../../setup/views/mapping-keys';
import { readMapping, type Mapping } from '../../setup/views/mappings';
import type { BaseMappings, Stored } from '../base-mappings';
import type { Candidate } from './candidates';
import type { DrawingPatcher } from './drawing-patch';
import { refusedMappingOf } from './drawn-mapping';
import type { FlowGraph } from './flow-graph';

export interface Creation {
  patch: ReturnType<DrawingPatcher['patchFor']>;
  /** The mapping that the drawing was copied from. */
  model: Stored | undefined;
  mapping: Mapping;
}

const wholeKey = (mapping: Mapping): string =>
  JSON.stringify([mapping.caption, inputKey(mapping), outputsKey(mapping)]);

/** The caption of a copy that still has its model's, with the numbers that its input has changed. */
function renumbered(copy: Mapping, model: Mapping | undefined): string {
  if (copy.caption !== model?.caption) return copy.caption;
  const params = Object.entries(model.input.params);
  return copy.caption.replace(/\d+/g, (digits) => {
    const values = new Set(
      params.flatMap(([name, value]) => (value === Number(digits) ? [copy.input.params[name]] : [])),
    );
    const [value] = values;
    return values.size === 1 && typeof value === 'number'
      ? String(value).padStart(digits.startsWith('0') ? digits.length : 0, '0')
      : digits;
  });
}

/** What a drawing would be as a mapping, and which mappings of the file are just that. */
export class Twins {
  private readonly creations = new Map<Candidate, Creation>();
  private index: Map<string, Stored[]> | undefined;

  constructor(
    private readonly graph: FlowGraph,
    private readonly base: BaseMappings,
    private readonly patcher: DrawingPatcher,
    private readonly find: (identity: string | undefined) => Stored | undefined,
    /** Only where the flows are sure to be stamped, and so to learn the new caption. */
    private readonly renumbers: boolean,
  ) {}

  /** `wasImported`: it stands for a mapping that the file no longer has as it was. */
  creationOf(candidate: Candidate, wasImported: boolean): Creation {
    return getOrCreate(this.creations, candidate, () => {
      const { listener, senders } = candidate;
      const model = this.modelOf(candidate);
      // Without its model, what was imported as disabled cannot be told from what has been disabled since.
      const enabled = {
        ...candidate,
        listener: { ...listener, d: false },
        senders: senders.map((node) => ({ ...node, d: false })),
      };
      const patch = this.patcher.patchFor(wasImported ? enabled : candidate, model);
      const rule = this.graph.blame(listener, () => createRule(this.base.trial, patch, model?.rule));
      const mapping = readMapping(rule, this.base.catalog);
      const caption = this.renumbers && !wasImported ? renumbered(mapping, model?.mapping) : mapping.caption;
      return caption === mapping.caption
        ? { patch, model, mapping }
        : { patch: { ...patch, caption }, model, mapping: { ...mapping, caption } };
    });
  }

  of(candidate: Candidate, wasImported: boolean): Stored[] {
    // The export reports a failure when it comes to that drawing.
    const creation = unlessRefused(() => this.creationOf(candidate, wasImported));
    if (!creation) return [];
    if (!this.index) {
      this.index = new Map();
      for (const stored of this.base.all) getOrCreate(this.index, wholeKey(stored.mapping), () => []).push(stored);
    }
    return this.index.get(wholeKey(creation.mapping)) ?? [];
  }

  private modelOf({ origin }: Candidate): Stored | undefined {
    return origin && (this.base.find(origin.key) ?? this.find(origin.identity));
  }

  /** What exporting the drawing would make of the mapping. Where that fails, the reason is its input's `problem`. */
  resultOf(candidate: Candidate, stored: Stored | undefined): Mapping {
    const { trial, catalog } = this.base;
    try {
      if (!stored) return this.creationOf(candidate, true).mapping;
      return readMapping(updateRule(trial, stored.rule, this.patcher.patchFor(candidate, stored)), catalog);
    } catch (error) {
      if (!(error instanceof GeviError)) throw error;
      return refusedMappingOf(candidate.drawing, error.problem, catalog);
    }
  }

  /** Whether exporting the drawing would leave the mapping as it is. */
  doesAs(candidate: Candidate, stored: Stored): boolean {
    const result = this.resultOf(candidate, stored);
    const { origin, listener } = candidate;
    const isCopy = origin !== undefined && origin.node !== listener.id;
    const caption = isCopy ? renumbered(result, this.modelOf(candidate)?.mapping) : result.caption;
    return result.input.problem === undefined && wholeKey({ ...result, caption }) === wholeKey(stored.mapping);
  }
}
