// Stamps flows with a version of the file, and brings them up to it.

import type { Message } from '../../common/messages';
import { readMapping } from '../../setup/views/mappings';
import { BaseMappings, isKeyOf, storedOf, type Stored } from '../base-mappings';
import type { Line } from '../history/revision';
import type { Reviewed } from '../review';
import type { Candidate } from './candidates';
import { drawingHash, drawMapping, type Drawing } from './drawing';
import type { Export } from './export';

import { FlowBuilder } from './flow-builder';
import type { GraphNode } from './flow-graph';
import type { FlowPatch } from './flow-patch';
import { backInFile, missingIn, returnedIn } from './missing';
import { ABSENT, type Pair } from './pairing';
import { PatchBuilder } from './patch-builder';
import { fileStampOf, lookOf, tabEnv, type Provenance } from './provenance';
import { Redrawer } from './redraw';
import { ServerNodes, type ServerOptions } from './server-nodes';
import { Stamps, type Role } from './stamps';
import { TabLists } from './tab-lists';
import { modeOfTab } from './tab-stamp';

/** The version that the flows are stamped with. */
export interface Target {
  base: BaseMappings;
  identities: readonly string[];
  /** The file's name. */
  file: string;
  line?: Line;
  /** The identities whose drawings have just been exported into it. */
  exported?: ReadonlySet<string>;
}

/** Without this, only stamps change. */
export interface Update extends ServerOptions {
  /** Mappings to import as well, and whether they send. */
  imported?: { identities: ReadonlySet<string>; run: boolean };
}

class Restamper {
  private readonly patch = new PatchBuilder();
  private readonly stamps: Stamps;
  private readonly servers: ServerNodes;
  private readonly redrawer: Redrawer;
  private readonly stored: Map<string, Stored>;
  private readonly moved: Map<string, Stored>;
  private readonly lists: TabLists;
  /** The identities that the flows account for, and those to draw anew. */
  private readonly held = new Set<string>();
  private readonly toDraw = new Set<string>();

  constructor(
    private readonly run: Export,
    private readonly target: Target,
    private readonly update: Update | undefined,
  ) {
    const { base, line, identities } = target;
    this.stamps = new Stamps(line?.id ?? `${base.revision}-stamped`, line);
    this.servers = new ServerNodes(base, { ...update, gevisoftId: line?.server });
    this.redrawer = new Redrawer(run.graph, this.patch, this.servers, this.stamps);
    this.stored = new Map(base.all.map((stored, at) => [identities[at] ?? '', stored]));
    this.moved = new Map(
      line?.newest.moved.map(({ identity, rule }) => [identity, storedOf(rule, readMapping(rule, base.catalog))]),
    );
    this.lists = new TabLists(run, line?.id);
  }

  finish(): { patch: FlowPatch; warnings: Message[] } {
    const { run, target, update } = this;
    for (const pair of run.pairs) {
      if (pair.listener) this.stampNodes(pair, pair.listener);
      else this.stampDeletion(pair);
    }
    if (update && target.line)
      for (const { listener, origin } of returnedIn(run, target.line)) this.takeBack(listener, origin);
    for (const { origin } of target.line ? backInFile(run, target.line) : []) this.held.add(origin.identity ?? '');
    this.stampTabs(update && target.line ? this.drawMissing(update, target.line) : []);
    this.patch.added.unshift(...this.servers.added);
    return { patch: this.patch.finish(), warnings: this.servers.warnings };
  }

  private drawingOf({ mapping }: Stored): Drawing {
    return drawMapping(mapping, this.target.base.servers, this.target.base.catalog);
  }

  private stampNodes(pair: Pair, listener: GraphNode): void {
    const { target, update, patch, stamps, redrawer, run } = this;
    const { identity, candidate, origin, standing } = pair;
    const stored = this.stored.get(identity);
    const choice = standing === 'both' ? run.history?.choices.get(identity) : undefined;
    const isBehind = standing === 'theirs' || choice === 'theirs';
    const isInStep = standing === 'same' || standing === 'equal' || target.exported?.has(identity);
    const wasRun = origin?.run ?? (origin !== undefined && modeOfTab(run.graph.get(listener.z) ?? {}) === 'run');
    const isRun = update?.imported?.identities.has(identity) ? update.imported.run : wasRun;
    const role = { identity, run: isRun };
    if (stored) this.held.add(identity);
    const hasMoved = this.moved.has(identity) ? update !== undefined : standing === 'moved';
    const isUpdated = update !== undefined && candidate !== undefined;
    if (hasMoved && run.listensHere(listener)) this.move(pair, listener);
    else if (candidate && stored && (isInStep || (isUpdated && isBehind))) {
      if (isInStep) this.stampAsDrawn(candidate, stored, role);
      else this.redraw(candidate, stored, role, isRun || undefined);
      if (isRun !== wasRun) redrawer.setMode(listener, isRun);
      this.lists.add(listener, origin, stamps.entry(stored, identity));
    } else if (isUpdated && isBehind) redrawer.remove(candidate);
    else if (isUpdated && choice === 'mine') {
      // The edit now counts as made to the newest version.
      const absent = { id: 0, key: ABSENT, drawn: '', node: listener.id, import: stamps.importId, ...stamps.of(role) };
      patch.set(listener, {
        mapping: stored ? stamps.listener(listener.id, stored, this.drawingOf(stored), role) : absent,
      });
      if (stored) this.lists.add(listener, origin, stamps.entry(stored, identity));
    } else this.keep(pair, listener, role);
  }

  /** The node goes on knowing the version that it knew, but joins the others' import. */
  private keep({ origin, identity }: Pair, listener: GraphNode, role: Role): void {
    if (!origin) return;
    const { stamps, target } = this;
    const stamp = { ...origin, node: listener.id, import: stamps.importId };
    const { revision, time, identity: known, ...plain } = stamp;
    const history =
      known === undefined ? stamps.of({ ...role, run: origin.run ?? role.run }) : { identity: known, revision, time };
    this.patch.set(listener, { mapping: { ...plain, ...(target.line && history) } });
    const hints = this.lists.hintsOf(origin);
    if (origin.key !== ABSENT)
      this.lists.add(listener, origin, { key: origin.key, hints, identity: target.line && identity });
  }

  private stampAsDrawn({ listener, senders, drawing }: Candidate, stored: Stored, role: Role): void {
    const { patch, stamps } = this;
    const wanted = this.drawingOf(stored);
    // An export may have renumbered the caption of a copy.
    const caption = drawing.caption === undefined ? undefined : wanted.caption;
    if (caption !== drawing.caption) this.redrawer.rename(listener, caption);
    patch.set(listener, {
      mapping: stamps.listener(listener.id, stored, wanted, role, drawingHash({ ...drawing, caption })),
    });
    senders.forEach((sender, at) => {
      const output = drawing.outputs[at];
      if (output && sender.type === 'gevi-action-out')
        patch.set(sender, { mapping: stamps.output(sender.id, String(sender.server), stored.key, output, at) });
    });
  }

  private redraw(candidate: Candidate, stored: Stored, role: Role, sends: boolean | undefined): void {
    const { listener } = candidate;
    const drawing = this.drawingOf(stored);
    this.redrawer.redraw(candidate, drawing, stored.key, sends);
    const caption = drawing.caption === '' && !this.run.graph.ownGroupOf(listener) ? undefined : drawing.caption;
    const drawn = drawingHash({ ...drawing, caption });
    this.patch.set(listener, { mapping: this.stamps.listener(listener.id, stored, drawing, role, drawn) });
  }

  private move({ identity, candidate, origin, standing }: Pair, listener: GraphNode): void {
    const { stamps } = this;
    const [last, role] = [this.moved.get(identity), { identity, moved: true }];
    this.held.add(identity);
    const isBehind = standing === 'theirs' || (last && !isKeyOf(origin?.key ?? '', last));
    if (last && origin && candidate?.isUnedited && isBehind) this.redraw(candidate, last, role, true);
    else {
      const { id = 0, key = last?.key ?? ABSENT, drawn = '' } = origin ?? {};
      this.patch.set(listener, {
        mapping: { id, key, drawn, node: listener.id, import: stamps.importId, ...stamps.of(role) },
      });
    }
    if (last) this.redrawer.setMode(listener, true);
  }

  /** A moved mapping is in the file and on the server again, so its nodes mirror again. */
  private takeBack(listener: GraphNode, origin: Provenance): void {
    const { identity = '', key } = origin;
    if (this.held.has(identity)) return;
    this.held.add(identity);
    const [stored, candidate] = [this.stored.get(identity), this.run.candidates.peek(listener)];
    const isBehind =
      stored && (!isKeyOf(key, stored) || lookOf(this.drawingOf(stored)) !== (origin.look ?? origin.drawn));
    if (isBehind && candidate?.isUnedited) {
      this.redraw(candidate, stored, { identity }, false);
      this.lists.add(listener, origin, this.stamps.entry(stored, identity));
    } else {
      this.patch.set(listener, {
        mapping: Object.fromEntries(Object.entries(origin).filter(([name]) => name !== 'moved')),
      });
      if (key !== ABSENT) this.lists.add(listener, origin, { key, hints: [], identity });
    }
    this.redrawer.setMode(listener, false);
  }

  private stampDeletion({ identity, deletion, standing }: Pair): void {
    const stored = this.stored.get(identity);
    if (!deletion || !stored) return;
    const { update, run, stamps, target } = this;
    const choice = update && standing === 'both' ? run.history?.choices.get(identity) : undefined;
    if (choice === 'theirs' || update?.imported?.identities.has(identity)) return void this.toDraw.add(identity);
    this.held.add(identity);
    const { key, hints, tab } = deletion;
    this.lists
      .of(tab)
      .push(choice ? stamps.entry(stored, identity) : { key, hints, identity: target.line && identity });
  }

  private drawMissing({ imported, salt = '' }: Update, line: Line): FlowBuilder[] {
    const { base, file } = this.target;
    const builder = (options: object, name: string): FlowBuilder =>
      new FlowBuilder(base, this.servers, { file, salt: salt + name, ...options }, this.stamps);
    const [mirrors, running, moved] = [
      builder({}, 'mirror'),
      builder({ run: true }, 'run'),
      builder({ moved: true }, ''),
    ];
    const missing = missingIn(this.run, line);
    if (imported && this.run.imports.length === 0) this.servers.addAll();
    for (const [identity, stored] of this.stored) {
      const isImported = imported?.identities.has(identity) ?? false;
      if (this.held.has(identity) || !(isImported || this.toDraw.has(identity) || missing.has(identity))) continue;
      (isImported && imported?.run ? running : mirrors).addMapping(stored, identity);
      this.held.add(identity);
    }
    for (const [identity, stored] of this.moved)
      if (missing.has(identity) && !this.held.has(identity)) moved.addMapping(stored, identity);
    return [mirrors, running, moved];
  }

  private stampTabs(builders: FlowBuilder[]): void {
    const { base, file, line } = this.target;
    const earlier = this.run.scope.listings.flatMap(({ stamp }) => (line && stamp?.line === line.id ? stamp : []));
    const isWhole =
      earlier.some((stamp) => stamp.isWhole) || [...this.stored.keys()].every((identity) => this.held.has(identity));
    const seen = Math.max(0, ...earlier.map(({ revision = 0 }) => revision));
    const common = {
      import: this.stamps.importId,
      tabs: this.lists.byTab.size + builders.reduce((sum, { tabCount }) => sum + tabCount, 0),
      ...(line && { line: line.id, revision: this.update ? line.newest.number : seen, isWhole }),
    };
    const ofFile = { file, ...fileStampOf(base) };
    for (const [tab, entries] of this.lists.byTab) {
      const stamp = { ...common, ...ofFile, tab: tab.id, mode: modeOfTab(tab) ?? 'own' } as const;
      this.patch.set(tab, { env: tabEnv(tab.env, entries, stamp) });
    }
    this.patch.added.unshift(...builders.flatMap((builder) => builder.tabNodes(common)));
    for (const { nodes } of builders) for (const node of nodes) this.patch.added.push(node);
  }
}

/** Without a history: stamps the flows with the file that their export has made. */
export function stampAfterExport(run: Export, { setup, identities, steps }: Reviewed, file: string): FlowPatch {
  const exported = new Set(steps.flatMap(({ identity }) => identity ?? []));
  return restamp(run, { base: new BaseMappings(setup.root, run.base.catalog), identities, file, exported }).patch;
}

export function restamp(run: Export, target: Target, update?: Update): { patch: FlowPatch; warnings: Message[] } {
  return new Restamper(run, target, update).finish();
}
