import { EventEmitter } from 'node:events';
import { BoundedMap } from '../common/collections';
import type { Redundancy } from '../links/pair/redundancy';

const DEVICES_TRACKED = 100_000;

export interface DeviceState {
  number: number;
  /** For a monitor, its camera or `null`. */
  value: boolean | number | null;
  /** By the wall clock: since when it is known. */
  time: number;
  /** The link has been down since, so it may have changed. */
  stale: boolean;
  /** Of the link to a pair. */
  pair?: Redundancy;
}

/** The known states of one kind of device. A device that is not in it is unknown. */
export class StateTable extends EventEmitter<{
  changed: [state: Readonly<DeviceState>, round: number];
  lost: [number: number];
}> {
  private readonly states = new BoundedMap<number, DeviceState>(DEVICES_TRACKED);

  constructor() {
    super();
    this.setMaxListeners(0);
  }

  get(number: number): Readonly<DeviceState> | undefined {
    return this.states.get(number);
  }

  list(): DeviceState[] {
    return [...this.states.values()].map((state) => ({ ...state })).sort((a, b) => a.number - b.number);
  }

  /** A stale state that is confirmed counts as a change. */
  set(number: number, value: DeviceState['value'], round = 0, pair?: Redundancy): void {
    const known = this.states.get(number);
    const isSamePair = known?.pair?.active === pair?.active && known?.pair?.redundant === pair?.redundant;
    if (known?.value === value && !known.stale && isSamePair) return;
    const time = Date.now();
    const state: DeviceState = { number, value, time, stale: false };
    if (pair) state.pair = pair;
    // Field by field, since each switch of a monitor comes through here.
    if (known) {
      known.value = value;
      known.time = time;
      known.stale = false;
      if (pair ?? known.pair) known.pair = pair;
    } else this.states.set(number, { ...state });
    this.emit('changed', state, round);
  }

  /** It has changed, to what is not known. */
  forget(number: number): void {
    this.states.delete(number);
    this.emit('lost', number);
  }

  markStale(except?: ReadonlySet<number>): void {
    for (const state of this.states.values()) if (!except?.has(state.number)) state.stale = true;
  }

  /** What was known before a deploy or restart. */
  restore(states: readonly Omit<DeviceState, 'stale'>[]): void {
    for (const state of states)
      if (!this.states.has(state.number)) this.states.set(state.number, { ...state, stale: true });
  }
}
