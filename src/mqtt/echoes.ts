import { matches } from './filters';

const ECHO_MS = 5000;

interface Expected {
  topic: string;
  payload: Buffer;
  settle(hasCome: boolean): void;
}

/** In MQTT 3.1.1 a broker gives a receipt even for what it drops. Only a message that comes back was taken. */
export class Echoes {
  readonly filters = new Set<string>();
  private readonly expected = new Set<Expected>();

  /** Call it before publishing, and `wait` after the receipt. Nothing for a topic that is not watched. */
  expect(topic: string, payload: string | Buffer): { wait(): Promise<boolean>; cancel(): void } | undefined {
    if (this.filters.size === 0 || ![...this.filters].some((filter) => matches(filter, topic))) return undefined;
    const entry: Expected = { topic, payload: Buffer.from(payload), settle: () => undefined };
    const outcome = new Promise<boolean>((resolve) => (entry.settle = resolve));
    this.expected.add(entry);
    let timer: NodeJS.Timeout | undefined;
    return {
      wait: () => {
        // After a busy moment, what waits on the socket is read first.
        timer = setTimeout(() => setImmediate(() => entry.settle(false)), ECHO_MS);
        return outcome;
      },
      cancel: () => {
        clearTimeout(timer);
        this.expected.delete(entry);
      },
    };
  }

  hear(topic: string, payload: Buffer): void {
    for (const entry of this.expected)
      if (entry.topic === topic && entry.payload.equals(payload)) {
        this.expected.delete(entry);
        entry.settle(true);
        return;
      }
  }
}
