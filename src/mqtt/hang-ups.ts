import { GeviError } from '../common/errors';
import { BROKER_TEXTS } from './broker-texts';
import type { Letter } from './letter';

const STRIKES = 2;
const MOST_SUSPECTS = 1000;
/** A connection that ends so soon after a refusal may have ended for it. */
const AFTER_REFUSAL_MS = 1000;
const SHORT_BAN_MS = 60_000;
/** For what the site can do without, since each new try costs the connection. */
const LONG_BAN_MS = 3_600_000;

/** Discovery is allowed or denied as a whole, and trying each device would take a connection each. */
const groupOf = ({ kind, topic }: Letter): string => (kind === 'config' ? '' : topic);

/** Some brokers refuse by hanging up. This finds the topic, so that it does not keep all else off the broker. */
export class HangUps {
  /** By topic, how often a connection has ended with nothing else to blame. */
  private readonly strikes = new Map<string, number>();
  private readonly bans = new Map<string, { until: number; error: GeviError }>();
  private refused: { letter: Letter; tick: number } | undefined;

  /** A suspect is sent alone. */
  isSuspect({ topic }: Letter): boolean {
    return this.strikes.has(topic);
  }

  banOn(letter: Letter): GeviError | undefined {
    const ban = this.bans.get(groupOf(letter));
    if (ban && performance.now() < ban.until) return ban.error;
    this.bans.delete(groupOf(letter));
    return undefined;
  }

  onTaken({ topic }: Letter): void {
    this.strikes.delete(topic);
  }

  onRefused(letter: Letter): void {
    this.refused = { letter, tick: performance.now() };
  }

  onHangUp(unanswered: Letter[], why: GeviError): void {
    const { refused, strikes } = this;
    this.refused = undefined;
    if (strikes.size > MOST_SUSPECTS) strikes.clear();
    const [first] = unanswered;
    const lone = unanswered.length === 1 && first && this.isSuspect(first) ? first : undefined;
    const blamed = refused && performance.now() - refused.tick < AFTER_REFUSAL_MS ? [refused.letter] : [];
    for (const { topic } of unanswered) strikes.set(topic, strikes.get(topic) ?? 0);
    for (const letter of new Set(lone ? [lone, ...blamed] : blamed)) this.strike(letter, why);
  }

  liftBans(): void {
    this.bans.clear();
  }

  private strike(letter: Letter, why: GeviError): void {
    const { kind, topic, retain } = letter;
    const count = (this.strikes.get(topic) ?? 0) + 1;
    this.strikes.set(topic, count);
    if (count < STRIKES) return;
    const isNeeded = kind !== 'config' && (kind !== 'signal' || retain);
    this.bans.set(groupOf(letter), {
      until: performance.now() + (isNeeded ? SHORT_BAN_MS : LONG_BAN_MS),
      error: new GeviError('FORBIDDEN', BROKER_TEXTS.hangsUp({ topic }).and(why.problem)),
    });
  }
}
