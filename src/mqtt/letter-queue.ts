import { LIMITS } from '../common/limits';
import type { Letter } from './letter';

/** Stands in the queue until all before it is answered, and is then called. */
type Fence = () => void;
type Item = Letter | Fence;

/** First in, first out. Once it is full, it keeps only the newest letter of each retained topic. */
export class LetterQueue {
  private items: Item[] = [];
  private head = 0;
  private readonly overflow = new Map<string | Fence, Item>();

  get isFull(): boolean {
    return this.items.length - this.head >= LIMITS.waitingMessages;
  }

  /** Returns the letter that it has replaced, if any. */
  push(item: Item): Letter | undefined {
    const key = typeof item === 'function' ? item : item.retain ? item.topic : undefined;
    if (key === undefined || (!this.isFull && this.overflow.size === 0)) return void this.items.push(item);
    const replaced = this.overflow.get(key);
    this.overflow.set(key, item);
    return typeof replaced === 'function' ? undefined : replaced;
  }

  peek(): Item | undefined {
    if (this.head === this.items.length) {
      [this.items, this.head] = [[...this.overflow.values()], 0];
      this.overflow.clear();
    } else if (this.head >= LIMITS.waitingMessages) [this.items, this.head] = [this.items.slice(this.head), 0];
    return this.items[this.head];
  }

  /** Removes what `peek` has returned. */
  shift(): void {
    this.head++;
  }

  clear(): Item[] {
    const all = [...this.items.slice(this.head), ...this.overflow.values()];
    [this.items, this.head] = [[], 0];
    this.overflow.clear();
    return all;
  }
}
