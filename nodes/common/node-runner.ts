import type { Node, NodeAPI, NodeDef } from 'node-red';
import { asGeviError, GeviError } from '../../src/common/errors';
import type { Msg } from './msgs';
import { NodeHost } from './node-host';
import { setStatus } from './status';
import type { ServerNode } from '../../host/server-node';
import { LONGEST_STOP_SECONDS } from '../../host/on-deploys';
import { TEXTS } from './texts';

/** Flows that have not started by then may never, and their sites have closed. */
const LONGEST_PAUSE_MS = (LONGEST_STOP_SECONDS + 1) * 1000;

const runners = new Set<NodeRunner>();

/**
 * Starts a node, and starts it again when its server node is replaced, which Node-RED does not do for a node in a subflow
 * that gets its server as a property. It also starts again when its server's inventory or catalog has changed.
 */
class NodeRunner {
  host: NodeHost;
  private pause: { over: Promise<void>; end(): void } | undefined;

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
    private readonly config: NodeDef,
    private readonly start: (host: NodeHost) => unknown,
  ) {
    this.host = this.run();
    runners.add(this);
    node.on('input', (msg, send, done) => {
      void this.handle(msg, send).then(() => done(), done);
    });
    node.on('close', (done: () => void) => {
      runners.delete(this);
      this.pause?.end();
      void this.host.close().then(done, done);
    });
  }

  /** Msgs wait until the deploy is over. */
  suspend(): void {
    if (this.pause) return;
    void this.host.close();
    const timer = setTimeout(() => this.restartIfStale(), LONGEST_PAUSE_MS);
    let resume = (): void => undefined;
    const over = new Promise<void>((resolve) => (resume = resolve));
    const end = (): void => {
      clearTimeout(timer);
      this.pause = undefined;
      resume();
    };
    this.pause = { over, end };
  }

  restartIfStale(): void {
    if (!this.pause && !this.host.hasStaleServer) return;
    const closed = this.host.close();
    setStatus(this.RED, this.node);
    this.host = this.run(closed);
    this.pause?.end();
  }

  /** The last run may still be saving what this one loads. */
  private run(lastClosed?: Promise<void>): NodeHost {
    const host = new NodeHost(this.RED, this.node, this.config);
    if (lastClosed) host.prepare(() => lastClosed);
    try {
      this.start(host);
      host.reportEmptyVariables();
    } catch (error) {
      host.failToStart(asGeviError(error));
    }
    return host;
  }

  private async handle(msg: Msg, send: (msg: Msg) => void): Promise<void> {
    while (this.pause ?? this.host.preparing) await (this.pause?.over ?? this.host.preparing);
    if (!runners.has(this)) throw new GeviError('LINK_DOWN', TEXTS.stopped());
    return this.host.handle(msg, send);
  }
}

export function startNode(RED: NodeAPI, node: Node, config: NodeDef, start: (host: NodeHost) => unknown): void {
  RED.nodes.createNode(node, config);
  new NodeRunner(RED, node, config, start);
}

export function pauseNodesOf(server: ServerNode): void {
  for (const runner of runners) if (runner.host.uses(server)) runner.suspend();
}

/** The id of a node in a subflow begins with that of its instance. */
export function holdOutputOf(ids: ReadonlySet<string>): void {
  for (const { host } of runners)
    if (host.onlyEmits && (ids.has(host.node.id) || ids.has(host.node.id.split('-')[0] ?? ''))) host.holdBack();
}

export function restartStaleNodes(): void {
  for (const runner of runners) runner.restartIfStale();
}
