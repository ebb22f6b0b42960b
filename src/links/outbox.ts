import { Queue } from '../common/collections';

interface Held<T> {
  item: T;
  timer: NodeJS.Timeout;
}

/** Holds commands, in order, while the link cannot take them, each for at most the deadline. */
export class Outbox<T> {
  private readonly held = new Queue<Held<T>>();

  constructor(
    private readonly deadlineMs: number,
    private readonly expire: (item: T) => void,
  ) {}

  get isEmpty(): boolean {
    return this.held.size === 0;
  }

  hold(item: T): void {
    const timer = setTimeout(() => {
      this.held.remove(held);
      this.expire(item);
    }, this.deadlineMs);
    const held = { item, timer };
    this.held.push(held);
  }

  take(): T | undefined {
    const held = this.held.take();
    clearTimeout(held?.timer);
    return held?.item;
  }

  expireAll(): void {
    for (let item = this.take(); item !== undefined; item = this.take()) this.expire(item);
  }
}
