import { paramReader, repeats, valueKey } from '../../actions/compare';
import { DEVICE_KINDS, devicesOfKind } from '../../actions/device-kinds';
import type { Action, ActionLine } from '../../actions/types';
import { BoundedMap, getOrCreate, removeFrom } from '../../common/collections';
import { LIMITS } from '../../common/limits';
import type { Link } from '../../links/link';
import type { Heard, Traffic } from '../../site/traffic';

/** `unheard`: the link was down, so there is no telling. */
export type Verdict = 'seen' | 'missing' | 'unheard';

export interface Watch {
  /** Each real action counts once for each observer. */
  observer: object;
  windowMs: number;
  /** The action that set the mapping off, which is not its own consequence. */
  trigger?: { text: string; time: number };
}

interface Sighting {
  heard: Heard;
  countedBy: Set<object>;
}

interface Waiter {
  expected: ActionLine;
  observer: object;
  settle(verdict: Verdict): void;
}

/** The real action can be here before its cause has passed through the flow, or come over another link. */
const LOOK_BACK_MS = 500;
const GROUPS_REMEMBERED = 2000;
const SIGHTINGS_PER_GROUP = 100;

/** Tells whether a server really did what a mirrored mapping says it should. */
export class MirrorCheck {
  private readonly recent = new BoundedMap<string, Sighting[]>(GROUPS_REMEMBERED);
  private readonly waiting = new Map<string, Waiter[]>();
  private waiters = 0;
  private observers = 0;
  private unsubscribe: (() => void) | undefined;

  constructor(
    private readonly traffic: Traffic,
    private readonly link: Link,
  ) {
    link.on('state', (state) => {
      if (state !== 'connected') this.giveUp(() => true);
    });
    // The output may be among the actions that were missed.
    link.on('gap', () => this.giveUp(() => true));
  }

  /** Traffic is remembered only while someone observes. Returns the function that ends that. */
  attach(observer: object): () => void {
    if (this.observers++ === 0)
      this.unsubscribe = this.traffic.subscribe({ action: '', filters: [] }, (heard) => this.onHeard(heard));
    return () => {
      this.giveUp((waiter) => waiter.observer === observer);
      if (--this.observers > 0) return;
      this.unsubscribe?.();
      this.recent.clear();
    };
  }

  verdictOn(expected: ActionLine, { observer, windowMs, trigger }: Watch): Promise<Verdict> {
    if (this.link.state !== 'connected' || this.waiters >= LIMITS.waitingCommands) return Promise.resolve('unheard');
    const group = this.groupOf(expected);
    // A msg carries only the wall time of its action.
    const triggerAge = Math.max(0, Date.now() - (trigger?.time ?? Infinity));
    const since = performance.now() - triggerAge - LOOK_BACK_MS;
    const candidates = (this.recent.get(group) ?? []).filter(
      ({ heard }) => heard.tick >= since && repeats(heard.action, expected),
    );
    const cause = candidates.find(({ heard }) => heard.time === trigger?.time && heard.action.text === trigger.text);
    const sighting = candidates.find((candidate) => candidate !== cause && !candidate.countedBy.has(observer));
    sighting?.countedBy.add(observer);
    return sighting ? Promise.resolve('seen') : this.waitFor(group, expected, observer, windowMs);
  }

  private waitFor(group: string, expected: ActionLine, observer: object, windowMs: number): Promise<Verdict> {
    return new Promise((resolve) => {
      const queue = getOrCreate(this.waiting, group, () => []);
      const settle = (verdict: Verdict): void => {
        clearTimeout(timer);
        removeFrom(queue, waiter);
        if (queue.length === 0) this.waiting.delete(group);
        this.waiters--;
        resolve(verdict);
      };
      const waiter = { expected, observer, settle };
      const timer = setTimeout(() => settle('missing'), windowMs);
      queue.push(waiter);
      this.waiters++;
    });
  }

  private onHeard(heard: Heard): void {
    if (heard.own) return;
    const group = this.groupOf(heard.action);
    const countedBy = new Set<object>();
    for (const waiter of [...(this.waiting.get(group) ?? [])]) {
      if (countedBy.has(waiter.observer) || !repeats(heard.action, waiter.expected)) continue;
      countedBy.add(waiter.observer);
      waiter.settle('seen');
    }
    this.recent.set(group, [...(this.recent.get(group) ?? []).slice(1 - SIGHTINGS_PER_GROUP), { heard, countedBy }]);
  }

  /** The name and the devices, which narrows a search to a few. */
  private groupOf(action: Action): string {
    const read = paramReader(action, this.traffic.dialect);
    return [action.name.toLowerCase(), ...DEVICE_KINDS.flatMap((kind) => devicesOfKind(read, kind).map(valueKey))].join(
      ' ',
    );
  }

  private giveUp(isConcerned: (waiter: Waiter) => boolean): void {
    for (const waiter of [...this.waiting.values()].flat().filter(isConcerned)) waiter.settle('unheard');
  }
}
