import type { Node, NodeAPI, NodeDef } from 'node-red';
import { z } from 'zod';
import type { Selector } from '../../src/actions/action-index';
import type { Product } from '../../src/actions/types';
import { asGeviError, GeviError } from '../../src/common/errors';
import { inWords, setting, type Phrase } from '../../src/common/messages';
import { warnOnce } from '../../src/common/unused';
import { numeric, validate, EXPECTED_SECONDS } from '../../src/common/validation';
import { notSet, refuseUnsetVariable, unsetVariableIn } from '../../src/common/variables';
import type { LinkState } from '../../src/links/link';
import { namesIn } from '../../src/inventory/references';
import type { Site } from '../../src/site/site';
import type { Cause, Listener } from '../../src/site/traffic';
import { roundOf, type Msg } from './msgs';
import { findServerNode, type Server, type ServerNode } from '../../host/server-node';
import { userNameOf } from '../../host/user-name';
import { TEXTS as COMMON, SUBJECTS } from '../../src/common/texts';
import { misspeltSettings } from './slips';
import { errorStatus, setStatus, StatusLine } from './status';
import { NODE_SUBJECTS, TEXTS } from './texts';

const ageSchema = z.object({ maxAge: numeric(z.number(EXPECTED_SECONDS).min(0).optional()) });

/** Returns the msg to pass on, if any. */
export type InputHandler = (msg: Msg, send: (msg: Msg) => void) => Msg | undefined | Promise<Msg | undefined>;

type CleanUp = () => void | Promise<void>;

/** What every node gets for one run: checked settings, its server, a status line and its input. */
export class NodeHost {
  readonly status: StatusLine;
  /** For what a sender repeats with every msg. */
  readonly warnOnce = warnOnce((warning) => this.node.warn(inWords(warning)));
  isClosed = false;
  /** Pending while msgs have to wait, as for the saved state. */
  preparing: Promise<void> | undefined;
  private handler: InputHandler | undefined;
  private readonly cleanUps: CleanUp[] = [];
  private readonly serverNodes = new Map<unknown, ServerNode | undefined>();
  private refusedAsOld = 0;
  private readonly identity: Cause['node'];
  private server: Server | undefined;

  constructor(
    readonly RED: NodeAPI,
    readonly node: Node,
    readonly config: NodeDef & { server?: unknown; tls?: unknown },
  ) {
    this.status = new StatusLine(RED, node);
    this.identity = { id: node.id, name: node.name };
    const variable = unsetVariableIn(config.name);
    if (variable !== undefined)
      this.warnOnce(COMMON.check({ subject: NODE_SUBJECTS.name(), problem: notSet(variable) }));
    for (const warning of misspeltSettings(config)) this.warnOnce(warning);
  }

  /** An unset variable is refused, except in the properties that the node checks `itself`. */
  settings<T extends object>(schema: z.ZodType<T>, itself: readonly string[] = []): T {
    const settings = validate(schema, this.config, 'BAD_SETTINGS', SUBJECTS.nodeSettings());
    for (const [name, value] of Object.entries(this.config))
      if (name in settings && name !== 'name' && !itself.includes(name))
        refuseUnsetVariable(value, NODE_SUBJECTS.setting({ name: setting(name) }));
    return settings;
  }

  /** Whether a server node that it has asked for has come, gone or been replaced since. */
  get hasStaleServer(): boolean {
    return [...this.serverNodes].some(([id, node]) => findServerNode(this.RED, id) !== node);
  }

  uses(server: ServerNode): boolean {
    return this.serverNodes.get(server.id) === server;
  }

  /** Holds msgs back until `work` has run, after all earlier preparation. It is left out if the node closes first. */
  prepare(work: () => unknown): void {
    const preparing: Promise<void> = (this.preparing ?? Promise.resolve())
      .then(() => (this.isClosed ? undefined : work()))
      .catch((error: unknown) => this.failToStart(asGeviError(error)))
      .then(() => {
        if (this.preparing === preparing) this.preparing = undefined;
      });
    this.preparing = preparing;
  }

  findServer(id = this.config.server): Server {
    const server = this.lookUp(id)?.getServer();
    if (server) return server;
    refuseUnsetVariable(id, NODE_SUBJECTS.server());
    throw new GeviError('BAD_SETTINGS', TEXTS.noServer());
  }

  productOfBrokenServer(): Product | undefined {
    return this.lookUp(this.config.server)?.brokenProduct;
  }

  /**
   * The chosen server, whose link stays open until the node closes. The status line shows the link and what is owed,
   * unless `showStatus` takes that over.
   */
  useServer(showStatus?: () => void): Server {
    const server = (this.server = this.findServer());
    const showLink = (state: LinkState): void => this.status.showLink(state, server.isOwing(this.node.id));
    this.onClose(server.register(this.node, showStatus ?? showLink));
    this.prepare(() => server.loading);
    this.prepare(() => server.site.deviceLoader.firstLoad);
    return server;
  }

  useOtherServer(id: string, onChange: () => void): Server {
    const server = this.findServer(id);
    if (server === this.server) return server;
    this.onClose(server.register(this.node, onChange));
    this.prepare(() => server.loading);
    return server;
  }

  /** The node's limit, in seconds, on the age of an action that a gateway has kept; 0 is none. */
  maxAge(usual = 0): number {
    return this.settings(ageSchema).maxAge ?? usual;
  }

  /** Until the node closes. */
  listen(site: Site, selector: Selector, listener: Listener, maxAge = this.maxAge()): void {
    const unlessTooOld: Listener = (heard) => {
      if (performance.now() - heard.tick <= maxAge * 1000) listener(heard);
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

  /** Logs each check that throws, and lets the node go on. */
  checkNames(checks: (() => unknown)[]): void {
    void (this.preparing ?? Promise.resolve()).then(() => {
      for (const check of this.isClosed ? [] : checks) {
        try {
          check();
        } catch (error) {
          this.status.showMistake(errorStatus(asGeviError(error)).text);
          this.node.error(asGeviError(error), {});
        }
      }
    });
  }

  causeOf(msg: Msg): Cause {
    return { round: roundOf(msg), node: this.identity, user: userNameOf(msg.user) };
  }

  onInput(handler: InputHandler): void {
    this.handler = handler;
  }

  onClose(cleanUp: CleanUp): void {
    this.cleanUps.push(cleanUp);
  }

  send(msg: Msg): void {
    this.node.send(msg);
  }

  /** A failure that no input caused. It goes with a msg, so that a catch node gets it. */
  report(error: GeviError, msg: Msg = {}): void {
    this.status.show(errorStatus(error));
    this.node.error(error, msg);
  }

  /** For a node that runs, but will not do all that it was set up for. */
  reportMistake(status: Phrase, error: GeviError): void {
    this.status.showMistake(status);
    // Catch nodes may start after this one.
    setImmediate(() => this.isClosed || this.node.error(error, {}));
  }

  /** A node that cannot start says so once, and fails every msg with the same error. */
  failToStart(error: GeviError): void {
    void this.close();
    this.node.error(error);
    setStatus(this.RED, this.node, errorStatus(error));
    this.handler = () => {
      throw error;
    };
  }

  async handle(msg: Msg, send: (msg: Msg) => void): Promise<void> {
    try {
      const output = await this.handler?.(msg, send);
      if (output) send(output);
    } catch (thrown) {
      const error = asGeviError(thrown);
      this.status.show(errorStatus(error));
      throw error;
    }
  }

  /** Runs the clean-ups at once, and resolves when those that save something have. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.status.close();
    const cleanUps = this.cleanUps.splice(0).reverse();
    await Promise.allSettled(cleanUps.map(async (cleanUp) => cleanUp()));
  }

  private lookUp(id: unknown): ServerNode | undefined {
    const node = findServerNode(this.RED, id);
    this.serverNodes.set(id, node);
    return node;
  }
}
