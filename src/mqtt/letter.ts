import type { GeviError } from '../common/errors';

/**
 * `state` and `config` (Home Assistant's discovery) are retained, and only a `state` counts for the site's `status`.
 * An `event` or a `note` (a reply or an error) is worth sending for a minute. A `signal` is tried once.
 */
export type Kind = 'state' | 'config' | 'event' | 'note' | 'signal';

/** A message on its way to the broker. */
export interface Letter {
  kind: Kind;
  topic: string;
  /** An event's fields, which get `late` when they are sent. */
  payload: string | object;
  retain: boolean;
  serial: number;
  /** When it came about. */
  tick: number;
  /** For a signal. */
  settle?: (error?: GeviError) => void;
}

const OLDEST_MS = 60_000;

export const isPassing = ({ kind }: Letter): boolean => kind === 'event' || kind === 'note';

export const hasExpired = (letter: Letter): boolean => isPassing(letter) && performance.now() - letter.tick > OLDEST_MS;
