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

class Device {
  readonly line = new Slots(1);
  callers = 0;
  trying = 0;
  servedAt = -Infinity;
}

/** Tries busy devices again, one request at a time, so that our own requests do not keep them busy. */
export class BusyDevices {
  private readonly devices = new Map<string, Device>();

  /** Gives up once the device has served none of our requests for `patienceMs`. */
  async run<T>(peer: string, patienceMs: number, signal: AbortSignal, attempt: () => Promise<T>): Promise<T> {
    const device = getOrCreate(this.devices, peer, () => new Device());
    const askedAt = performance.now();
    const tryOnce = async (): Promise<T | Busy> => {
      device.trying++;
      try {
        const result = await attempt();
        device.servedAt = performance.now();
        return result;
      } catch (error) {
        if (error instanceof Busy) return error;
        throw error;
      } finally {
        device.trying--;
      }
    };
    const keepTrying = async (refusal: Busy): Promise<T> => {
      for (let [busy, ms] = [refusal, PAUSE_MS.first]; ; ms = Math.min(2 * ms, PAUSE_MS.longest)) {
        const since = device.trying > 0 ? performance.now() : Math.max(askedAt, device.servedAt);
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
      return outcome instanceof Busy ? await device.line.run(signal, () => keepTrying(outcome)) : outcome;
    } finally {
      if (--device.callers === 0) this.devices.delete(peer);
    }
  }
}
