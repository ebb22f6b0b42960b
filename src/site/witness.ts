import { paramReader, repeats, valueKey } from '../actions/compare';
import { ROLES, valuesInRole } from '../actions/roles';
import type { Action, ActionLine } from '../actions/types';
import { BoundedMap, getOrCreate, removeFrom } from '../common/collections';
import { LIMITS } from '../common/limits';
import type { Link } from '../links/link';
import type { Heard, Traffic } from './traffic';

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
const KINDS_REMEMBERED = 2000;
const SIGHTINGS_PER_KIND = 100;

/** Tells whether a server really did what a mirrored mapping says it should. */
export class Witness {
  private readonly recent = new BoundedMap<string, Sighting[]>(KINDS_REMEMBERED);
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
    const kind = this.kindOf(expected);
    const since = Math.min(trigger?.time ?? Infinity, Date.now()) - LOOK_BACK_MS;
    const candidates = (this.recent.get(kind) ?? []).filter(
      ({ heard }) => heard.time >= since && repeats(heard.action, expected),
    );
    const cause = candidates.find(({ heard }) => heard.time === trigger?.time && heard.action.text === trigger.text);
    const sighting = candidates.find((candidate) => candidate !== cause && !candidate.countedBy.has(observer));
    sighting?.countedBy.add(observer);
    return sighting ? Promise.resolve('seen') : this.waitFor(kind, expected, observer, windowMs);
  }

  private waitFor(kind: string, expected: ActionLine, observer: object, windowMs: number): Promise<Verdict> {
    return new Promise((resolve) => {
      const queue = getOrCreate(this.waiting, kind, () => []);
      const settle = (verdict: Verdict): void => {
        clearTimeout(timer);
        removeFrom(queue, waiter);
        if (queue.length === 0) this.waiting.delete(kind);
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
    const kind = this.kindOf(heard.action);
    const countedBy = new Set<object>();
    for (const waiter of [...(this.waiting.get(kind) ?? [])]) {
      if (countedBy.has(waiter.observer) || !repeats(heard.action, waiter.expected)) continue;
      countedBy.add(waiter.observer);
      waiter.settle('seen');
    }
    this.recent.set(kind, [...(this.recent.get(kind) ?? []).slice(1 - SIGHTINGS_PER_KIND), { heard, countedBy }]);
  }

  /** The name and the devices, which narrows a search to a few. */
  private kindOf(action: Action): string {
    const read = paramReader(action, this.traffic.dialect);
    return [action.name.toLowerCase(), ...ROLES.flatMap((role) => valuesInRole(read, role).map(valueKey))].join(' ');
  }

  private giveUp(isConcerned: (waiter: Waiter) => boolean): void {
    for (const waiter of [...this.waiting.values()].flat().filter(isConcerned)) waiter.settle('unheard');
  }
}
