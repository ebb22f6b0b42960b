export function getOrCreate<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** A Map that forgets the entry written longest ago once it is full. */
export class BoundedMap<K, V> extends Map<K, V> {
  constructor(private readonly capacity: number) {
    super();
  }

  override set(key: K, value: V): this {
    this.delete(key);
    if (this.size >= this.capacity) this.delete(this.keys().next().value as K);
    return super.set(key, value);
  }
}

export function removeFrom<T>(list: T[], item: T): void {
  const index = list.indexOf(item);
  if (index === 0) list.shift();
  else if (index > 0) list.splice(index, 1);
}

/** First in, first out. An array's `shift` moves every item once there are many thousands. */
export class Queue<T> {
  private items: (T | undefined)[] = [];
  private head = 0;

  get size(): number {
    return this.items.length - this.head;
  }

  get first(): T | undefined {
    return this.items[this.head];
  }

  push(item: T): void {
    this.items.push(item);
  }

  take(): T | undefined {
    const { first } = this;
    if (first !== undefined) this.remove(first);
    return first;
  }

  /** By position from the oldest. */
  slice(start: number, end: number): T[] {
    return this.items.slice(this.head + start, this.head + end) as T[];
  }

  clear(): void {
    [this.items, this.head] = [[], 0];
  }

  /** Among the oldest `depth`. */
  find(isWanted: (item: T) => boolean, depth = Infinity): T | undefined {
    const end = Math.min(this.items.length, this.head + depth);
    for (let at = this.head; at < end; at++) if (isWanted(this.items[at] as T)) return this.items[at];
    return undefined;
  }

  /** Whether it was there. */
  remove(item: T): boolean {
    const at = this.items.indexOf(item, this.head);
    if (at > this.head) this.items.splice(at, 1);
    else if (at === this.head) this.items[this.head++] = undefined;
    if (this.head > this.size) [this.items, this.head] = [this.items.slice(this.head), 0];
    return at >= 0;
  }
}

/** The newest items of an endless series. */
export class Ring<T> {
  private readonly items: T[] = [];
  private next = 0;

  constructor(private readonly capacity: number) {}

  add(item: T): void {
    this.items[this.next] = item;
    this.next = (this.next + 1) % this.capacity;
  }

  /** Oldest first. */
  list(): T[] {
    return [...this.items.slice(this.next), ...this.items.slice(0, this.next)];
  }
}
