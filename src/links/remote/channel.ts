import { isIP } from 'node:net';
import { checkServerIdentity, createSecureContext } from 'node:tls';
import type { Client, ClientReadableStream, Metadata, ServiceError } from '@grpc/grpc-js';
import { ERROR_CODES, messageOf, type ErrorCode } from '../../common/errors';
import { MEGABYTE } from '../../common/limits';
import { verbatim, type Message } from '../../common/messages';
import { excerpt } from '../../common/wording';
import { formatAddress, type Address } from '../address';
import { GRPC_PORT } from '../defaults';
import { REASONS } from '../texts';
import { CallError, decodeRefusal } from './call-error';
import { CODE_KEY, grpc, REFUSAL_KEY, type Method } from './grpc';
import type { Secrets } from './settings';
import { CALL_REASONS } from './texts';

const OPTIONS = {
  // A retry could carry a command out twice.
  'grpc.enable_retries': 0,
  'grpc.enable_http_proxy': 0,
  'grpc.service_config_disable_resolution': 1,
  'grpc.use_local_subchannel_pool': 1,
  'grpc.enable_channelz': 0,
  // An idle channel would close its connection, which counts as a lost link. This is the longest that a timer takes.
  'grpc.client_idle_timeout_ms': 2 ** 31 - 1,
  'grpc.max_receive_message_length': 64 * MEGABYTE,
};

/** gRPC calls to one address, each with a deadline, failing with our errors. */
export class Channel {
  private current: Client | undefined;

  constructor(
    private readonly address: Address,
    private readonly secrets: Secrets = {},
  ) {}

  call(method: Method, request: object, deadlineMs: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { path, requestSerialize, responseDeserialize } = method;
      const settle = (error: ServiceError | null, reply?: object): void =>
        error ? reject(this.explain(error)) : resolve(reply);
      this.client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        request,
        ...this.callOptions(deadlineMs),
        settle,
      );
    });
  }

  async *download(method: Method, request: object, deadlineMs: number): AsyncGenerator {
    const { path, requestSerialize, responseDeserialize } = method;
    const replies: ClientReadableStream<object> = this.client.makeServerStreamRequest(
      path,
      requestSerialize,
      responseDeserialize,
      request,
      ...this.callOptions(deadlineMs),
    );
    try {
      yield* replies;
    } catch (error) {
      throw this.explain(error as ServiceError);
    } finally {
      replies.on('error', () => undefined).cancel();
    }
  }

  upload(method: Method, requests: object[], deadlineMs: number): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { path, requestSerialize, responseDeserialize } = method;
      const settle = (error: ServiceError | null, reply?: object): void =>
        error ? reject(this.explain(error)) : resolve(reply);
      const call = this.client.makeClientStreamRequest(
        path,
        requestSerialize,
        responseDeserialize,
        ...this.callOptions(deadlineMs),
        settle,
      );
      for (const request of requests) call.write(request);
      call.end();
    });
  }

  /** Connects, and calls `up` once the connection stands and `down` once it fails or ends. */
  watch(up: () => void, down: (reason: Message) => void): void {
    const { client } = this;
    const { READY, CONNECTING, IDLE } = grpc().connectivityState;
    let wasUp = false;
    const check = (): void => {
      if (this.current !== client) return;
      const state = client.getChannel().getConnectivityState(!wasUp);
      if (state !== READY && (wasUp || (state !== CONNECTING && state !== IDLE))) {
        const address = formatAddress(this.address);
        down(wasUp ? REASONS.closedByPeer({ address }) : CALL_REASONS.noGrpc({ address }));
        return;
      }
      client.getChannel().watchConnectivityState(state, Infinity, check);
      if (state === READY && !wasUp) {
        wasUp = true;
        up();
      }
    };
    check();
  }

  /** The next call connects anew, without the back-off that gRPC has built up. */
  reset(): void {
    const { current } = this;
    this.current = undefined;
    current?.close();
  }

  private get client(): Client {
    if (this.current) return this.current;
    const { Client: GrpcClient, credentials } = grpc();
    const { tls } = this.secrets;
    const expected = tls?.servername || this.address.host;
    const security = tls
      ? credentials.createFromSecureContext(createSecureContext(tls), {
          rejectUnauthorized: tls.rejectUnauthorized ?? true,
          checkServerIdentity: (_, certificate) => checkServerIdentity(expected, certificate),
        })
      : credentials.createInsecure();
    // gRPC always names a server in the handshake, and Node.js takes no address there.
    const name = tls ? { 'grpc.ssl_target_name_override': isIP(expected) ? 'gateway.invalid' : expected } : {};
    return (this.current = new GrpcClient(formatAddress(this.address), security, { ...OPTIONS, ...name }));
  }

  private callOptions(deadlineMs: number): [Metadata, { deadline: number }] {
    const metadata = new (grpc().Metadata)();
    if (this.secrets.token) metadata.set('authorization', `Bearer ${this.secrets.token}`);
    return [metadata, { deadline: Date.now() + deadlineMs }];
  }

  private explain(error: ServiceError): CallError {
    const { status } = grpc();
    const address = formatAddress(this.address);
    const details = excerpt(error.details || messageOf(error), 600).replace(/\.? Resolution note: *$/, '');
    const trailer = (key: string): string => String((error.metadata as Metadata | undefined)?.get(key)[0] ?? '');
    const ours = ERROR_CODES.find((code) => code === trailer(CODE_KEY));
    const refusal = decodeRefusal(trailer(REFUSAL_KEY));
    if (ours && refusal) return new CallError(ours, refusal);
    // The peer's words may end in a full stop, which a clause must not.
    const quoting = (code: ErrorCode, word: (words: string) => Message, words = details): CallError =>
      new CallError(code, word(words.replace(/\.$/, '')), word(words));
    if (ours) return quoting(ours, verbatim);
    if (error.code === status.DEADLINE_EXCEEDED) return new CallError('NO_REPLY', CALL_REASONS.timedOut({ address }));
    if (error.code === status.UNIMPLEMENTED)
      return new CallError('NOT_SUPPORTED', CALL_REASONS.unknownCall({ address, details }));
    const isLost = [status.UNAVAILABLE, status.CANCELLED, status.INTERNAL].includes(error.code);
    if (!isLost) return quoting('REFUSED', (words) => CALL_REASONS.refused({ address, details: words }));
    // What HTTP/2 makes of an answer in HTTP/1.
    if (/^No connection established\. Last error: (Error: )?Protocol error/.test(details))
      return new CallError('LINK_DOWN', CALL_REASONS.httpPort({ address, port: GRPC_PORT }));
    // gRPC has one status for both cases, and only its text says that nothing went out.
    if (!/^(No connection established|Name resolution failed)/.test(details))
      return quoting('LINK_LOST', (words) => CALL_REASONS.ended({ address, details: words }));
    const lastError = details.replace(/^No connection established\. Last error: (Error: )?/, '');
    const text = CALL_REASONS[/certificate/.test(lastError) ? 'untrusted' : 'noConnection'];
    return quoting('LINK_DOWN', (cause) => text({ address, cause }), lastError);
  }
}
