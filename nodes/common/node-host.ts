import type { Node, NodeAPI, NodeDef } from 'node-red';
import { z } from 'zod';
import type { Selector } from '../../src/actions/action-index';
import type { Product } from '../../src/actions/types';
import { getOrCreate } from '../../src/common/collections';
import { asGeviError, GeviError } from '../../src/common/errors';
import { LIMITS } from '../../src/common/limits';
import { inWords, setting, type Message, type Phrase } from '../../src/common/messages';
import { warnOnce } from '../../src/common/unused';
import { amount, validate, EXPECTED_SECONDS } from '../../src/common/validation';
import { notSet, refuseUnsetVariable, unsetVariableIn } from '../../src/common/variables';
import { quoted } from '../../src/common/wording';
import { expiryError } from '../../src/control/commands/expiry';
import type { LinkState } from '../../src/links/link';
import { redundancyOf } from '../../src/links/pair/redundancy';
import { namesIn } from '../../src/inventory/references';
import type { Cause, Listener } from '../../src/site/traffic';
import { withAgeLimit, type AgeLimit } from './age-limit';
import { readVariables } from './empty-variables';
import { roundOf, takeExpiry, type Msg } from './msgs';
import type { Check } from '../../host/node-checks';
import { fullName } from '../../host/node-names';
import { nodeProblems } from '../../host/node-problems';
import type { Lasting, Occupant, Seat, Tell } from '../../host/seat';
import { findServerNode, type Server, type ServerNode } from '../../host/server-node';
import { userNameOf } from '../../host/user-name';
import { TEXTS as COMMON, SUBJECTS } from '../../src/common/texts';
import { instanceOf } from './running-flow';
import { misspeltSettings } from './slips';
import { errorStatus, setStatus, STATUS_TEXTS, StatusLine, type Status } from './status';
import { NODE_SUBJECTS, TEXTS } from './texts';

const CATCH_UP_MS = 10_000;
const GUARDING_TYPES = ['gevi-alarm', 'gevi-area'];

const EMPTY_VARIABLE: Status = { fill: 'red', shape: 'dot', text: STATUS_TEXTS.variableEmpty() };

const ageSchema = z.object({ maxAge: amount(z.number(EXPECTED_SECONDS).min(0).optional(), 's') });

/** Returns the msg to pass on, if any. */
export type InputHandler = (msg: Msg, send: (msg: Msg) => void) => Msg | undefined | Promise<Msg | undefined>;

type CleanUp = () => void | Promise<void>;

/** What every node gets for one run: checked settings, its server, a status line and its input. */
export class NodeHost implements Occupant {
  readonly config: NodeDef & { server?: unknown; tls?: unknown };
  /** The subflow instances that the node is in, by name. */
  readonly instance: string | undefined;
  readonly status: StatusLine;
  /** For what a sender repeats with every msg. */
  readonly warnOnce = warnOnce((warning) => this.node.warn(inWords(warning)));
  isClosed = false;
  /** Pending while msgs have to wait, as for the saved state. */
  preparing: Promise<void> | undefined;
  /** Its msgs are all that it is for, so it waits while a deploy restarts the nodes that it is wired to. */
  onlyEmits = false;
  /** Whether that msg counts however late it comes, as a stop does. */
  neverExpires: ((msg: Msg) => boolean) | undefined;
  private handler: InputHandler | undefined;
  private readonly cleanUps: CleanUp[] = [];
  private readonly serverNodes = new Map<unknown, ServerNode | undefined>();
  /** The revision of each server's files when the node first asked for it. */
  private readonly revisions = new Map<Server, number>();
  private readonly seats = new Map<Server, Seat>();
  private refusedAsOld = 0;
  private readonly identity: Cause['node'];
  private readonly emptyVariables: Message | undefined;
  private server: Server | undefined;

  constructor(
    readonly RED: NodeAPI,
    readonly node: Node,
    filled: NodeDef,
  ) {
    const { config, warnings, problem } = readVariables(node, filled);
    [this.config, this.emptyVariables, this.instance] = [config, problem, instanceOf(node)];
    this.status = new StatusLine(RED, node, problem && EMPTY_VARIABLE);
    this.identity = { id: node.id, name: node.name };
    const variable = unsetVariableIn(config.name);
    if (variable !== undefined)
      this.warnOnce(COMMON.check({ subject: NODE_SUBJECTS.name(), problem: notSet(variable) }));
    for (const warning of misspeltSettings(config)) this.warnOnce(warning);
    for (const warning of warnings) this.warnOfSetting(warning);
  }

  /** Once the node has started. It goes on, since the rest of it may be what the flow needs. */
  reportEmptyVariables(): void {
    if (!this.emptyVariables) return;
    const error = new GeviError('BAD_SETTINGS', this.emptyVariables);
    this.status.show(EMPTY_VARIABLE);
    this.noteProblem(error);
    this.logMistake(error);
  }

  /** An unset variable is refused, except in the properties that the node checks `itself`. */
  settings<T extends object>(schema: z.ZodType<T>, itself: readonly string[] = []): T {
    const settings = validate(schema, this.config, 'BAD_SETTINGS', SUBJECTS.nodeSettings());
    for (const [name, value] of Object.entries(this.config))
      if (name in settings && name !== 'name' && !itself.includes(name))
        refuseUnsetVariable(value, NODE_SUBJECTS.setting({ name: setting(name) }));
    return settings;
  }

  /** Whether a server node that it has asked for has come, gone, been replaced or read its files again since. */
  get hasStaleServer(): boolean {
    return (
      [...this.serverNodes].some(([id, node]) => findServerNode(this.RED, id) !== node) ||
      [...this.revisions].some(([{ site }, revision]) => site.files.revision !== revision)
    );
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
    if (server && !this.revisions.has(server)) this.revisions.set(server, server.site.files.revision);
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
    const { link } = server.site;
    const showLink = (state: LinkState): void =>
      this.status.showLink(state, server.isOwing(this.node.id), redundancyOf(link), link.isUnproven);
    this.onClose(server.register(this.node, showStatus ?? showLink));
    this.seatAt(server);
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

  /** The node's limit, in seconds, on the age of an action that a gateway or the backlog has kept; 0 is none. */
  maxAge(usual = 0): number {
    return this.settings(ageSchema).maxAge ?? usual;
  }

  /** Until the node closes. What came since its last run comes first. */
  listen(server: Server, selector: Selector, listener: Listener, limit?: Partial<AgeLimit>): void {
    const { site, resumePoint } = server;
    const { maxAge = this.maxAge(), takesThePast = false } = limit ?? {};
    const seat = this.seatAt(server);
    const unlessTooOld = withAgeLimit(listener, { maxAge, takesThePast }, resumePoint, (reason) => {
      if (this.refusedAsOld++ === 0) this.node.warn(inWords(reason));
    });
    this.onClose(site.listen(selector, (heard) => seat.cursor === undefined && unlessTooOld(heard)));
    seat.listeners.push({ selector, listener: unlessTooOld });
    this.checkNames(
      namesIn(selector, site.traffic.dialect).map(
        ({ kind, name }) =>
          () =>
            site.inventory.numberOf(kind, name),
      ),
    );
  }

  /**
   * Work that goes on through a deploy while `key` stays equal, and ends when the node or its site is gone. It tells its
   * news to the `receiver` of the run that has it then. A node has one such work.
   */
  keep<Work extends Lasting, Receiver>(key: unknown, receiver: Receiver, create: (tell: Tell<Receiver>) => Work): Work {
    return this.seatAt(this.server ?? this.findServer()).keep(key, receiver, create);
  }

  /** What the node hears waits until the flows have started, and for `until`. */
  holdBack(until?: Promise<unknown>): void {
    if (this.isClosed) return;
    if (until) this.prepare(() => until);
    for (const [{ backlog }, seat] of this.seats) backlog.pause(seat);
  }

  /** Runs `work` once the node has heard all that came before now. No alarm or area timer overtakes that. */
  catchUp(server: Server, work: () => void): void {
    const release = server.control.timers.hold();
    // A backlog that overflows may drop its turn.
    const failSafe = setTimeout(release, CATCH_UP_MS).unref();
    const end = (): void => {
      clearTimeout(failSafe);
      release();
    };
    this.onClose(end);
    this.seatAt(server).inTurn(() => {
      end();
      if (!this.isClosed) work();
    });
  }

  onOverflow(count: number): void {
    this.report(new GeviError('EVENTS_MISSED', TEXTS.backlogFull({ limit: LIMITS.backlog, count })));
  }

  /** Logs each check that throws, and lets the node go on. */
  checkNames(checks: (() => unknown)[]): void {
    void (this.preparing ?? Promise.resolve()).then(() => {
      for (const check of this.isClosed ? [] : checks) {
        try {
          check();
        } catch (error) {
          this.status.showMistake(errorStatus(asGeviError(error)).text);
          this.noteProblem(asGeviError(error), check);
          this.node.error(this.placed(asGeviError(error)), {});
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

  /** Node-RED drops a msg for a node that it has yet to start, so one that is starting waits for the others. */
  send(msg: Msg): void {
    const { server } = this;
    const isStarting = server && !this.isClosed && this.seats.get(server)?.cursor !== undefined;
    if (isStarting) server.backlog.onceStarted(() => this.node.send(msg));
    else this.node.send(msg);
  }

  /** A failure that no input caused. It goes with a msg, so that a catch node gets it. */
  report(error: GeviError, msg: Msg = {}): void {
    this.status.show(errorStatus(error));
    this.node.error(error, msg);
  }

  /** For a node that runs, but will not do all that it was set up for. */
  reportMistake(status: Phrase, error: GeviError): void {
    this.status.showMistake(status);
    this.logMistake(error);
  }

  logMistake(error: GeviError): void {
    // Catch nodes may start after this one.
    setImmediate(() => this.isClosed || this.node.error(this.placed(error), {}));
  }

  /** Warns once, and names the subflow instance whose values may be the cause. */
  warnOfSetting(warning: Message): void {
    this.warnOnce(this.withInstance(warning));
  }

  /**
   * Tells operators of a mistake in an alarm or area node, until it closes or a gateway lists the name that `check` lacks.
   * Returns the function that ends that sooner.
   */
  noteProblem({ code, problem: text }: GeviError, check?: Check): () => void {
    const { id, name, type } = this.node;
    if (!GUARDING_TYPES.includes(type)) return () => undefined;
    const problem = { id, name: fullName(name, this.instance) || id, text };
    const end = nodeProblems.add({
      server: this.config.server,
      type,
      problem,
      ...(code === 'UNKNOWN_NAME' && { check }),
    });
    this.onClose(end);
    return end;
  }

  /** A node that cannot start says so once, and fails every msg with the same error. */
  failToStart(error: GeviError): void {
    const { isClosed: wasClosed } = this;
    void this.close();
    // The node's own close event ends this.
    if (!wasClosed) this.noteProblem(error);
    if (this.emptyVariables) this.warnOfSetting(this.emptyVariables);
    this.node.error(this.placed(error));
    setStatus(this.RED, this.node, errorStatus(error));
    this.handler = () => {
      throw error;
    };
  }

  async handle(msg: Msg, send: (msg: Msg) => void): Promise<void> {
    try {
      const late = expiryError(takeExpiry(msg));
      if (late && !this.neverExpires?.(msg)) throw late;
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

  /** The log names a node by its own name, which is the same in all instances. */
  private withInstance(message: Message): Message {
    return this.instance === undefined ? message : message.and(TEXTS.inInstance({ name: quoted(this.instance) }));
  }

  private placed(error: GeviError): GeviError {
    return this.instance === undefined ? error : new GeviError(error.code, this.withInstance(error.problem));
  }

  private seatAt(server: Server): Seat {
    return getOrCreate(this.seats, server, () => {
      this.onClose(() => server.backlog.leave(this.node.id));
      return server.backlog.join(this.node.id, this);
    });
  }

  private lookUp(id: unknown): ServerNode | undefined {
    const node = findServerNode(this.RED, id);
    this.serverNodes.set(id, node);
    return node;
  }
}
