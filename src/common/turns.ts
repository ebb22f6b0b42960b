import { GeviError } from './errors';
import { LIMITS } from './limits';
import { TEXTS } from './texts';

/** Runs the jobs of each key one after another, in the order of the calls. */
export class Turns {
  private readonly last = new Map<string, Promise<void>>();
  private waiting = 0;

  take<T>(key: string, job: () => Promise<T>): Promise<T> {
    if (this.waiting >= LIMITS.waitingCommands) {
      return Promise.reject(new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyJobs()));
    }
    this.waiting++;
    const result = (this.last.get(key) ?? Promise.resolve()).then(job);
    const leave = (): void => {
      this.waiting--;
      if (this.last.get(key) === turn) this.last.delete(key);
    };
    const turn = result.then(leave, leave);
    this.last.set(key, turn);
    return result;
  }
}
