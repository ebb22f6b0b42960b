import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { asGeviError, GeviError } from '../common/errors';
import { Slots } from '../common/jobs';
import { MEGABYTE } from '../common/limits';
import { Backoff } from '../links/backoff';
import { BROKER_TEXTS } from './broker-texts';
import { newClientId, Session } from './session';
import type { MqttSettings } from './settings';

const WAITING_BYTES = 40 * MEGABYTE;
const LONGEST_WAIT_MS = 60_000;
/** A ping waits behind the picture that is being sent. */
const KEEPALIVE_S = 60;
const TRIES = 4;
/** A limit that was found out may have been raised since. */
const LIMIT_HOLDS_MS = 300_000;

/**
 * Publishes pictures one by one, on a connection of their own that has no will. So a picture that is slow, or that
 * makes the broker hang up, neither delays nor costs anything else.
 */
export class PictureChannel {
  private readonly turns = new Slots(1);
  private session: Session | undefined;
  private waitingBytes = 0;
  /** The largest payload that a broker takes which has not announced it. */
  private limit: { bytes: number; tick: number } | undefined;

  constructor(
    private readonly settings: MqttSettings,
    private readonly signal: AbortSignal,
  ) {
    // Each waiting picture listens.
    setMaxListeners(0, signal);
    signal.addEventListener('abort', () => this.session?.destroy());
  }

  /** Resolves when the broker has taken it. */
  async publish(camera: number, picture: Buffer): Promise<void> {
    const [bytes, start] = [picture.length, performance.now()];
    const away = (): GeviError => new GeviError('LINK_DOWN', BROKER_TEXTS.away());
    this.waitingBytes += bytes;
    try {
      if (this.waitingBytes > WAITING_BYTES) throw away();
      await this.turns.run(this.signal, () => {
        if (performance.now() - start > LONGEST_WAIT_MS) throw away();
        return this.deliver(`${this.settings.prefix}/camera/${camera}/picture`, picture);
      });
    } catch (thrown) {
      const { code, problem } = asGeviError(thrown);
      const lost = BROKER_TEXTS.lostPicture({ camera, bytes });
      throw this.signal.aborted ? new GeviError('CANCELLED', lost) : new GeviError(code, lost.and(problem));
    } finally {
      this.waitingBytes -= bytes;
    }
  }

  private async deliver(topic: string, picture: Buffer): Promise<void> {
    const { limit, signal } = this;
    if (limit && picture.length > limit.bytes && performance.now() - limit.tick < LIMIT_HOLDS_MS)
      throw this.overLimit(topic, picture, limit.bytes);
    for (let tries = 1, backoff = new Backoff(); ; tries++) {
      const earlier = this.session;
      const session = await this.connect();
      const error = await session.publish(topic, picture).then(() => undefined, asGeviError);
      if (!error) return;
      if (error.code === 'LIMIT_EXCEEDED' && !error.problem.is(BROKER_TEXTS.overLimit))
        throw this.overLimit(topic, picture, await this.findLimit(picture.length, error));
      // A connection that has been idle may have died unnoticed.
      const mayPass = error.code === 'REFUSED' || (error === session.failure && session === earlier);
      if (!mayPass || tries === TRIES) throw error;
      await sleep(backoff.next(), undefined, { signal });
    }
  }

  private async connect(): Promise<Session> {
    if (this.session && !this.session.failure) return this.session;
    const { settings, signal } = this;
    const options = { clientId: newClientId('pic'), keepalive: KEEPALIVE_S };
    const session = (this.session = await Session.open(settings, options, signal));
    try {
      signal.throwIfAborted();
      await session.verify([`${settings.prefix}/camera/+/picture`]);
    } catch (error) {
      this.session = undefined;
      session.destroy();
      throw error;
    }
    return session;
  }

  /** Mosquitto does not announce its `message_size_limit`, so it is found by bisection, on the topic `test`. */
  private async findLimit(refusedBytes: number, refusal: GeviError): Promise<number> {
    let [taken, refused] = [0, refusedBytes];
    // It may hang up after each refusal, so a probe that finds the connection closed is repeated.
    const probe = (bytes: number): Promise<GeviError | undefined> =>
      this.connect()
        .then((session) => session.publish(`${this.settings.prefix}/test`, Buffer.alloc(bytes)))
        .then(() => undefined, asGeviError);
    // The limit that was found before most likely still holds, which two tries show.
    const guesses = this.limit ? [this.limit.bytes, this.limit.bytes + 1] : [];
    while (refused - taken > 1) {
      const bytes = guesses.find((guess) => guess > taken && guess < refused) ?? Math.floor((taken + refused) / 2);
      const error = await probe(bytes).then((first) => (first?.code === 'LINK_DOWN' ? probe(bytes) : first));
      if (!error) taken = bytes;
      else if (error.code === 'LIMIT_EXCEEDED') refused = bytes;
      else throw refusal;
    }
    this.limit = { bytes: taken, tick: performance.now() };
    return taken;
  }

  private overLimit(topic: string, { length: bytes }: Buffer, limit: number): GeviError {
    const { host } = this.settings.url;
    return new GeviError('LIMIT_EXCEEDED', BROKER_TEXTS.overLimit({ host, topic, bytes, limit }));
  }
}
