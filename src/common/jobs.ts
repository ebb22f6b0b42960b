import { GeviError } from './errors';
import type { Message } from './messages';

export type Job<T> = (signal: AbortSignal) => Promise<T>;

/** Runs `job` until `signal` or `own` is aborted. It then fails with that reason, whatever the job made of it. */
async function runUntil<T>(own: AbortController, signal: AbortSignal | undefined, job: Job<T>): Promise<T> {
  signal?.throwIfAborted();
  const follow = (): void => own.abort(signal?.reason);
  signal?.addEventListener('abort', follow);
  try {
    return await job(own.signal);
  } catch (error) {
    throw own.signal.aborted ? own.signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', follow);
  }
}

export async function withDeadline<T>(ms: number, late: GeviError, signal: AbortSignal, job: Job<T>): Promise<T> {
  const own = new AbortController();
  const timer = setTimeout(() => own.abort(late), ms);
  return runUntil(own, signal, job).finally(() => clearTimeout(timer));
}

/** Work in progress that can be cancelled. */
export class Jobs<Label = undefined> {
  private readonly running = new Map<AbortController, { label?: Label; ended: Promise<unknown> }>();

  get size(): number {
    return this.running.size;
  }

  run<T>(job: Job<T>, { signal, label }: { signal?: AbortSignal; label?: Label } = {}): Promise<T> {
    const own = new AbortController();
    const ended = runUntil(own, signal, job).finally(() => this.running.delete(own));
    this.running.set(own, { label, ended });
    return ended;
  }

  /** Resolves when they have ended. */
  async cancel(why: Message, isMeant: (label: Label | undefined) => boolean = () => true): Promise<void> {
    const meant = [...this.running].filter(([, { label }]) => isMeant(label));
    for (const [own] of meant) own.abort(new GeviError('CANCELLED', why));
    await Promise.allSettled(meant.map(([, { ended }]) => ended));
  }
}

/** Lets a few jobs run at once. The others wait in the order of their calls. */
export class Slots {
  private readonly waiting = new Set<() => void>();

  constructor(private free: number) {}

  async run<T>(signal: AbortSignal, job: () => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    if (this.free > 0) this.free--;
    else await this.turn(signal);
    try {
      return await job();
    } finally {
      const [next] = this.waiting;
      if (next) next();
      else this.free++;
    }
  }

  private turn(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const end = (): void => {
        this.waiting.delete(end);
        signal.removeEventListener('abort', end);
        if (signal.aborted) reject(signal.reason as Error);
        else resolve();
      };
      this.waiting.add(end);
      signal.addEventListener('abort', end);
    });
  }
}

/** Callers with one key share the job that is running. It is cancelled when the last of them has left. */
export class SharedJobs<Key, T> {
  private readonly running = new Map<Key, { own: AbortController; result: Promise<T>; callers: number }>();

  async run(key: Key, signal: AbortSignal, job: Job<T>): Promise<T> {
    signal.throwIfAborted();
    const own = new AbortController();
    const shared = this.running.get(key) ?? { own, result: job(own.signal), callers: 0 };
    this.running.set(key, shared);
    shared.callers++;
    let leave = (): void => undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        signal.addEventListener('abort', (leave = () => reject(signal.reason as Error)));
        shared.result.then(resolve, reject);
      });
    } finally {
      signal.removeEventListener('abort', leave);
      if (--shared.callers === 0) {
        this.running.delete(key);
        shared.own.abort(signal.reason);
        await shared.result.catch(() => undefined);
      }
    }
  }
}
