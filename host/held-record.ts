import type { Message } from '../src/common/messages';

/** A record that waits for the user, or for a server that is away. */
export interface HeldRecord {
  id: string;
  address: string;
  /** Why it waits. */
  reason: Message;
  /** The first few of `count`. */
  commands: string[];
  count: number;
  canDeliver: boolean;
}
