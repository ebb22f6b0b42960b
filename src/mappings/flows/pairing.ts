// Which mapping of the file each drawing stands for, and which side has changed it.
import { getOrCreate } from '../../common/collections';
import { contentOfKey, isKeyOf, type BaseMappings, type Stored } from '../base-mappings';
import { identityFor, type Line } from '../history/revision';
import type { Candidate, Candidates } from './candidates';
import { drawingHash, drawMapping } from './drawing';
import { referenceOf, type Deletion } from './export-scope';
import type { FlowGraph, GraphNode } from './flow-graph';
import { hintsOf, lookOf, provenanceSchema, type Provenance } from './provenance';
import { modeOfTab } from './tab-stamp';
import type { Twins } from './twins';

/**
 * - `same`: neither side has changed.
 * - `equal`: both agree, and only the stamp is out of date.
 * - `mine`, `theirs`, `both`: changed in the flows, in the file, or differently in each.
 * - `moved`: it has left the file to run in Node-RED, and its stamp does not say so yet.
 * - `unreadable`: the drawing is no mapping.
 */
export type Standing = 'same' | 'equal' | 'mine' | 'theirs' | 'both' | 'moved' | 'unreadable';

/** A mapping as the flows have it, and as the file does. Either may lack it. */
export interface Pair {
  /** Without a history, it holds for this export only. */
  identity: string;
  standing: Standing;
  stored?: Stored;
  listener?: GraphNode;
  /** The stamp by which the node stands for the mapping. A new drawing has none, even if it is a copy. */
  origin?: Provenance;
  candidate?: Candidate;
  deletion?: Deletion;
}

/** The key in the stamp of a node whose mapping is known to be absent from the file. */
export const ABSENT = '';

/** A drawn mapping takes its identity from its node, so that exporting it again cannot add it twice. */
export function drawnIdentity(line: string, { id, mapping }: GraphNode): string {
  const origin = provenanceSchema.safeParse(mapping).data;
  return identityFor(line, `node ${id} ${origin ? referenceOf(origin) : ''}`);
}

export class Pairing {
  readonly pairs: Pair[] = [];
  private readonly identities: Map<Stored, string>;
  private readonly byIdentity: Map<string, Stored>;
  private readonly byFirstKey = new Map<string, string[]>();
  private readonly paired = new Set<string>();
  private readonly moved: Set<string>;
  /** Stamps without an identity whose content the file no longer has. */
  private readonly lost: Pair[] = [];

  constructor(
    private readonly graph: FlowGraph,
    private readonly base: BaseMappings,
    private readonly candidates: Candidates,
    private readonly twins: Twins,
    private readonly line: Line | undefined,
  ) {
    this.identities = new Map(base.all.map((stored, at) => [stored, line?.newest.identities[at] ?? `old ${at}`]));
    this.byIdentity = new Map([...this.identities].map(([stored, identity]) => [identity, stored]));
    this.moved = new Set(line?.newest.moved.map(({ identity }) => identity));
    for (const [identity, { firstKey }] of line?.newest.known ?? [])
      getOrCreate(this.byFirstKey, firstKey, () => []).push(identity);
  }

  identityOf(stored: Stored): string {
    return this.identities.get(stored) ?? '';
  }

  find(identity: string | undefined): Stored | undefined {
    return this.byIdentity.get(identity ?? '');
  }

  /** A node that was exported, and whose stamp was then lost to an undo or a reload. */
  addExported(listener: GraphNode, identity: string): void {
    this.judge(this.add({ listener, identity }, this.find(identity)), undefined);
  }

  /** Those with an identity choose first, and of equal mappings the unedited ones. */
  addStandIns(standIns: ReadonlyMap<GraphNode, Provenance>): void {
    const rank = ([listener, { identity }]: [GraphNode, Provenance]): number =>
      identity === undefined ? 2 - Number(this.candidates.peek(listener)?.isUnedited ?? true) : 0;
    for (const [listener, origin] of [...standIns].sort((a, b) => rank(a) - rank(b))) {
      const { identity = this.identityByContent(origin.key) } = origin;
      const pair = this.add(
        { listener, origin, identity: identity ?? this.newIdentity(listener) },
        this.find(identity),
      );
      if (identity === undefined) this.lost.push(pair);
      const { revision, time = 0 } = origin;
      const isKnown = origin.identity === undefined || this.line?.hasSeen(revision ?? 0, time);
      this.judge(pair, isKnown ? origin : undefined);
    }
  }

  /** `hasRemains`: outputs of it are left, so it is unclear whether it is meant to go. */
  addDeletion(deletion: Deletion, hasRemains: boolean): void {
    const { key } = deletion;
    if (deletion.identity === undefined ? this.isClaimed(key) : this.paired.has(deletion.identity)) return;
    const { identity = this.identityByContent(key, true) } = deletion;
    const pair = this.add({ deletion, identity: identity ?? `deleted ${key}` }, this.find(identity));
    if (hasRemains) pair.standing = 'unreadable';
    else if (identity === undefined) this.lost.push(pair);
    else if (pair.stored) pair.standing = isKeyOf(key, pair.stored) ? 'mine' : 'both';
  }

  /** Edited drawings without an identity may have been exported before. */
  findLostTwins(): void {
    for (const pair of this.lost)
      if (pair.candidate && !pair.candidate.isUnedited) this.takeTwin(pair, pair.candidate, true);
  }

  addDrawn(listener: GraphNode): void {
    const pair = this.add({ listener, identity: this.newIdentity(listener) }, undefined);
    pair.candidate = this.candidates.take(listener);
    pair.standing = pair.candidate ? 'mine' : 'unreadable';
    if (pair.candidate) this.takeTwin(pair, pair.candidate, false);
  }

  /** What a lost mapping has become, by its caption or its input. `hintsFor` gives those of a key. */
  findSuccessors(hintsFor: (key: string) => string[], isNewInBase: (stored: Stored) => boolean): void {
    const lost = this.lost.filter(({ stored }) => !stored);
    if (lost.length === 0) return;
    const byHint = new Map<string, Stored[]>();
    for (const stored of this.base.all.filter((each) => !this.base.isClaimed(each) && isNewInBase(each)))
      for (const hint of hintsOf(stored.mapping)) getOrCreate(byHint, hint, () => []).push(stored);
    for (const pair of lost) {
      const hints = pair.deletion?.hints ?? hintsFor(pair.origin?.key ?? '');
      const stored = hints.flatMap((hint) => byHint.get(hint) ?? []).find((each) => !this.base.isClaimed(each));
      if (!stored) continue;
      this.settle(pair, stored);
      if (pair.deletion) pair.standing = 'both';
      else this.judge(pair, pair.origin);
    }
  }

  private newIdentity(listener: GraphNode): string {
    return drawnIdentity(this.line?.id ?? '', listener);
  }

  /** The file has a mapping with that key, and another node stands for it. */
  private isClaimed(key: string): boolean {
    const stored = this.base.has(key) ? this.base.find(key) : undefined;
    return stored !== undefined && this.base.isClaimed(stored);
  }

  /** A deletion must be exact: its key may be that of one of two equal mappings, which has gone already. */
  private identityByContent(key: string, isExact = false): string | undefined {
    const stored = isExact && !this.base.has(key) ? undefined : this.base.claim(key);
    if (stored) return this.identityOf(stored);
    return this.byFirstKey.get(contentOfKey(key))?.find((identity) => !this.paired.has(identity));
  }

  private add(parts: Omit<Pair, 'standing'>, stored: Stored | undefined): Pair {
    const pair: Pair = { ...parts, standing: 'equal' };
    this.pairs.push(pair);
    this.paired.add(pair.identity);
    if (stored) this.settle(pair, stored);
    return pair;
  }

  private settle(pair: Pair, stored: Stored): void {
    this.base.take(stored);
    pair.stored = stored;
    pair.identity = this.identityOf(stored);
    this.paired.add(pair.identity);
  }

  private takeTwin(pair: Pair, candidate: Candidate, wasImported: boolean): void {
    const twin = this.twins.of(candidate, wasImported).find((stored) => !this.base.isClaimed(stored));
    if (!twin) return;
    this.settle(pair, twin);
    pair.standing = 'equal';
  }

  /** Without `known`, nothing says which side has changed. */
  private judge(pair: Pair, known: Provenance | undefined): void {
    const { listener, stored, origin } = pair;
    if (!listener) return;
    const runs = origin?.run ?? modeOfTab(this.graph.get(listener.z) ?? {}) === 'run';
    const hasLeft =
      !stored &&
      !this.candidates.objectionTo(listener) &&
      (this.moved.has(pair.identity) || (runs && origin !== undefined && origin.key !== ABSENT));
    // What runs in Node-RED need not be a mapping any more.
    const candidate = hasLeft || pair.candidate ? this.candidates.peek(listener) : this.candidates.take(listener);
    pair.candidate = candidate;
    if (hasLeft) {
      this.candidates.markWired(listener);
      pair.standing = 'moved';
    } else pair.standing = candidate ? this.compare(candidate, stored, known) : 'unreadable';
  }

  private compare(candidate: Candidate, stored: Stored | undefined, known: Provenance | undefined): Standing {
    const isEdited = !known || !candidate.isUnedited;
    if (!stored) return known?.key === ABSENT ? 'mine' : isEdited ? 'both' : 'theirs';
    const isAsKnown = known !== undefined && isKeyOf(known.key, stored);
    if (isAsKnown && isEdited) return 'mine';
    const drawing = drawMapping(stored.mapping, this.base.servers, this.base.catalog);
    if (isAsKnown) {
      // Stamps from before the history have no `look`.
      const now = known.look === undefined && known.identity === undefined ? drawingHash(drawing) : lookOf(drawing);
      return now === (known.look ?? known.drawn) ? 'same' : 'theirs';
    }
    if (drawingHash(drawing) === drawingHash(candidate.drawing)) return 'equal';
    if (!isEdited) return 'theirs';
    return this.twins.doesAs(candidate, stored) ? 'equal' : 'both';
  }
}
