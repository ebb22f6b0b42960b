import fs from 'node:fs';
import { methodsOf, wrap } from './patching';

/** These give an iterator, not a promise. */
const ITERATORS = ['watch', 'glob'];
const HANDLE_METHODS = 'read readFile write writev writeFile appendFile stat truncate chmod chown utimes close';

/**
 * A file operation ends whenever the disk likes, which would shuffle the order of a flow's msgs from run to run. So each
 * waits until nothing else is left to do, and they go one at a time.
 */
export class FileTurns {
  private readonly waiting: (() => Promise<void>)[] = [];
  private isWorking = false;

  constructor() {
    for (const name of methodsOf(fs.promises)) if (!ITERATORS.includes(name)) this.queueUp(fs.promises, name);
  }

  /** Carries out the oldest, if any waits. */
  next(): Promise<void> | undefined {
    return this.waiting.shift()?.();
  }

  private queueUp(owner: object, name: string): void {
    wrap(owner, name, (_, proceed) => {
      // Node builds some operations from others.
      if (this.isWorking) return proceed();
      return new Promise((resolve) => {
        this.waiting.push(async () => {
          this.isWorking = true;
          const work = (async () => {
            const result = await proceed();
            return name === 'open' ? this.adopt(result as object) : result;
          })();
          await work.catch(() => undefined);
          this.isWorking = false;
          resolve(work);
        });
      });
    });
  }

  private adopt(handle: object): object {
    for (const name of HANDLE_METHODS.split(' ')) this.queueUp(handle, name);
    // The scratch folder need not survive a power cut.
    for (const name of ['sync', 'datasync']) wrap(handle, name, () => Promise.resolve());
    return handle;
  }
}
