import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import { quoted } from '../../common/wording';
import { updateRule } from '../../setup/edits/mapping-writer';
import { isSameEntry } from '../../setup/tree';
import { inputKey } from '../../setup/views/mapping-keys';
import { isKeyOf, type BaseMappings, type Stored } from '../base-mappings';
import type { Choice } from '../history/revision';
import { NodeError, type Plan } from '../plan';
import type { Candidate } from './candidates';
import type { DrawingPatcher } from './drawing-patch';
import { EXPORT_TEXTS } from './export-texts';
import type { FlowGraph } from './flow-graph';
import type { Pair } from './pairing';
import type { Twins } from './twins';

export interface StepContext {
  graph: FlowGraph;
  base: BaseMappings;
  plan: Plan;
  patcher: DrawingPatcher;
  twins: Twins;
  /** Without a history there are none, and a conflict is a problem. */
  choices: ReadonlyMap<string, Choice> | undefined;
  /** Whether a mapping may have come into the base after the import. */
  isNewInBase: (stored: Stored) => boolean;
}

/** Adds the steps for what only the flows have changed: updates and deletions, then creations. */
export class ExportSteps {
  private readonly touched = new Set<Stored>();
  private byCaption: Map<string, Stored[]> | undefined;

  constructor(private readonly context: StepContext) {}

  add(pairs: readonly Pair[]): void {
    const { plan, choices } = this.context;
    for (const pair of [...pairs.filter(({ stored }) => stored), ...pairs.filter(({ stored }) => !stored)]) {
      const isMine = pair.standing === 'mine' || (pair.standing === 'both' && choices?.get(pair.identity) === 'mine');
      plan.attempt(() => (isMine ? this.export(pair) : this.leave(pair)), pair.listener ? [pair.listener.id] : []);
    }
    const gone = pairs.filter(({ deletion, stored }) => deletion && !stored).length;
    if (gone > 0 && !choices) plan.warn(EXPORT_TEXTS.goneFromBase({ count: gone }));
  }

  private export(pair: Pair): void {
    const { graph, plan } = this.context;
    const { candidate, stored, deletion, identity } = pair;
    if (candidate && stored) this.update(pair, candidate, stored);
    else if (candidate) this.create(pair, candidate);
    else if (deletion && stored) {
      this.touched.add(stored);
      plan.add(
        { op: 'delete-mapping', id: stored.mapping.id },
        graph.nameOf(deletion.tab),
        [deletion.tab.id],
        identity,
      );
    }
  }

  private leave({ standing, candidate, stored, deletion, origin, listener }: Pair): void {
    const { graph, plan, patcher, twins, choices } = this.context;
    if (standing === 'same' && candidate) patcher.refuseDisabled(candidate, stored);
    if (choices) return;
    if (standing === 'both' && deletion && stored) {
      const { id, caption } = stored.mapping;
      const fact = EXPORT_TEXTS.deletedButChanged({
        tab: graph.nameOf(deletion.tab),
        id,
        caption: quoted(maskWithin(caption)),
      });
      plan.complain(fact.and(EXPORT_TEXTS.importAgain()), [deletion.tab.id]);
    }
    if (!listener) return;
    const [node, nodes] = [graph.nameOf(listener), [listener.id]];
    if (standing === 'moved') plan.warn(EXPORT_TEXTS.countsAsMoved({ node }), nodes);
    if (standing === 'theirs' && !(stored && isKeyOf(origin?.key ?? '', stored)))
      plan.warn(EXPORT_TEXTS.changedInBase().at(node), nodes);
    if (standing !== 'both' || !candidate) return;
    twins.creationOf(candidate, true);
    if (!this.isCopy(candidate, true)) throw this.conflict(candidate, EXPORT_TEXTS.changedInBoth({ node }));
  }

  private update(pair: Pair, candidate: Candidate, stored: Stored): void {
    const { graph, base, plan, patcher } = this.context;
    const { listener } = candidate;
    const isFragment = listener.g !== '' && !graph.get(listener.g) && !graph.get(listener.z);
    if (isFragment && candidate.senders.length < stored.mapping.outputs.length)
      throw new NodeError(EXPORT_TEXTS.fragment({ node: graph.nameOf(listener) }), [listener.id]);
    const mapping = patcher.patchFor(candidate, stored);
    const rule = graph.blame(listener, () => updateRule(base.trial, stored.rule, mapping));
    if (isSameEntry(rule, stored.rule)) {
      if (pair.standing === 'mine') pair.standing = 'equal';
      return;
    }
    this.touched.add(stored);
    plan.add(
      { op: 'update-mapping', id: stored.mapping.id, mapping },
      graph.nameOf(listener),
      [listener.id],
      pair.identity,
    );
  }

  private create({ identity, origin, standing }: Pair, candidate: Candidate): void {
    const { graph, base, plan, twins, choices, isNewInBase } = this.context;
    const { listener, senders } = candidate;
    const node = graph.nameOf(listener);
    const { patch, model, mapping } = twins.creationOf(candidate, origin !== undefined);
    if (!origin && standing === 'mine') {
      if (this.isCopy(candidate, false)) return;
      const rival = this.withCaption(mapping.caption).find(
        (stored) =>
          !base.isClaimed(stored) &&
          ((!choices && isNewInBase(stored)) || inputKey(stored.mapping) === inputKey(mapping)),
      );
      if (rival) throw this.conflict(candidate, EXPORT_TEXTS.maybeLaterVersion({ node, id: rival.mapping.id }));
    }
    if (choices && senders.some(({ mirror }) => String(mirror) !== 'true'))
      plan.warn(EXPORT_TEXTS.alsoSends({ node }), [listener.id]);
    plan.add({ op: 'create-mapping', copyOf: model?.mapping.id, mapping: patch }, node, [listener.id], identity);
  }

  /** Whether it only repeats a mapping that stays. If so, it is left out with a warning. */
  private isCopy(candidate: Candidate, wasImported: boolean): boolean {
    const { graph, plan, twins, choices } = this.context;
    const { listener, isUnedited, origin } = candidate;
    const { model } = twins.creationOf(candidate, wasImported);
    // An unedited copy of an earlier version must not bring that version back.
    const earlier = choices && isUnedited && model && !isKeyOf(origin?.key ?? '', model) ? model : undefined;
    const twin = twins.of(candidate, wasImported).find((stored) => !this.touched.has(stored)) ?? earlier;
    if (twin)
      plan.warn(EXPORT_TEXTS.uneditedCopy({ node: graph.nameOf(listener), id: twin.mapping.id }), [listener.id]);
    return twin !== undefined;
  }

  private conflict({ listener }: Candidate, fact: Message): NodeError {
    return new NodeError(fact.and(EXPORT_TEXTS.importAgain()), [listener.id]);
  }

  private withCaption(caption: string): Stored[] {
    if (!this.byCaption) {
      this.byCaption = new Map();
      for (const stored of this.context.base.all)
        getOrCreate(this.byCaption, stored.mapping.caption, () => []).push(stored);
    }
    return this.byCaption.get(caption) ?? [];
  }
}
