// Negative rows that hold only because they look elsewhere: at another server, another time or another form of msg.
import type { ActionLine } from '../../actions/types';
import type { Message } from '../../common/messages';
import { quoted } from '../../common/wording';
import type { Failure } from '../result';
import type { Check, Resolved } from './compile';
import type { RunningNode } from './flow-nodes';
import { hasShape, isInTopic, matchesMsg } from './msg-pattern';
import type { Msg } from './node-red';
import { SWITCHES } from './simulated-link';
import type { SimulatedServer } from './simulated-server';
import { REMARKS } from './texts';
import { shownAction } from './window';

type Row = Resolved<Check>;

const forbids = (row: Row): boolean => row.type === 'nothing else' || ('isForbidden' in row && row.isForbidden);

export class Oversights {
  private rows: Row[] = [];
  /** The negative rows of the rounds to come. */
  private readonly later: Set<Row>;
  private readonly found = new Map<Row, Omit<Failure, 'row'>>();
  /** The rows whose remark is about what came before their round. */
  private readonly early = new Set<Row>();
  /** In this round: how many msgs each node got, and the rows that one of them could have matched. */
  private readonly counts = new Map<RunningNode, number>();
  private readonly fitted = new Set<Row>();

  constructor(allRows: Row[]) {
    this.later = new Set(allRows.filter(forbids));
  }

  begin(rows: Row[]): void {
    this.rows = rows;
    for (const row of rows) this.later.delete(row);
    this.counts.clear();
  }

  forget(): void {
    this.found.clear();
    this.counts.clear();
    this.fitted.clear();
  }

  /** What came before the plan first acted, such as a tour, is no effect of it. */
  forgetEarlier(): void {
    for (const row of this.early) this.found.delete(row);
  }

  sent(server: SimulatedServer, action: ActionLine): void {
    const own = this.rows.flatMap((row) => (row.type === 'action' && row.server === server ? row : []));
    if (own.some((row) => row.matches(action))) return;
    const name = quoted(server.name);
    for (const row of this.rows) {
      if (row.type !== 'action' || !row.isForbidden || row.step.where !== '' || row.server === server) continue;
      // By name only, as each server has its own devices.
      if (['', action.name.toLowerCase()].includes(row.step.what.split('(')[0]?.trim().toLowerCase() ?? ''))
        this.note(row, () =>
          REMARKS.otherServerGot({ name, what: shownAction(action), usual: quoted(row.server.name) }),
        );
    }
    const isLookedAt = own.length > 0 || (SWITCHES.test(action.name) && this.rows.some(({ type }) => type === 'shows'));
    for (const row of this.later)
      if (
        row.type === 'action'
          ? row.server === server && row.matches(action)
          : row.type === 'nothing else' && !isLookedAt && (row.server ?? server) === server
      )
        this.noteEarly(row, () => REMARKS.cameEarlier({ name }).and(REMARKS.itWas({ what: shownAction(action) })));
  }

  got(node: RunningNode, msg: Msg): void {
    this.counts.set(node, (this.counts.get(node) ?? 0) + 1);
    const own = this.rowsAt(node, this.rows);
    for (const row of own) if (hasShape(msg, row.part)) this.fitted.add(row);
    for (const row of own)
      if (row.isForbidden && isInTopic(msg, row.part))
        this.note(row, () => REMARKS.inTopic({ name: quoted(node.ref.name) }), node);
    if (own.some(({ part, isForbidden }) => matchesMsg(msg, part, isForbidden))) return;
    for (const row of this.rowsAt(node, [...this.later]))
      if (matchesMsg(msg, row.part, true))
        this.noteEarly(row, () => REMARKS.cameEarlier({ name: quoted(node.ref.name) }), node);
  }

  /** For those rows of this round that have passed. */
  remarksOn(passed: Row[]): Failure[] {
    const rows = passed.filter(forbids);
    for (const [node, count] of this.counts) {
      const name = quoted(node.ref.name);
      for (const row of this.rowsAt(node, rows))
        if (!this.fitted.has(row)) this.note(row, () => REMARKS.otherShape({ name }), node);
      const expected = this.rowsAt(node, this.rows).filter(({ isForbidden }) => !isForbidden).length;
      if (!node.replaced || node.ref.type === 'function' || count <= expected) continue;
      for (const row of rows)
        if (row.type === 'nothing else' && !row.server)
          this.note(row, () => REMARKS.onlyServers({ name, count: count - expected }), node);
    }
    return rows.flatMap((row) => {
      const remark = this.found.get(row);
      return remark ? { row: row.step.row, ...remark } : [];
    });
  }

  private rowsAt(node: RunningNode, rows: Row[]): Extract<Row, { type: 'msg' }>[] {
    return rows.flatMap((row) => (row.type === 'msg' && row.node === node ? row : []));
  }

  private noteEarly(row: Row, problem: () => Message, node?: RunningNode): void {
    if (!this.found.has(row)) this.early.add(row);
    this.note(row, problem, node);
  }

  private note(row: Row, problem: () => Message, node?: RunningNode): void {
    if (!this.found.has(row)) this.found.set(row, { problem: problem(), nodes: node ? [node.ref] : [] });
  }
}
