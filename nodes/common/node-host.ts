import type { Node, NodeAPI, NodeDef } from 'node-red';
import { z } from 'zod';
import type { Selector } from '../../src/actions/action-index';
import type { Product } from '../../src/actions/types';
import { asGeviError, GeviError } from '../../src/common/errors';
import { numeric, validate } from '../../src/common/validation';
import type { LinkState } from '../../src/links/link';
import { namesIn } from '../../src/inventory/references';
import type { Site } from '../../src/site/site';
import type { Cause, Listener } from '../../src/site/traffic';
import { roundOf, userOf, type Message } from './messages';
import { findServerNode, type Server } from './server-node';
import { errorStatus, StatusLine } from './status';

const ageSchema = z.object({ maxAge: numeric(z.number('expected seconds').min(0).optional()) });

/** Returns the msg to pass on, if any. */
export type InputHandler = (
  msg: Message,
  send: (msg: Message) => void,
) => Message | undefined | Promise<Message | undefined>;

/** What every node gets: checked settings, its server, a status line, and an input that ends in one `done`. */
export class NodeHost {
  readonly status: StatusLine;
  isClosed = false;
  private handler: InputHandler | undefined;
  private readonly cleanUps: ((isRemoved: boolean) => void)[] = [];
  private refusedAsOld = 0;
  private readonly identity: Cause['node'];
  private site: Site | undefined;

  constructor(
    readonly RED: NodeAPI,
    readonly node: Node,
    private readonly config: NodeDef & { server?: unknown },
  ) {
    this.status = new StatusLine(node);
    this.identity = { id: node.id, name: node.name };
    node.on('input', (msg, send, done) => {
      void this.handle(msg, send).then(() => done(), done);
    });
    node.on('close', (isRemoved: boolean, done: () => void) => {
      this.close(isRemoved);
      done();
    });
  }

  settings<T>(schema: z.ZodType<T>): T {
    return validate(schema, this.config, 'BAD_SETTINGS', "the node's settings");
  }

  findServer(id = this.config.server): Server {
    const server = findServerNode(this.RED, id)?.getServer();
    if (server) return server;
    throw new GeviError('BAD_SETTINGS', 'No server is chosen, or it is disabled. Open the node and pick one.');
  }

  productOfBrokenServer(): Product | undefined {
    return findServerNode(this.RED, this.config.server)?.brokenProduct;
  }

  /** The chosen server, whose link stays open and shows on the status line until the node closes. */
  useServer(onState?: () => void): Server {
    const server = this.findServer();
    this.site = server.site;
    const showState = (state: LinkState): void => {
      this.status.showLink(state);
      onState?.();
    };
    this.onClose(server.register(this.node, showState));
    return server;
  }

  useOtherServer(id: string): Server {
    const server = this.findServer(id);
    if (server.site !== this.site) this.onClose(server.register(this.node, () => undefined));
    return server;
  }

  /** The node's limit, in seconds, on the age of an action that a gateway has kept; 0 is none. */
  maxAge(usual = 0): number {
    return this.settings(ageSchema).maxAge ?? usual;
  }

  /** Until the node closes. */
  listen(site: Site, selector: Selector, listener: Listener, maxAge = this.maxAge()): void {
    const unlessTooOld: Listener = (heard) => {
      if (Date.now() - heard.time <= maxAge * 1000) listener(heard);
      else if (this.refusedAsOld++ === 0)
        this.node.warn(`Actions older than ${maxAge} s are refused, beginning with ${heard.action.name}.`);
    };
    this.onClose(site.listen(selector, maxAge > 0 ? unlessTooOld : listener));
    this.checkNames(
      namesIn(selector).map(
        ({ kind, name }) =>
          () =>
            site.inventory.numberOf(kind, name),
      ),
    );
  }

  /** Resolves once the server's link has had its chance to list the names of its devices. */
  whenNamesKnown(): Promise<void> {
    return this.site?.deviceLoader.firstLoad ?? Promise.resolve();
  }

  /** Logs each check that throws, and lets the node go on. */
  checkNames(checks: (() => unknown)[]): void {
    void this.whenNamesKnown().then(() => {
      for (const check of this.isClosed ? [] : checks) {
        try {
          check();
        } catch (error) {
          this.report(asGeviError(error));
        }
      }
    });
  }

  causeOf(msg: Message): Cause {
    return { round: roundOf(msg), node: this.identity, user: userOf(msg) };
  }

  onInput(handler: InputHandler): void {
    this.handler = handler;
  }

  onClose(cleanUp: (isRemoved: boolean) => void): void {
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
    this.close(false);
    this.node.error(error);
    this.node.status(errorStatus(error));
    this.handler = () => {
      throw error;
    };
  }

  private async handle(msg: Message, send: (msg: Message) => void): Promise<void> {
    try {
      if (this.site?.deviceLoader.firstLoad) await this.site.deviceLoader.firstLoad;
      const output = await this.handler?.(msg, send);
      if (output) send(output);
    } catch (thrown) {
      const error = asGeviError(thrown);
      this.status.show(errorStatus(error));
      throw error;
    }
  }

  private close(isRemoved: boolean): void {
    this.isClosed = true;
    this.status.close();
    for (const cleanUp of this.cleanUps.splice(0).reverse()) cleanUp(isRemoved);
  }
}

export function startNode(RED: NodeAPI, node: Node, config: NodeDef, start: (host: NodeHost) => unknown): void {
  RED.nodes.createNode(node, config);
  const host = new NodeHost(RED, node, config);
  try {
    start(host);
  } catch (error) {
    host.failToStart(asGeviError(error));
  }
}
