import { getOrCreate } from '../common/collections';
import { GeviError } from '../common/errors';
import { Slots } from '../common/jobs';
import type { Message } from '../common/messages';
import { pause } from './times';

const PAUSE_MS = { first: 50, longest: 1000 };

/** A device has said that it cannot serve now. */
export class Busy extends GeviError {
  readonly retryMs: number;

  constructor(problem: Message, retryAfter = '') {
    super('NO_PICTURE', problem);
    this.retryMs = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : 0;
  }
}

/** A `present` picture is worth little later, so it does not wait for a clip. */
export type Errand = 'present' | 'past' | 'clip';

class Device {
  readonly lines = { present: new Slots(1), past: new Slots(1), clip: new Slots(1) };
  readonly trying = { present: 0, past: 0, clip: 0 };
  callers = 0;
  servedAt = -Infinity;

  isWorthWaiting(errand: Errand): boolean {
    const { present, past, clip } = this.trying;
    return present + past + (errand === 'present' ? 0 : clip) > 0;
  }
}

/** Tries busy devices again, one request of a kind at a time, so that our own requests do not keep them busy. */
export class BusyDevices {
  private readonly devices = new Map<string, Device>();

  /** Gives up once the device has served none of our requests for `patienceMs`. */
  async run<T>(
    peer: string,
    errand: Errand,
    patienceMs: number,
    signal: AbortSignal,
    attempt: () => Promise<T>,
  ): Promise<T> {
    const device = getOrCreate(this.devices, peer, () => new Device());
    const askedAt = performance.now();
    const tryOnce = async (): Promise<T | Busy> => {
      device.trying[errand]++;
      try {
        const result = await attempt();
        device.servedAt = performance.now();
        return result;
      } catch (error) {
        if (error instanceof Busy) return error;
        throw error;
      } finally {
        device.trying[errand]--;
      }
    };
    const keepTrying = async (refusal: Busy): Promise<T> => {
      for (let [busy, ms] = [refusal, PAUSE_MS.first]; ; ms = Math.min(2 * ms, PAUSE_MS.longest)) {
        const since = device.isWorthWaiting(errand) ? performance.now() : Math.max(askedAt, device.servedAt);
        const [leftMs, waitMs] = [since + patienceMs - performance.now(), Math.max(ms, busy.retryMs)];
        if (leftMs < waitMs) throw busy;
        await pause(waitMs, signal);
        const outcome = await tryOnce();
        if (!(outcome instanceof Busy)) return outcome;
        busy = outcome;
      }
    };
    device.callers++;
    try {
      const outcome = await tryOnce();
      return outcome instanceof Busy ? await device.lines[errand].run(signal, () => keepTrying(outcome)) : outcome;
    } finally {
      if (--device.callers === 0) this.devices.delete(peer);
    }
  }
}
