import type { Node } from 'node-red';
import type { z } from 'zod';
import { messageOf } from '../../src/common/errors';

/**
 * One value of a node that outlasts a deploy, and a restart where the context store is persistent.
 * It is in the global context, because Node-RED's default store empties a node's own context on every deploy.
 */
export class ContextSlot<T> {
  private readonly key: string;
  private isRemoved = false;

  constructor(
    private readonly node: Node,
    private readonly subject: string,
    private readonly schema: z.ZodType<T>,
  ) {
    this.key = `gevi_${subject}_${node.id.replace(/\W/g, '_')}`;
    node.on('close', (removed: boolean, done: () => void) => {
      if (removed) this.save(undefined);
      this.isRemoved = removed;
      done();
    });
  }

  /** Calls back at once where the store allows it, with nothing if there is no usable value. */
  load(loaded: (value: T | undefined) => void): void {
    this.node.context().global.get(this.key, (error: Error | null, stored: unknown) => {
      if (error) this.node.warn(`Cannot read the saved ${this.subject}: ${messageOf(error)}`);
      loaded(this.schema.safeParse(stored).data);
    });
  }

  save(value: T | undefined): void {
    if (this.isRemoved) return;
    this.node.context().global.set(this.key, value, (error: Error | null) => {
      if (error) this.node.warn(`Cannot save the ${this.subject}: ${messageOf(error)}`);
    });
  }
}
