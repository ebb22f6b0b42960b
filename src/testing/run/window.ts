// Judges the expectations that stand together by all that has happened since those before them.
import { shownText } from '../../actions/masking';
import type { ActionLine } from '../../actions/types';
import { joined, type Message, type Phrase } from '../../common/messages';
import { excerpt, ITEMS_SHOWN, quoted, someOf } from '../../common/wording';
import type { Failure, Happening, NodeRef } from '../result';
import type { Check, Resolved } from './compile';
import type { RunningNode } from './flow-nodes';
import { matchesMsg } from './msg-pattern';
import type { Msg } from './node-red';
import type { SimulatedServer } from './simulated-server';
import { FAILURES, REMARKS } from './texts';

type Row = Resolved<Check>;

/** The first few of something, and their number. */
class Tally {
  readonly first: Happening[] = [];
  count = 0;

  add(happening: Happening): void {
    if (this.count++ < ITEMS_SHOWN) this.first.push(happening);
  }

  get nodes(): NodeRef[] {
    return [...new Set(this.first.flatMap(({ node }) => node ?? []))];
  }

  list(withPlace = false): Message {
    const texts = this.first.map(({ where, text }) => (withPlace ? `${where}: ${text}` : text));
    return someOf(texts, this.count);
  }
}

/** Something that an `expect` row could be met by. */
interface Candidate {
  happening: Happening;
  server?: SimulatedServer;
  takenBy?: Row;
}

export interface RaisedError {
  happening: Happening;
  /** The step that led to it. */
  row: number;
  code?: string;
  problem: Message;
  /** Of the node, or the server, that raised it. */
  nodeId?: string;
  server?: SimulatedServer;
}

function isExpected({ source, part }: Extract<Check, { type: 'error' }>, error: RaisedError): boolean {
  const { nodeId = '', server, code, happening } = error;
  const isThere =
    !source ||
    ('ref' in source
      ? nodeId === source.id || (source.isInstance && nodeId.startsWith(`${source.id}-`))
      : server === source || source.nodeIds.includes(nodeId));
  return (
    isThere &&
    (part === code || `${happening.text} ${String(error.problem)}`.toLowerCase().includes(part.toLowerCase()))
  );
}

export class Window {
  /** For each row, what matches it. */
  private matches = new Map<Row, { tally: Tally; candidates: Candidate[] }>();
  /** By server or node: what came there and matches no row. */
  private strays = new Map<SimulatedServer | RunningNode, Tally>();
  private candidates: Candidate[] = [];
  private readonly expectedErrors = new Map<Row, number>();
  private readonly errors: RaisedError[] = [];
  private errorCount = 0;
  /** The rows that nothing has matched since the last cause, with that cause's row. */
  private readonly metEarly = new Map<Row, number>();

  constructor(private readonly rows: readonly Row[]) {}

  /** Errors still count. */
  forget(): void {
    this.matches = new Map();
    this.strays = new Map();
    this.candidates = [];
  }

  /** A `hear` or `inject` comes after time has passed. */
  noteCause(row: number): void {
    for (const each of this.matches.keys()) this.metEarly.set(each, row);
  }

  /** Rows in order are meant to span several causes. */
  metBeforeCause(passed: readonly Row[]): Failure[] {
    const ordered = this.rows.flatMap((row) => (row.type === 'order' ? row.lists.flat() : []));
    return passed.flatMap((each) => {
      const row = ordered.includes(each) ? undefined : this.metEarly.get(each);
      return row === undefined ? [] : { row: each.step.row, problem: REMARKS.metEarlier({ row }), nodes: [] };
    });
  }

  /** One that was refused meets no `expect`, but it was sent. */
  addAction(server: SimulatedServer, action: ActionLine, happening: Happening): void {
    const isTaken = happening.kind === 'sent';
    const rows = this.rows.filter(
      (row) => row.type === 'action' && row.server === server && (isTaken || row.isForbidden) && row.matches(action),
    );
    this.add(server, rows, { happening, server });
  }

  /** Judged now, since the node may change the msg. */
  addMsg(node: RunningNode, msg: Msg, happening: Happening): void {
    const rows = this.rows.filter(
      (row) => row.type === 'msg' && row.node === node && matchesMsg(msg, row.part, row.isForbidden),
    );
    this.add(node, rows, { happening });
  }

  /** Each row takes an error of its own, the narrowest first. Only one that says which error may take it again. */
  addError(error: RaisedError): void {
    const rows = this.rows
      .flatMap((row) => (row.type === 'error' && isExpected(row, error) ? row : []))
      .sort((a, b) => b.part.length - a.part.length || b.step.where.length - a.step.where.length);
    const row = rows.find((each) => !this.expectedErrors.has(each)) ?? rows.find(({ part }) => part !== '');
    if (row) this.expectedErrors.set(row, (this.expectedErrors.get(row) ?? 0) + 1);
    else if (this.errorCount++ < ITEMS_SHOWN) this.errors.push(error);
  }

  repeatedErrors(): Failure[] {
    return [...this.expectedErrors].flatMap(([{ step }, count]) =>
      count > 1 ? { row: step.row, problem: REMARKS.errorRepeats({ count }), nodes: [] } : [],
    );
  }

  /** The errors that no row expects. */
  unexpected(): Failure[] {
    const more = this.errorCount - this.errors.length;
    return this.errors.map(({ row, problem, happening: { where, node } }, at) => ({
      row,
      problem: (where ? FAILURES.errorAt({ name: quoted(where), problem }) : FAILURES.error({ problem })).and(
        more > 0 && at === ITEMS_SHOWN - 1 ? FAILURES.moreErrors({ count: more }) : undefined,
      ),
      nodes: node ? [node] : [],
    }));
  }

  judge(): Failure[] {
    const wanted = this.rows.filter((row) => 'isForbidden' in row && !row.isForbidden);
    const unmet = new Set(wanted.filter((row) => !this.assign(row, new Set())));
    const failures = this.rows.flatMap((row) => {
      const verdict = unmet.has(row) ? this.missing(row) : this.verdictOn(row);
      return verdict ? { row: row.step.row, ...verdict } : [];
    });
    return [...this.unexpected(), ...failures];
  }

  /** The rows that do not hold, whatever errors there were. */
  broken(): Failure[] {
    return this.rows.flatMap((row) => {
      const verdict = this.verdictOn(row);
      return verdict ? { row: row.step.row, ...verdict } : [];
    });
  }

  /** For a window without rows. */
  unchecked(row: number): Failure[] {
    const tally = this.notTaken(undefined);
    return tally.count > 0
      ? [{ row, problem: FAILURES.unchecked({ list: tally.list(true) }), nodes: tally.nodes }]
      : [];
  }

  private add(place: SimulatedServer | RunningNode, rows: Row[], candidate: Candidate): void {
    let isKept = false;
    for (const row of rows) {
      const found = this.matches.get(row) ?? { tally: new Tally(), candidates: [] };
      this.matches.set(row, found);
      this.metEarly.delete(row);
      found.tally.add(candidate.happening);
      // With as many as there are rows, one is always left for this row.
      if ('isForbidden' in row && !row.isForbidden && found.candidates.length < this.rows.length)
        isKept = found.candidates.push(candidate) > 0;
    }
    if (isKept) this.candidates.push(candidate);
    else this.straysAt(place).add(candidate.happening);
  }

  private straysAt(place: SimulatedServer | RunningNode): Tally {
    const tally = this.strays.get(place) ?? new Tally();
    this.strays.set(place, tally);
    return tally;
  }

  /** Each row needs something of its own. A wide row gives way to a narrow one, as in any bipartite matching. */
  private assign(row: Row, tried: Set<Candidate>): boolean {
    const { candidates = [] } = this.matches.get(row) ?? {};
    const canBeFreed = (each: Candidate): boolean =>
      !tried.has(each) && each.takenBy !== undefined && this.assign(each.takenBy, tried.add(each));
    const chosen = candidates.find(({ takenBy }) => !takenBy) ?? candidates.find(canBeFreed);
    if (chosen) chosen.takenBy = row;
    return chosen !== undefined;
  }

  private missing(row: Row): Omit<Failure, 'row'> | undefined {
    if (row.type !== 'action' && row.type !== 'msg') return undefined;
    const place = row.type === 'action' ? row.server : row.node;
    const others = this.straysAt(place);
    const params = {
      what: excerpt(row.step.what, 300) || FAILURES.anything(),
      name: quoted('ref' in place ? place.ref.name : place.name),
    };
    const times = this.matches.get(row)?.tally.count;
    const instead = others.count > 0 ? FAILURES.instead({ list: others.list() }) : undefined;
    return {
      problem: (row.type === 'action' ? FAILURES.notSent : FAILURES.notReceived)(params).and(
        times ? FAILURES.tooFew({ count: times }) : instead,
      ),
      nodes: 'ref' in place ? [place.ref] : others.nodes,
    };
  }

  private verdictOn(row: Row): Omit<Failure, 'row'> | undefined {
    if (row.type === 'shows') return wrongCamera(row);
    if (row.type === 'order') return row.lists.flatMap((rows) => this.disorder(rows) ?? [])[0];
    if (row.type === 'nothing else') return this.surplus(row.server);
    if (row.type === 'error') {
      const nodes = row.source && 'ref' in row.source ? [row.source.ref] : [];
      const what = joined([row.step.where, row.part], ': ');
      const problem = row.step.where + row.part ? FAILURES.noSuchError({ what }) : FAILURES.noError();
      return this.expectedErrors.has(row) ? undefined : { problem, nodes };
    }
    const tally = row.isForbidden ? this.matches.get(row)?.tally : undefined;
    if (!tally) return undefined;
    const [text, name] =
      row.type === 'action' ? [FAILURES.wasSent, row.server.name] : [FAILURES.wasReceived, row.node.ref.name];
    return { problem: text({ name: quoted(name), list: tally.list() }), nodes: tally.nodes };
  }

  private disorder(rows: Row[]): Omit<Failure, 'row'> | undefined {
    let earliest = 0;
    for (const [at, row] of rows.entries()) {
      const { candidates = [] } = this.matches.get(row) ?? {};
      const next = candidates.map((each) => this.candidates.indexOf(each, earliest)).find((index) => index >= 0);
      if (next === undefined) {
        const earlier = rows[at - 1]?.step.row;
        const problem =
          candidates.length > 0 && earlier !== undefined
            ? FAILURES.outOfOrder({ row: row.step.row, earlier })
            : FAILURES.noOrder({ row: row.step.row });
        return { problem, nodes: candidates.flatMap(({ happening }) => happening.node ?? []).slice(0, 1) };
      }
      earliest = next + 1;
    }
    return undefined;
  }

  private surplus(only: SimulatedServer | undefined): Omit<Failure, 'row'> | undefined {
    const tally = this.notTaken(only);
    return tally.count > 0 ? { problem: FAILURES.surplus({ list: tally.list(true) }), nodes: tally.nodes } : undefined;
  }

  private notTaken(only: SimulatedServer | undefined): Tally {
    const tally = new Tally();
    const counts = (place: object | undefined): boolean =>
      place !== undefined && !('ref' in place) && place === (only ?? place);
    for (const { server, takenBy, happening } of this.candidates) if (!takenBy && counts(server)) tally.add(happening);
    for (const [place, { first, count }] of this.strays) {
      if (!counts(place)) continue;
      for (const happening of first) tally.add(happening);
      tally.count += count - first.length;
    }
    return tally;
  }
}

function wrongCamera({
  server,
  monitor,
  camera,
  step,
}: Extract<Row, { type: 'shows' }>): Omit<Failure, 'row'> | undefined {
  const actual = server.cameraOn(monitor);
  if (actual === camera) return undefined;
  const label = (number: number | undefined): Phrase => {
    const name = server.devices.inventory.nameOf('camera', number);
    return number === undefined
      ? FAILURES.noCamera()
      : FAILURES.camera({ camera: name ? `${quoted(name)} (${number})` : number });
  };
  return {
    problem: FAILURES.showsOther({ monitor: quoted(step.where), actual: label(actual), wanted: label(camera) }),
    nodes: [],
  };
}

export const shownAction = (action: ActionLine): string => excerpt(shownText(action), 300);
