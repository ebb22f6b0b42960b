import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { quoted } from '../../common/wording';
import { createRule, updateRule } from '../../setup/edits/mapping-writer';
import { isSameEntry } from '../../setup/tree';
import { inputKey, outputsKey } from '../../setup/views/mapping-keys';
import { readMapping, type Mapping } from '../../setup/views/mappings';
import type { BaseMappings, Stored } from '../base-mappings';
import { NodeError, type Plan } from '../plan';
import type { Candidate } from './candidates';
import { DrawingPatcher } from './drawing-patch';
import type { Deletion } from './export-scope';
import { EXPORT_TEXTS } from './export-texts';
import type { FlowGraph } from './flow-graph';
import { hintsOf } from './provenance';

const wholeKey = (mapping: Mapping): string =>
  JSON.stringify([mapping.caption, inputKey(mapping), outputsKey(mapping)]);

/** Compares drawings with the base, and adds the steps that close the difference: updates, deletions, then creations. */
export class ExportSteps {
  /** How many edits the base has already, from an earlier export of the same flows. */
  alreadyIn = 0;
  private readonly patcher: DrawingPatcher;
  private readonly touched = new Set<Stored>();
  private readonly missing: Deletion[] = [];
  private readonly pending: (() => void)[] = [];
  private index: { byWhole: Map<string, Stored[]>; byCaption: Map<string, Stored[]> } | undefined;

  constructor(
    private readonly graph: FlowGraph,
    private readonly base: BaseMappings,
    private readonly plan: Plan,
    /** Whether a mapping may have come into the base after the import. */
    private readonly isNewInBase: (stored: Stored) => boolean,
  ) {
    this.patcher = new DrawingPatcher(graph, base);
  }

  update(candidate: Candidate, stored: Stored): void {
    const { listener } = candidate;
    if (candidate.isUnedited) {
      this.patcher.refuseDisabled(candidate, stored);
      return;
    }
    const isFragment = listener.g !== '' && !this.graph.get(listener.g) && !this.graph.get(listener.z);
    if (isFragment && candidate.senders.length < stored.mapping.outputs.length) {
      throw new NodeError(EXPORT_TEXTS.fragment({ node: this.graph.nameOf(listener) }), [listener.id]);
    }
    const mapping = this.patcher.patchFor(candidate, stored);
    const rule = this.graph.blame(listener, () => updateRule(this.base.trial, stored.rule, mapping));
    if (isSameEntry(rule, stored.rule)) return;
    this.touched.add(stored);
    this.plan.add({ op: 'update-mapping', id: stored.mapping.id, mapping }, this.graph.nameOf(listener), [listener.id]);
  }

  remove(deletion: Deletion): void {
    const { key, tab } = deletion;
    const stored = this.base.has(key) ? this.base.claim(key) : undefined;
    if (!this.base.has(key)) this.missing.push(deletion);
    if (!stored) return;
    this.touched.add(stored);
    this.plan.add({ op: 'delete-mapping', id: stored.mapping.id }, this.graph.nameOf(tab), [tab.id]);
  }

  /** `wasImported`: it stands for a mapping that the base no longer has as it was. */
  create(candidate: Candidate, wasImported: boolean): void {
    const { listener, origin, isUnedited } = candidate;
    const name = this.graph.nameOf(listener);
    if (wasImported && isUnedited) {
      this.plan.warn(EXPORT_TEXTS.changedInBase().at(name), [listener.id]);
      return;
    }
    const conflict = (fact: Message): NodeError => new NodeError(fact.and(EXPORT_TEXTS.importAgain()), [listener.id]);
    const model = origin && this.base.find(origin.key);
    // Without its model, what was imported as disabled cannot be told from what has been disabled since.
    const enabled = {
      ...candidate,
      listener: { ...listener, d: false },
      senders: candidate.senders.map((node) => ({ ...node, d: false })),
    };
    const mapping = this.patcher.patchFor(wasImported ? enabled : candidate, model);
    const rule = this.graph.blame(listener, () => createRule(this.base.trial, mapping, model?.rule));
    const created = readMapping(rule, this.base.catalog);
    const { byWhole, byCaption } = this.indexed();
    const twins = (byWhole.get(wholeKey(created)) ?? []).filter((stored) => !this.touched.has(stored));
    const earlier = twins.find((stored) => !this.base.isClaimed(stored));
    if (earlier) {
      this.base.take(earlier);
      this.alreadyIn++;
    } else if (twins[0]) {
      this.plan.warn(EXPORT_TEXTS.uneditedCopy({ node: name, id: twins[0].mapping.id }), [listener.id]);
    } else if (wasImported) {
      throw conflict(EXPORT_TEXTS.changedInBoth({ node: name }));
    } else {
      this.pending.push(() => {
        const rival = byCaption
          .get(created.caption)
          ?.find(
            (stored) =>
              !this.base.isClaimed(stored) &&
              (this.isNewInBase(stored) || inputKey(stored.mapping) === inputKey(created)),
          );
        if (rival) throw conflict(EXPORT_TEXTS.maybeLaterVersion({ node: name, id: rival.mapping.id }));
        this.plan.add({ op: 'create-mapping', copyOf: model?.mapping.id, mapping }, name, [listener.id]);
      });
    }
  }

  /** What is left unclaimed is known only at the end. */
  finish(): void {
    for (const create of this.pending) this.plan.attempt(create);
    if (this.missing.length === 0) return;
    const unclaimed = this.base.all.filter((stored) => !this.base.isClaimed(stored) && this.isNewInBase(stored));
    const byHint = new Map(
      unclaimed.flatMap(({ mapping }) => hintsOf(mapping).map((hint) => [hint, mapping] as const)),
    );
    let gone = 0;
    for (const { hints, tab } of this.missing) {
      const changed = hints.map((hint) => byHint.get(hint)).find(Boolean);
      if (changed) {
        const { id, caption } = changed;
        const fact = EXPORT_TEXTS.deletedButChanged({ tab: this.graph.nameOf(tab), id, caption: quoted(caption) });
        this.plan.complain(fact.and(EXPORT_TEXTS.importAgain()), [tab.id]);
      } else gone++;
    }
    if (gone > 0) this.plan.warn(EXPORT_TEXTS.goneFromBase({ count: gone }));
  }

  private indexed(): NonNullable<ExportSteps['index']> {
    if (this.index) return this.index;
    this.index = { byWhole: new Map(), byCaption: new Map() };
    for (const stored of this.base.all) {
      getOrCreate(this.index.byWhole, wholeKey(stored.mapping), () => []).push(stored);
      getOrCreate(this.index.byCaption, stored.mapping.caption, () => []).push(stored);
    }
    return this.index;
  }
}
