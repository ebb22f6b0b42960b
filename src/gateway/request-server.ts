import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type {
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
import { CODE_KEY, grpc } from '../links/remote/grpc';
import { authenticate, requireRole } from './access';
import type { Caller, Calls } from './calls';
import { auditRefusal, causeFor, type GatewayContext } from './context';
import type { Grant, AccessRole } from './tokens';

const MOST_CONNECTIONS = 1000;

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
  const { code, message } = asGeviError(thrown);
  const statuses: Partial<Record<ErrorCode, StatusObject['code']>> = {
    UNAUTHENTICATED: status.UNAUTHENTICATED,
    FORBIDDEN: status.PERMISSION_DENIED,
    STALE_REVISION: status.ABORTED,
    NOT_SUPPORTED: status.FAILED_PRECONDITION,
    LIMIT_EXCEEDED: status.RESOURCE_EXHAUSTED,
  };
  const metadata = new Trailers();
  metadata.set(CODE_KEY, code);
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
      'grpc.enable_channelz': 0,
      'grpc.max_concurrent_streams': 100,
      'grpc.keepalive_time_ms': 30_000,
      'grpc.keepalive_timeout_ms': 60_000,
    });
    this.server.addService(gatewayService(), handlers);
  }

  async listen(port: number): Promise<number> {
    const { ServerCredentials } = grpc();
    const { host, tls } = this.context;
    const credentials = tls
      ? ServerCredentials.createSsl(null, [{ cert_chain: tls.cert, private_key: tls.key }])
      : ServerCredentials.createInsecure();
    const injector = this.server.createConnectionInjector(credentials);
    this.listener.maxConnections = MOST_CONNECTIONS;
    this.listener.on('connection', (socket) => {
      this.sockets.add(socket.on('error', () => socket.destroy()).on('close', () => this.sockets.delete(socket)));
      injector.injectConnection(socket);
    });
    await once(this.listener.listen(port, host), 'listening');
    return (this.listener.address() as AddressInfo).port;
  }

  close(): void {
    this.server.forceShutdown();
    this.listener.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private async guarded<T>(name: CallName, call: Call, answer: (caller: Caller) => T | Promise<T>): Promise<T> {
    const peer = call.getPeer();
    let grant: Grant | undefined;
    try {
      grant = authenticate(this.context.tokens, call.metadata.get('authorization')[0]);
      requireRole(grant, NEEDED_ROLE[name]);
      if (name.endsWith('Setup') && !this.context.site.hasSetup) {
        throw new GeviError(
          'NOT_SUPPORTED',
          'The gateway has no setup file. Start it with --setup, or use the sdk-bridge transport for a live server.',
        );
      }
    } catch (error) {
      auditRefusal(this.context, name, peer, grant, error);
      throw error;
    }
    return answer({ grant, cause: causeFor(peer, grant) });
  }
}
