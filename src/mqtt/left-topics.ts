import type { GeviError } from '../common/errors';
import type { Letter } from './letter';

/** The state topics on which the broker may hold a value of ours. A broker need not show them, so this outlasts a connection. */
export class LeftTopics {
  /** By topic, the first letter that may have got there, or `true` once one has. */
  private readonly topics = new Map<string, Letter | true>();

  get all(): string[] {
    return [...this.topics.keys()];
  }

  onSending(letter: Letter): void {
    if (letter.kind === 'state' && letter.payload && !this.topics.has(letter.topic))
      this.topics.set(letter.topic, letter);
  }

  onTaken({ kind, topic, payload }: Letter): void {
    if (kind !== 'state') return;
    if (payload) this.topics.set(topic, true);
    else this.topics.delete(topic);
  }

  /** A topic that the broker never took needs no clearing, which it would refuse as well. */
  onRefused(letter: Letter, error: GeviError, isBanned: boolean): void {
    const first = this.topics.get(letter.topic);
    // What did not come back may have been stored.
    if (isBanned ? first !== true : first === letter && error.code !== 'NO_REPLY') this.topics.delete(letter.topic);
  }
}
