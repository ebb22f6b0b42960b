import { Socket } from 'node:net';
import type { IClientOptions, IConnackPacket, IPublishPacket, MqttClient } from 'mqtt';
import { connectionProblem } from '../common/connection-problem';
import { GeviError, messageOf, systemCodeOf } from '../common/errors';
import { MEGABYTE } from '../common/limits';
import type { Message, Phrase } from '../common/messages';
import { excerpt } from '../common/wording';
import { BROKER_TEXTS } from './broker-texts';
import type { MqttSettings } from './settings';

const CONNECT_MS = 10_000;
/** The broker sends the will after one and a half times this. */
const KEEPALIVE_S = 10;
const USUAL_WINDOW = 20;
const LARGEST_WINDOW = 200;
/** Reason codes, of MQTT 3.1.1 and of 5. */
const BAD_LOGIN = [4, 5, 134, 135];
const BAD_VERSION = [1, 132];
const FIRST_FAILURE = 128;
const MALFORMED_PACKET = 129;

export interface Received {
  topic: string;
  payload: Buffer;
  isRetained: boolean;
}

type Options = Pick<IClientOptions, 'clientId' | 'will'>;

const reasonCodeOf = (error: unknown): number =>
  error instanceof Error && 'code' in error && typeof error.code === 'number' ? error.code : 0;

const causeOf = (error: unknown): Phrase => (error instanceof GeviError ? error.problem : excerpt(messageOf(error)));

/** One connection to a broker, with a clean start. It is never renewed, so neither side sends anything of an earlier one. */
export class Session {
  /** Resolves with why it has ended. */
  readonly ended: Promise<GeviError>;
  onMessage: (message: Received) => void = () => undefined;
  /** How many messages may wait for the broker's receipt. */
  window = USUAL_WINDOW;
  private readonly pending = new Set<(error: GeviError) => void>();
  private lastError: unknown;
  private failure: GeviError | undefined;

  private constructor(
    private readonly client: MqttClient,
    private readonly host: string,
    readonly version: 4 | 5,
  ) {
    client.on('error', (error) => {
      this.lastError ??= error;
      if (!client.connected) client.stream.destroy();
    });
    client.on('message', (topic, payload, { retain }: IPublishPacket) =>
      this.onMessage({ topic, payload, isRetained: retain }),
    );
    this.ended = new Promise((resolve) =>
      client.once('close', () => {
        const failure = (this.failure = this.explain());
        for (const fail of this.pending) fail(failure);
        client.end(true);
        resolve(failure);
      }),
    );
  }

  /** In MQTT 5, or else 3.1.1. */
  static async open(settings: MqttSettings, options: Options, signal: AbortSignal): Promise<Session> {
    const { connect } = await import('mqtt');
    const { url, login, tls } = settings;
    for (let version: 4 | 5 = 5; ; version = 4) {
      signal.throwIfAborted();
      const client = connect(url.href, {
        ...(tls as IClientOptions),
        ...options,
        username: login?.user,
        password: login?.password || undefined,
        protocolVersion: version,
        properties: version === 5 ? { maximumPacketSize: 32 * MEGABYTE } : undefined,
        keepalive: KEEPALIVE_S,
        connectTimeout: CONNECT_MS,
        clean: true,
        reconnectPeriod: 0,
        resubscribe: false,
      });
      const session = new Session(client, url.host, version);
      const giveUp = (): void => session.destroy();
      signal.addEventListener('abort', giveUp);
      try {
        const { properties } = await session.ask(
          new Promise<IConnackPacket>((resolve) => client.once('connect', resolve)),
        );
        session.window = Math.min(properties?.receiveMaximum ?? USUAL_WINDOW, LARGEST_WINDOW);
        if (client.stream instanceof Socket) client.stream.setNoDelay();
        return session;
      } catch (error) {
        if (version === 4 || !session.mayBeOlder) throw error;
      } finally {
        signal.removeEventListener('abort', giveUp);
      }
    }
  }

  /** Resolves with the broker's receipt. */
  async publish(topic: string, payload: string | Buffer, retain = false): Promise<void> {
    await this.ask(this.client.publishAsync(topic, payload, { qos: 1, retain }), (cause) =>
      BROKER_TEXTS.refusedTopic({ host: this.host, topic, cause }),
    );
  }

  /** In MQTT 5 a message keeps its retain flag also when it comes live. */
  async subscribe(filters: string[], qos: 0 | 1): Promise<void> {
    const asking = this.client
      .subscribeAsync(filters, { qos, ...(this.version === 5 && { rap: true }) })
      .then((grants) => {
        if (grants.some((grant) => grant.qos >= FIRST_FAILURE))
          throw new GeviError('FORBIDDEN', BROKER_TEXTS.notAuthorized());
      });
    await this.ask(asking, (cause) =>
      BROKER_TEXTS.refusedSubscription({ host: this.host, topic: filters[0] ?? '', cause }),
    );
  }

  async unsubscribe(filters: string[]): Promise<void> {
    await this.ask(this.client.unsubscribeAsync(filters), (cause) =>
      BROKER_TEXTS.refusedUnsubscribe({ host: this.host, cause }),
    );
  }

  /** The broker then drops the will. */
  async close(): Promise<void> {
    if (!this.failure) this.client.end();
    await this.ended;
  }

  destroy(): void {
    this.onMessage = () => undefined;
    this.client.stream.destroy();
  }

  /** An older broker says so, answers in its own form, or just hangs up. */
  private get mayBeOlder(): boolean {
    const { lastError } = this;
    const code = reasonCodeOf(lastError);
    return (
      BAD_VERSION.includes(code) ||
      code === MALFORMED_PACKET ||
      (code === 0 && [undefined, 'ECONNRESET'].includes(systemCodeOf(lastError)))
    );
  }

  /** MQTT.js leaves a request open for ever when its connection ends. */
  private ask<T>(
    request: Promise<T>,
    refusal = (cause: Phrase): Message => BROKER_TEXTS.failed({ host: this.host, cause }),
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) reject(this.failure);
      this.pending.add(reject);
      const refuse = (error: unknown): void => {
        if (!this.client.connected || this.client.stream.destroyed) void this.ended.then(reject);
        else reject(new GeviError('FORBIDDEN', refusal(causeOf(error))));
      };
      void request.then(resolve, refuse).finally(() => this.pending.delete(reject));
    });
  }

  private explain(): GeviError {
    const { lastError: error, host } = this;
    if (BAD_LOGIN.includes(reasonCodeOf(error)))
      return new GeviError('UNAUTHENTICATED', BROKER_TEXTS.refusedLogin({ host }));
    if (error === undefined) return new GeviError('LINK_DOWN', BROKER_TEXTS.closed({ host }));
    const problem = systemCodeOf(error)
      ? BROKER_TEXTS.unreachable({ host, problem: connectionProblem(error) })
      : BROKER_TEXTS.failed({ host, cause: causeOf(error) });
    return new GeviError('LINK_DOWN', problem);
  }
}
