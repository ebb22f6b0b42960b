// Where each rule runs. That goes by what it does: each of its effects should come once, from the server or from nodes.
import type { Catalog } from '../../actions/catalog';
import { maskWithin } from '../../common/secrets';
import type { Folder } from '../../setup/tree';
import { readMapping } from '../../setup/views/mappings';
import { BaseMappings } from '../base-mappings';
import { captionOfRule } from '../history/diff';
import { lineOf, rulesOf, type Version } from '../history/revision';
import { drawnInputOf, EffectIndex, effectsOf, triggerIn, triggerOf } from './effects';
import type { Export } from './export';
import type { GraphNode } from './flow-graph';
import { underFormerAliases } from './former-aliases';
import { isHere, isMovedHere } from './moved';
import { movedEntriesOf, type MovedEntry } from './moved-list';
import { provenanceSchema } from './provenance';
import { Senders, type Sending } from './sending';

export type Place = 'server' | 'node-red' | 'twice' | 'nowhere';

export interface Placed {
  identity: string;
  /** Without secrets. */
  caption: string;
  place: Place;
  /** The file that the flows were compared with has it. */
  isInFile: boolean;
}

export const captionsAt = (rules: readonly Placed[], wanted: Place): string[] =>
  rules.flatMap(({ place, caption }) => (place === wanted ? caption : []));

/** All that is known of one rule. */
interface Rule {
  /** As the newest revision has it, or else the server, or as it was moved. */
  stored?: Folder;
  isInFile?: boolean;
  onServer?: Folder;
  entry?: MovedEntry;
  /** Its action-in nodes: as a mapping of the file, and as a moved one. */
  drawn?: GraphNode;
  moved?: GraphNode;
}

/** An input that cannot be read may be any. */
function mayShareInput(rule: Folder, trigger: string | undefined, catalog: Catalog): boolean {
  const input = drawnInputOf(readMapping(rule, catalog), catalog);
  return trigger === undefined || input.disabled !== undefined || trigger === triggerOf(input, catalog);
}

class Places {
  private readonly rules = new Map<string, Rule>();
  private readonly senders: Senders;
  /** How many action-ins send each effect. */
  private readonly counts = new Map<string, number>();
  /** The doubled effects for which a rule has been named. */
  private readonly named = new Set<string>();
  private serverBase: BaseMappings | undefined;
  private index: EffectIndex | undefined;

  constructor(
    private readonly run: Export,
    private readonly marked: Version | undefined,
  ) {
    const inFile = new Map(run.base.all.map((stored) => [run.identityOf(stored), stored.rule]));
    this.senders = new Senders(run.graph, run.base, run.history?.line.server);
    for (const [identity, stored] of inFile) this.note(identity, { stored, isInFile: true });
    for (const [identity, stored] of marked ? rulesOf(marked) : inFile)
      this.note(identity, { stored, onServer: stored });
    for (const { identity, rule } of run.history?.line.newest.moved ?? []) this.note(identity, { stored: rule });
    this.noteMoved();
    for (const { identity, listener } of run.pairs) if (listener) this.note(identity, { drawn: listener });
  }

  list(): Placed[] {
    const { run, senders, counts } = this;
    const known = new Set([...this.rules.values()].flatMap((rule) => this.nodesOf(rule)));
    const homes = new Set([run.history?.line.server ?? [], [...known].map(({ server }) => server)].flat());
    const active = run.graph.ofType('gevi-action-in').filter((node) => homes.has(node.server) && senders.maySend(node));
    for (const effect of active.flatMap((node) => senders.read(node).sent))
      counts.set(effect, (counts.get(effect) ?? 0) + 1);
    const rules = [...this.rules].flatMap(([identity, rule]): Placed | [] => {
      const { stored, entry, moved, drawn, isInFile = false } = rule;
      const place = this.placeOf(rule);
      if (!place) return [];
      const caption = stored
        ? captionOfRule(stored)
        : (this.nameOf(moved ?? drawn, entry?.caption) ?? entry?.caption ?? '');
      return { identity, caption, place, isInFile };
    });
    // What a user's own flows do among themselves is no matter of the setup.
    const repeatsServer = (node: GraphNode): boolean => senders.read(node).sent.some((each) => this.onServer(each) > 0);
    const others = active.filter((node) => !known.has(node) && repeatsServer(node) && this.isDoubled(node));
    return [
      ...rules,
      ...others.map((node): Placed => ({
        identity: node.id,
        caption: this.nameOf(node) ?? '',
        place: 'twice',
        isInFile: false,
      })),
    ];
  }

  /** What was noted first stays. */
  private note(identity: string, facts: Rule): void {
    this.rules.set(identity, { ...facts, ...this.rules.get(identity) });
  }

  private noteMoved(): void {
    const { run } = this;
    const entries = new Map(
      run.graph
        .ofType('tab')
        .flatMap(movedEntriesOf)
        .map((entry) => [entry.node, entry]),
    );
    const nodes = run.movedNodes
      .map((moved) => ({ moved, origin: provenanceSchema.parse(moved.mapping) }))
      // A copy stands in only for an original that is gone.
      .sort((a, b) => Number(a.origin.node !== a.moved.id) - Number(b.origin.node !== b.moved.id));
    for (const { moved, origin } of nodes) {
      const id = origin.node ?? moved.id;
      const entry = entries.get(id);
      entries.delete(id);
      if (!this.listensHere(moved) || run.isOfOtherServer(moved)) continue;
      const isOurs = run.history !== undefined && lineOf(origin.identity) === run.history.line.id;
      this.note((isOurs ? origin.identity : this.identityOnServer(origin.key)) ?? id, { moved, entry });
    }
    for (const [id, entry] of entries)
      if (isHere(run, entry.server) || !run.graph.get(entry.server)) this.note(id, { entry });
  }

  private get server(): BaseMappings {
    const { base } = this.run;
    return (this.serverBase ??= this.marked ? new BaseMappings(this.marked.setup.root, base.catalog) : base);
  }

  private identityOnServer(key: string): string | undefined {
    const stored = this.server.find(key);
    return stored && [...this.rules].find(([, { onServer }]) => onServer === stored.rule)?.[0];
  }

  private listensHere(node: GraphNode): boolean {
    return this.run.listensHere(node) || isMovedHere(this.run, node);
  }

  private nodesOf({ moved, drawn }: Rule): GraphNode[] {
    return [moved ?? [], drawn ?? []].flat().filter((node) => this.listensHere(node));
  }

  private nameOf(node: GraphNode | undefined, former = ''): string | undefined {
    return node && maskWithin(this.run.graph.ownGroupOf(node)?.name || node.name || former || node.id);
  }

  private onServer(effect: string): number {
    const { server } = this;
    this.index ??= new EffectIndex(
      [...server.mappings, ...underFormerAliases(this.run.graph, server)],
      server.servers,
      server.catalog,
    );
    return this.index.mappingsWith(effect).length;
  }

  private countOf(effect: string): number {
    return (this.counts.get(effect) ?? 0) + this.onServer(effect);
  }

  /** Of the nodes that send the same, only the first is named. */
  private isDoubled(node: GraphNode): boolean {
    const doubled = this.senders
      .read(node)
      .sent.filter((effect) => !this.named.has(effect) && this.countOf(effect) > 1);
    for (const effect of doubled) this.named.add(effect);
    return doubled.length > 0;
  }

  /** The nodes have replaced an output of `original`, and the server answers their input with that one, in any mapping. */
  private isOtherVersion({ trigger, sent, unsent }: Sending, original: string[]): boolean {
    const hasOwn = sent.length === 0 || sent.some((effect) => !original.includes(effect));
    const dropped = original.filter((effect) => !sent.includes(effect) && !unsent.includes(effect));
    return hasOwn && dropped.some((effect) => triggerIn(effect) === trigger && this.onServer(effect) > 0);
  }

  private placeOf(rule: Rule): Place | undefined {
    const { stored, onServer, entry, moved, isInFile } = rule;
    const [{ senders }, { catalog, servers }] = [this, this.run.base];
    const nodes = this.nodesOf(rule).filter((node) => !onServer || !isInFile || senders.maySend(node));
    if (nodes.filter((node) => this.isDoubled(node)).length > 0) return 'twice';
    const drawings = nodes.map((node) => senders.read(node));
    // Once a mapping has left the file, any node may do the work of its outputs.
    const sending = drawings.filter(
      ({ sent, unsent, standIns }) => sent.length > 0 || (!isInFile && unsent.length === 0 && standIns > 0),
    );
    if (onServer) {
      // Two versions of one mapping answer the same action, even where their outputs differ.
      return sending.some(({ trigger }) => mayShareInput(onServer, trigger, catalog)) ? 'twice' : 'server';
    }
    // A drawing that was never exported, or whose mapping was deleted, is no rule while it only mirrors.
    if (!stored && !moved && !entry) return sending.length > 0 ? 'node-red' : undefined;
    const original = stored ? effectsOf(readMapping(stored, catalog), servers, catalog) : (entry?.effects ?? []);
    if (sending.some((each) => this.isOtherVersion(each, original))) return 'twice';
    // The nodes say what a rule is meant to do now, unless some of them are gone.
    const whole = drawings.find(
      ({ sent, unsent, standIns }) => sent.length + unsent.length + standIns >= new Set(original).size,
    );
    const wanted = whole ? [...whole.unsent, ...whole.elsewhere.filter((each) => original.includes(each))] : original;
    if (sending.length + wanted.length === 0 || wanted.some((effect) => this.countOf(effect) === 0)) return 'nowhere';
    return sending.length > 0 || wanted.some((effect) => this.counts.has(effect)) ? 'node-red' : 'server';
  }
}

/** Without a history, the file counts as on the server. Empty where nothing says what the server holds. */
export function placesIn(run: Export): Placed[] {
  const marked = run.history?.line.onServer();
  return run.history && !marked ? [] : new Places(run, marked).list();
}

/** For the report. `inNodeRed` counts what the nodes send beyond the file. */
export interface Running {
  inNodeRed: number;
  twice: string[];
  nowhere: string[];
}

export function runningIn(run: Export): Running {
  const rules = placesIn(run);
  const drawn = new Set(run.pairs.flatMap(({ identity, standing }) => (standing === 'moved' ? [] : identity)));
  const isSent = ({ place }: Placed): boolean => place === 'node-red' || place === 'twice';
  return {
    inNodeRed: rules.filter((rule) => isSent(rule) && !rule.isInFile && !drawn.has(rule.identity)).length,
    twice: captionsAt(rules, 'twice'),
    nowhere: captionsAt(rules, 'nowhere'),
  };
}
