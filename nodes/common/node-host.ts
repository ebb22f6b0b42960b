import type { Node, NodeAPI, NodeDef } from 'node-red';
import type { z } from 'zod';
import type { Product } from '../../src/actions/types';
import { asGeviError, GeviError } from '../../src/common/errors';
import { validate } from '../../src/common/validation';
import type { Message } from './messages';
import { findServerNode, type Server } from './server-node';
import { errorStatus, StatusLine } from './status';

/** Returns the msg to pass on, if any. */
export type InputHandler = (msg: Message) => Message | undefined | Promise<Message | undefined>;

/** What every node gets: checked settings, its server, a status line, and an input that ends in one `done`. */
export class NodeHost {
  readonly status: StatusLine;
  private handler: InputHandler | undefined;
  private readonly cleanUps: (() => void)[] = [];

  constructor(
    readonly RED: NodeAPI,
    readonly node: Node,
    private readonly config: NodeDef & { server?: unknown },
  ) {
    this.status = new StatusLine(node);
    node.on('input', (msg, send, done) => {
      void this.handle(msg, send).then(() => done(), done);
    });
    node.on('close', () => this.close());
  }

  settings<T>(schema: z.ZodType<T>): T {
    return validate(schema, this.config, 'BAD_SETTINGS', "the node's settings");
  }

  findServer(): Server {
    const server = findServerNode(this.RED, this.config.server)?.getServer();
    if (server) return server;
    throw new GeviError('BAD_SETTINGS', 'No server is chosen, or it is disabled. Open the node and pick one.');
  }

  productOfBrokenServer(): Product | undefined {
    return findServerNode(this.RED, this.config.server)?.brokenProduct;
  }

  /** The chosen server, whose link stays open and shows on the status line until the node closes. */
  useServer(): Server {
    const server = this.findServer();
    this.onClose(server.register(this.node, (state) => this.status.showLink(state)));
    return server;
  }

  onInput(handler: InputHandler): void {
    this.handler = handler;
  }

  onClose(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  send(msg: Message): void {
    this.node.send(msg);
  }

  /** A failure that no input caused. It goes with a msg, so that a catch node gets it. */
  report(error: GeviError, msg: Message = {}): void {
    this.status.show(errorStatus(error));
    this.node.error(error, msg);
  }

  /** A node that cannot start says so once, and fails every msg with the same error. */
  failToStart(error: GeviError): void {
    this.close();
    this.node.error(error);
    this.node.status(errorStatus(error));
    this.handler = () => {
      throw error;
    };
  }

  private async handle(msg: Message, send: (msg: Message) => void): Promise<void> {
    try {
      const output = await this.handler?.(msg);
      if (output) send(output);
    } catch (thrown) {
      const error = asGeviError(thrown);
      this.status.show(errorStatus(error));
      throw error;
    }
  }

  private close(): void {
    this.status.close();
    for (const cleanUp of this.cleanUps.splice(0).reverse()) cleanUp();
  }
}

export function startNode(RED: NodeAPI, node: Node, config: NodeDef, start: (host: NodeHost) => void): void {
  RED.nodes.createNode(node, config);
  const host = new NodeHost(RED, node, config);
  try {
    start(host);
  } catch (error) {
    host.failToStart(asGeviError(error));
  }
}
