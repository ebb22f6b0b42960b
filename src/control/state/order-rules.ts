import { BoundedMap } from '../../common/collections';
import { LIMITS } from '../../common/limits';
import { BEHIND_MS } from '../../site/queue/command-queue';
import type { Terms } from '../../site/queue/job';
import type { Entry } from './order-queue';
import type { Order } from './orders';

const UNDOS_REMEMBERED = 100;

export const hasYetToGo = ({ state }: Entry): boolean => state === 'waiting' || state === 'queued';

const isUndo = ({ guarantee }: Order): boolean => guarantee === 'until-delivered';

/** However often an alarm comes and goes while the link is down (`isStuck`), each of its commands is owed once. */
export function replacedBy(order: Order, earlier: readonly Entry[], isStuck: boolean): Entry[] {
  if (order.guarantee === 'now-or-never') return [];
  return earlier.filter(
    ({ state, guarantee, command }) =>
      (isStuck ? state !== 'under way' : state === 'backing off') &&
      guarantee === order.guarantee &&
      command.text === order.command.text,
  );
}

export function hasWaitedLong(entries: readonly Entry[]): boolean {
  return performance.now() - (entries.find(hasYetToGo)?.givenAt ?? Infinity) > BEHIND_MS;
}

/** An undo, and the starts since the last one, each with the same command of the round before. */
export interface RepeatedRound {
  undo: Entry;
  starts: [repeat: Entry, original: Entry][];
}

/**
 * Whether an undo ends a round of start and undo that only repeats one that is still waiting. The older round is the one
 * to keep: if each replaced the last, a door that chatters would never get to its last action.
 */
export function repeatedRound(order: Order, earlier: readonly Entry[], batch: number): RepeatedRound | undefined {
  const last = earlier.at(-1);
  // The actions of one list stay together.
  if (!isUndo(order) || !last || (isUndo(last) && last.batch === batch)) return undefined;
  const at = earlier.findLastIndex((entry) => isUndo(entry) && entry.command.text === order.command.text);
  const undo = earlier[at];
  if (!undo || !hasYetToGo(undo)) return undefined;
  const starts: RepeatedRound['starts'] = [];
  for (const repeat of earlier.slice(at + 1).filter((entry) => !isUndo(entry))) {
    const original = earlier.findLast(
      (entry, index) => index < at && hasYetToGo(entry) && entry.command.text === repeat.command.text,
    );
    // Each pulse and move is timed by its own start.
    if (!original || !hasYetToGo(repeat) || repeat.onSending) return undefined;
    starts.push([repeat, original]);
  }
  return { undo, starts };
}

/** Decides which commands count as stops, which go before all alarms. */
export class Urgency {
  /** By subject: the undos that have gone out since its last start. */
  private readonly undone = new BoundedMap<string, Set<string>>(LIMITS.waitingCommands);

  /** `ofSubject`: all that is owed for its subject. */
  of(entry: Entry, ofSubject: readonly Entry[]): Pick<Terms, 'rank' | 'isStop'> {
    const { subject, command, guarantee, cause } = entry;
    // An undo ends nothing if it repeats itself or its start still waits. A chattering door would flood the stops with those.
    const isStop =
      entry.isStop ??
      (endsSomething(entry) &&
        !this.undone.get(subject)?.has(command.text) &&
        !ofSubject.some((other) => !isUndo(other) && other.state === 'queued'));
    return { rank: cause.rank ?? (guarantee === 'now-or-never' ? undefined : 0), isStop };
  }

  noteSent(entry: Entry): void {
    const { subject, command, guarantee } = entry;
    if (guarantee !== 'until-delivered') this.undone.delete(subject);
    else if (endsSomething(entry)) {
      const undone = this.undone.get(subject) ?? new Set();
      if (undone.size < UNDOS_REMEMBERED) this.undone.set(subject, undone.add(command.text));
    }
  }
}

/** A picture or a recording does no harm by lasting a little longer, and a thousand can end at once. */
function endsSomething({ guarantee, footprint, command }: Entry): boolean {
  return guarantee === 'until-delivered' && footprint.kind !== 'monitor' && command.name !== 'StopEvent';
}
