import { randomBytes } from 'node:crypto';
import { Socket } from 'node:net';
import type { IClientOptions, IConnackPacket, IPublishPacket, MqttClient } from 'mqtt';
import { GeviError } from '../common/errors';
import { MEGABYTE } from '../common/limits';
import type { Message, Phrase } from '../common/messages';
import { BROKER_TEXTS } from './broker-texts';
import { Echoes } from './echoes';
import { inRequests } from './filters';
import { interceptRefusals, meaningOf, REASON } from './reason-codes';
import { causeOf, explainEnd, reasonCodeOf, suggestsOlderBroker, unsuitable } from './session-errors';
import type { MqttSettings } from './settings';

const CONNECT_MS = 10_000;
const USUAL_KEEPALIVE_S = 10;
const USUAL_WINDOW = 20;
const LARGEST_WINDOW = 200;
/** What a PUBLISH packet has at most besides its topic and payload. */
const HEADER_BYTES = 10;

export interface Received {
  topic: string;
  payload: Buffer;
  isRetained: boolean;
}

type Options = Pick<IClientOptions, 'clientId' | 'will' | 'keepalive'>;

/** Of the 23 characters that every broker must take. No copy of this Node-RED can have the same one. */
export const newClientId = (purpose = ''): string => `gevi${purpose}${randomBytes(8).toString('hex')}`.slice(0, 23);

/** One connection to a broker, with a clean start. It is never renewed, so neither side sends anything of an earlier one. */
export class Session {
  /** Resolves with why it has ended. */
  readonly ended: Promise<GeviError>;
  /** How many messages may wait for the broker's receipt. */
  window = USUAL_WINDOW;
  /** In bytes, if the broker has announced it. */
  largestPacket: number | undefined;
  /** Set once it has ended. */
  failure: GeviError | undefined;
  /** Whether this side has chosen to end it. */
  wasGivenUp = false;
  private readonly listeners = new Set<(message: Received) => void>();
  private readonly pending = new Set<(error: GeviError) => void>();
  private readonly echoes = new Echoes();
  private readonly kept = new Set<string>();
  private readonly refusals: Map<number, number> | undefined;
  private lastError: unknown;

  private constructor(
    private readonly client: MqttClient,
    readonly host: string,
    readonly version: 4 | 5,
    /** For an answer. The broker waits as long for a sign of life before it sends the will. */
    private readonly patienceMs: number,
  ) {
    this.refusals = version === 5 ? interceptRefusals(client.stream) : undefined;
    client.on('error', (error) => {
      this.lastError ??= error;
      if (!client.connected) client.stream.destroy();
    });
    client.on('disconnect', ({ reasonCode = 0 }) =>
      this.fail(reasonCode ? BROKER_TEXTS.closedFor({ host, cause: meaningOf(reasonCode).cause }) : undefined),
    );
    client.on('message', (topic, payload, { retain }: IPublishPacket) => {
      if (!retain) this.echoes.hear(topic, payload);
      for (const listener of this.listeners) listener({ topic, payload, isRetained: retain });
    });
    this.ended = new Promise((resolve) =>
      client.once('close', () => {
        const failure = (this.failure = explainEnd(host, this.lastError));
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
    const { keepalive = USUAL_KEEPALIVE_S } = options;
    for (let version: 4 | 5 = 5; ; version = 4) {
      signal.throwIfAborted();
      const client = connect(url.href, {
        ...(tls as IClientOptions),
        ...options,
        username: login?.user,
        password: login?.password || undefined,
        protocolVersion: version,
        properties: version === 5 ? { maximumPacketSize: 32 * MEGABYTE } : undefined,
        keepalive,
        connectTimeout: CONNECT_MS,
        clean: true,
        reconnectPeriod: 0,
        resubscribe: false,
      });
      const session = new Session(client, url.host, version, keepalive * 1500);
      const giveUp = (): void => session.destroy();
      signal.addEventListener('abort', giveUp);
      try {
        session.adopt(await session.ask(new Promise<IConnackPacket>((resolve) => client.once('connect', resolve))));
        return session;
      } catch (error) {
        session.destroy();
        if (version === 4 || client.connected || !suggestsOlderBroker(session.lastError)) throw error;
      } finally {
        signal.removeEventListener('abort', giveUp);
      }
    }
  }

  /** Returns the function that stops it. */
  listen(listener: (message: Received) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /**
   * Resolves when the broker has taken it. Fails with `failure` if the connection ends, and otherwise with the refusal:
   * `LIMIT_EXCEEDED` for its size, `NO_REPLY` if it did not come back, `FORBIDDEN` or `REFUSED`.
   */
  async publish(topic: string, payload: string | Buffer, retain = false): Promise<void> {
    const { host, largestPacket: limit } = this;
    const bytes = Buffer.byteLength(payload);
    if (limit !== undefined && bytes + Buffer.byteLength(topic) + HEADER_BYTES > limit)
      throw new GeviError('LIMIT_EXCEEDED', BROKER_TEXTS.overLimit({ host, topic, bytes, limit }));
    const echo = this.echoes.expect(topic, payload);
    try {
      await this.ask(this.send(topic, payload, retain), (cause) => BROKER_TEXTS.refusedTopic({ host, topic, cause }));
      if (echo && !(await this.ask(echo.wait())))
        throw new GeviError('NO_REPLY', BROKER_TEXTS.dropped({ host, topic }));
    } finally {
      echo?.cancel();
    }
  }

  /** `isRetained` marks what the broker had stored. With `keepsFlag`, MQTT 5 also marks a live message that is being stored. */
  async subscribe(
    filters: string[],
    { qos = 0, keepsFlag = false }: { qos?: 0 | 1; keepsFlag?: boolean } = {},
  ): Promise<void> {
    for (const some of inRequests(filters)) {
      const asking = this.client
        .subscribeAsync(some, { qos, ...(this.version === 5 && { rap: keepsFlag }) })
        .then((grants) => {
          if (grants.some((grant) => grant.qos >= REASON.firstFailure))
            throw new GeviError('FORBIDDEN', meaningOf(REASON.notAuthorized).cause);
        });
      await this.ask(asking, (cause) =>
        BROKER_TEXTS.refusedSubscription({ host: this.host, topic: some[0] ?? '', cause }),
      );
    }
  }

  async unsubscribe(filters: string[]): Promise<void> {
    for (const some of inRequests(filters.filter((filter) => !this.kept.has(filter))))
      await this.ask(this.client.unsubscribeAsync(some), (cause) =>
        BROKER_TEXTS.refusedUnsubscribe({ host: this.host, cause }),
      );
  }

  /** Makes `publish` on these topics trustworthy in MQTT 3.1.1 too. */
  async verify(filters: string[]): Promise<void> {
    if (this.version === 5) return;
    await this.subscribe(filters);
    this.keep(filters);
    for (const filter of filters) this.echoes.filters.add(filter);
  }

  /** Once these are subscribed to, `unsubscribe` leaves them. */
  keep(filters: string[]): void {
    for (const filter of filters) this.kept.add(filter);
  }

  /** The broker then drops the will. */
  async close(): Promise<void> {
    this.wasGivenUp ||= !this.failure;
    if (!this.failure) this.client.end();
    await this.ended;
  }

  /** The broker then sends the will. */
  destroy(): void {
    this.wasGivenUp ||= !this.failure;
    this.fail();
  }

  private fail(problem?: Message): void {
    if (problem) this.lastError ??= new GeviError('LINK_DOWN', problem);
    this.listeners.clear();
    this.client.stream.destroy();
  }

  private adopt({ properties = {} }: IConnackPacket): void {
    if (properties.retainAvailable === false) throw unsuitable(this.host, REASON.noRetain);
    if (properties.maximumQoS === 0) throw unsuitable(this.host, REASON.noQos);
    this.window = Math.min(properties.receiveMaximum ?? USUAL_WINDOW, LARGEST_WINDOW);
    this.largestPacket = properties.maximumPacketSize;
    if (this.client.stream instanceof Socket) this.client.stream.setNoDelay();
  }

  private send(topic: string, payload: string | Buffer, retain: boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      this.client.publish(topic, payload, { qos: 1, retain }, (error, receipt) => {
        const id = receipt?.messageId ?? -1;
        const reason = this.refusals?.get(id);
        this.refusals?.delete(id);
        if (!error) resolve();
        else reject(reason === undefined ? error : Object.assign(error, { code: reason }));
      });
    });
  }

  /** MQTT.js leaves a request open for ever when its connection ends, or when the broker ignores it. */
  private ask<T>(
    request: Promise<T>,
    refusal = (cause: Phrase): Message => BROKER_TEXTS.failed({ host: this.host, cause }),
  ): Promise<T> {
    const timer = setTimeout(() => this.fail(BROKER_TEXTS.silent({ host: this.host })), this.patienceMs);
    return new Promise<T>((resolve, reject) => {
      if (this.failure) reject(this.failure);
      this.pending.add(reject);
      const refuse = (error: unknown): void => {
        const reason = reasonCodeOf(error);
        const { code, cause } = reason ? meaningOf(reason) : { code: 'FORBIDDEN' as const, cause: causeOf(error) };
        if (!this.client.connected || this.client.stream.destroyed) void this.ended.then(reject);
        else reject(new GeviError(code, refusal(cause)));
      };
      void request.then(resolve, refuse).finally(() => this.pending.delete(reject));
    }).finally(() => clearTimeout(timer));
  }
}
