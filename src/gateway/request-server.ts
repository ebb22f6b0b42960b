import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type {
  ConnectionInjector,
  ServerInterceptingCall,
  ServerInterceptingCallInterface,
  ServerListener,
  Metadata,
  Server,
  ServerReadableStream,
  ServerUnaryCall,
  ServerWritableStream,
  sendUnaryData,
  StatusObject,
  UntypedHandleCall,
} from '@grpc/grpc-js';
import { asGeviError, GeviError, type ErrorCode } from '../common/errors';
import { excerpt } from '../common/wording';
import { gatewayService, type CallName } from '../links/gateway/contract';
import { encodeRefusal } from '../links/remote/call-error';
import { CODE_KEY, grpc, REFUSAL_KEY } from '../links/remote/grpc';
import { requireRole, type AccessRole, type Grant } from './access';
import type { Calls } from './calls';
import { auditRefusal, causeFor, peerOf, type Caller, type Certificate, type GatewayContext } from './context';
import { TEXTS } from './texts';

const MOST_CONNECTIONS = 1000;
const FIRST_CALL_MS = 15_000;

const NEEDED_ROLE: Record<CallName, AccessRole> = {
  Describe: 'viewer',
  ListDevices: 'viewer',
  ListRoutes: 'viewer',
  Send: 'operator',
  ReadSetup: 'administrator',
  WriteSetup: 'administrator',
};

interface Call {
  metadata: Metadata;
  getPeer(): string;
}

function statusOf(thrown: unknown): Partial<StatusObject> {
  const { status, Metadata: Trailers } = grpc();
  const { code, message, problem } = asGeviError(thrown);
  const statuses: Partial<Record<ErrorCode, StatusObject['code']>> = {
    UNAUTHENTICATED: status.UNAUTHENTICATED,
    FORBIDDEN: status.PERMISSION_DENIED,
    STALE_REVISION: status.ABORTED,
    NOT_SUPPORTED: status.FAILED_PRECONDITION,
    LIMIT_EXCEEDED: status.RESOURCE_EXHAUSTED,
  };
  const metadata = new Trailers();
  metadata.set(CODE_KEY, code);
  const refusal = encodeRefusal(problem);
  if (refusal !== undefined) metadata.set(REFUSAL_KEY, refusal);
  return {
    code: statuses[code] ?? status.INVALID_ARGUMENT,
    details: excerpt(message, 600).replace(/\p{Surrogate}/gu, '?'),
    metadata,
  };
}

/** Serves the gateway's calls over gRPC. No call runs before its caller's role has been checked. */
export class RequestServer {
  private readonly server: Server;
  /** Our own, since gRPC's neither limits its connections nor ends them all on shutdown. */
  private readonly listener = createServer({ noDelay: true });
  private readonly sockets = new Set<Socket>();
  /** By address, the connections that have yet to make an accepted call. */
  private readonly newcomers = new Map<string, NodeJS.Timeout>();
  private injector: ConnectionInjector | undefined;

  constructor(
    private readonly context: GatewayContext,
    calls: Calls,
  ) {
    const unary =
      (name: CallName, answer: (caller: Caller) => object) =>
      (call: ServerUnaryCall<object, object>, done: sendUnaryData<object>) => {
        this.guarded(name, call, answer).then(
          (reply) => done(null, reply),
          (error: unknown) => done(statusOf(error)),
        );
      };
    const streaming =
      (name: 'Send' | 'ReadSetup', answer: Calls['send']) => (call: ServerWritableStream<object, object>) => {
        const reply = (message: object): void => {
          if (call.writable) call.write(message);
        };
        this.guarded(name, call, (caller) => answer(caller, call.request, reply)).then(
          () => call.end(),
          (error: unknown) => call.emit('error', statusOf(error)),
        );
      };
    const handlers: Record<CallName, UntypedHandleCall> = {
      Describe: unary('Describe', (caller) => calls.describe(caller)),
      ListDevices: unary('ListDevices', (caller) => calls.listDevices(caller)),
      ListRoutes: unary('ListRoutes', (caller) => calls.listRoutes(caller)),
      Send: streaming('Send', (...args) => calls.send(...args)),
      ReadSetup: streaming('ReadSetup', (...args) => calls.readSetup(...args)),
      WriteSetup: (call: ServerReadableStream<object, object>, done: sendUnaryData<object>) => {
        const pieces = call.iterator({ destroyOnReturn: false });
        this.guarded('WriteSetup', call, (caller) => calls.writeSetup(caller, pieces)).then(
          (reply) => done(null, reply),
          (error: unknown) => done(statusOf(error)),
        );
      },
    };
    this.server = new (grpc().Server)({
      interceptors: [({ path }, call) => this.auditUnread(path, call)],
      'grpc.enable_channelz': 0,
      'grpc.max_concurrent_streams': 100,
      'grpc.keepalive_time_ms': 30_000,
      'grpc.keepalive_timeout_ms': 60_000,
    });
    this.server.addService(gatewayService(), handlers);
  }

  async listen(port: number): Promise<number> {
    this.useCertificate(this.context.tls);
    this.listener.maxConnections = MOST_CONNECTIONS;
    this.listener.on('connection', (socket) => this.admit(socket));
    await once(this.listener.listen(port, this.context.host), 'listening');
    return (this.listener.address() as AddressInfo).port;
  }

  /** For the connections from now on. */
  useCertificate(tls: Certificate | undefined): void {
    const { ServerCredentials } = grpc();
    this.injector = this.server.createConnectionInjector(
      tls
        ? ServerCredentials.createSsl(null, [{ cert_chain: tls.cert, private_key: tls.key }])
        : ServerCredentials.createInsecure(),
    );
  }

  get connections(): number {
    return this.sockets.size;
  }

  close(): void {
    this.server.forceShutdown();
    this.listener.close();
    for (const socket of this.sockets) socket.destroy();
  }

  /**
   * HTTP/2 takes the socket over, and after bytes that it cannot read it may neither serve nor close it. So a connection
   * must make a call soon. One that has, and then goes bad, ends by gRPC's keepalive.
   */
  private admit(socket: Socket): void {
    const peer = peerOf({ socket });
    const probation = setTimeout(() => socket.destroy(), FIRST_CALL_MS);
    this.sockets.add(socket);
    this.newcomers.set(peer, probation);
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      this.sockets.delete(socket);
      clearTimeout(probation);
      if (!this.newcomers.delete(peer)) this.context.tell(`${peer} has left the request port.`);
    });
    this.injector?.injectConnection(socket);
  }

  private noteCall(peer: string, { name }: Grant): void {
    clearTimeout(this.newcomers.get(peer));
    if (this.newcomers.delete(peer)) this.context.tell(`${peer} is on the request port as ${name}.`);
  }

  /** gRPC itself ends a request that is too large, before any handler sees it. */
  private auditUnread(path: string, call: ServerInterceptingCallInterface): ServerInterceptingCall {
    const peer = call.getPeer();
    let [authorization, hasArrived]: [unknown, boolean] = [undefined, !path.endsWith('/Send')];
    const listener: ServerListener = {
      onReceiveMetadata: (metadata, next) => {
        [authorization] = metadata.get('authorization');
        next(metadata);
      },
      onReceiveMessage: (message, next) => {
        hasArrived = true;
        next(message);
      },
      onCancel: () => {
        if (hasArrived) return;
        hasArrived = true;
        const error = new GeviError('LIMIT_EXCEEDED', TEXTS.incompleteRequest());
        void this.context.gatekeeper
          .identify(authorization)
          .catch(() => undefined)
          .then((identity) => auditRefusal(this.context, 'Send', causeFor(peer, identity?.grant), error));
      },
    };
    return new (grpc().ServerInterceptingCall)(call, { start: (next) => next(listener) });
  }

  private async guarded<T>(name: CallName, call: Call, answer: (caller: Caller) => T | Promise<T>): Promise<T> {
    const peer = call.getPeer();
    let cause = causeFor(peer, undefined);
    try {
      const identity = await this.context.gatekeeper.identify(call.metadata.get('authorization')[0]);
      cause = causeFor(peer, identity.grant);
      this.noteCall(peer, identity.grant);
      requireRole(identity.grant, NEEDED_ROLE[name]);
      return await answer({ ...identity, cause });
    } catch (error) {
      auditRefusal(this.context, name, cause, error);
      throw error;
    }
  }
}
