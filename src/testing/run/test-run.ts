// One test: its steps, what happens meanwhile, and the verdict.
import type { ActionLine } from '../../actions/types';
import { GeviError, problemOf } from '../../common/errors';
import { inWords, verbatim, type Message } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import { excerpt, ITEMS_SHOWN, quoted, someOf } from '../../common/wording';
import type { Step } from '../plan/types';
import type { Failure, Happening, TestResult } from '../result';
import { Background } from './background';
import { realNow, Restless, type VirtualClock } from './clock';
import type { Check, Deed, Resolved, ResolvedTest } from './compile';
import { DeadEnds, isNegative } from './dead-ends';
import type { FlowNodes, RunningNode } from './flow-nodes';
import { canBePublished, published, received, subscribersOf } from './mqtt';
import { showMsg } from './msg-pattern';
import type { EmbeddedNodeRed, Msg } from './node-red';
import type { NodeWarnings } from './node-warnings';
import { Oversights } from './oversights';
import type { SimulatedServer } from './simulated-server';
import { FAILURES, MISTAKES, REMARKS } from './texts';
import { Timeline } from './timeline';
import { localTime, START_MS } from './times';
import { shownAction, Window } from './window';

const LONGEST_LOG_LINE = 500;
/** How far the flows run on after a test, to see whether it has ended too early. */
const AFTERMATH = { ms: 3_600_000, timers: 300 };
/** What follows a cause this closely is its effect, even if the plan has no `wait`. */
const AT_ONCE_MS = 1000;

/** What a test runs on. */
export interface Stage {
  clock: VirtualClock;
  nodes: FlowNodes;
  nodeRed?: EmbeddedNodeRed;
  warnings: NodeWarnings;
  atRow(row: number): void;
  /** Those with the most msgs since the clock last moved. */
  busiestNodes(): RunningNode[];
}

/** An inject node adds its other properties, as when its button is pressed. */
function pressed({ config }: RunningNode, msg: Msg): Msg {
  const own = (Array.isArray(config.props) ? config.props : [{ p: 'payload' }, { p: 'topic', vt: 'str' }]) as {
    p?: string;
  }[];
  const usual = { payload: { v: config.payload, vt: config.payloadType }, topic: { v: config.topic } } as Record<
    string,
    object
  >;
  const props = own.filter(({ p = '' }) => !(p in msg)).map((prop) => ({ ...usual[prop.p ?? ''], ...prop }));
  return Object.keys(msg).length === 0 ? {} : { ...msg, __user_inject_props__: props };
}

/** A node that subscribes to one topic gives its msgs that topic. */
function emitted({ config: { topic }, replaced }: RunningNode, msg: Msg): Msg {
  const hasTopic = replaced && typeof topic === 'string' && topic !== '' && !/[#+]|\$\{/.test(topic);
  return { payload: '', ...(hasTopic && { topic }), ...msg };
}

function placeOf(row: Resolved<Deed | Check>): string | undefined {
  const { where } = row.step;
  if ('server' in row) return where === '' ? row.server?.name : undefined;
  const topic = 'node' in row && row.node.replaced ? row.node.config.topic : undefined;
  return typeof topic === 'string' && topic !== '' && topic !== where ? `${where} (${topic})` : undefined;
}

export class TestRun {
  /** The real node in whose name a row is emitting a msg. */
  skipped: RunningNode | undefined;
  /** It had to be stopped. */
  isRestless = false;
  /** Its rows are done. What still happens is only looked at, and does not count as tested. */
  isOver = false;
  /** Those that were armed or disarmed, each after its server node's id. */
  readonly toldAreas = new Set<string>();
  private readonly background = new Background();
  private hasActed = false;
  private readonly remarks = new Map<string, Failure>();
  private readonly deadEnds: DeadEnds;
  private readonly oversights: Oversights;
  private readonly timeline = new Timeline();
  private readonly failures: Failure[] = [];
  private readonly done = new Set<Step>();
  /** Those whose msgs the timeline shows, besides stand-ins and debug nodes. */
  private readonly watched: Set<RunningNode>;
  private window: Window;
  private row: number;
  private lastSent: Happening | undefined;

  constructor(
    private readonly resolved: ResolvedTest,
    private readonly stage: Stage,
  ) {
    const { rounds, test } = resolved;
    this.watched = new Set(
      rounds.flatMap(({ checks }) => checks.flatMap((check) => (check.type === 'msg' ? check.node : []))),
    );
    this.deadEnds = new DeadEnds(
      stage.nodes,
      rounds.flatMap(({ checks }) => checks),
    );
    this.oversights = new Oversights(rounds.flatMap(({ checks }) => checks));
    this.oversights.begin(rounds[0]?.checks ?? []);
    this.window = new Window(rounds[0]?.checks ?? []);
    this.row = test.steps[0]?.row ?? 0;
  }

  async run(): Promise<TestResult> {
    const { test, begins, rounds } = this.resolved;
    const started = realNow();
    try {
      await this.runRounds();
    } catch (error) {
      if (!(error instanceof Restless)) throw error;
      this.isRestless = true;
      this.fail([...this.window.unexpected(), this.restless(error)]);
    }
    const simulatedMs = Math.max(0, Date.now() - begins);
    this.isOver = true;
    if (this.failures.length === 0) await this.lookAhead();
    const failedRows = new Set(this.failures.map(({ row }) => row));
    const outcomeOf = (step: Step): TestResult['outcome'] =>
      failedRows.has(step.row) ? 'failed' : this.done.has(step) ? 'passed' : 'not run';
    const rows = rounds.flatMap(({ deeds, checks }) => [...deeds, ...checks]);
    const places = new Map(rows.map((row) => [row.step, placeOf(row)]));
    return {
      name: test.name,
      outcome: this.failures.length > 0 ? 'failed' : 'passed',
      steps: test.steps.map((step) => ({ ...step, outcome: outcomeOf(step), place: places.get(step) })),
      failures: this.failures,
      remarks: [...this.remarks.values()],
      ...this.timeline.result(),
      began: localTime(begins),
      simulatedMs,
      realMs: Math.round(realNow() - started),
    };
  }

  sent(
    server: SimulatedServer,
    action: ActionLine,
    { refusal, mapping }: { refusal?: Message; mapping?: number },
  ): void {
    const happening = this.note(refusal ? 'refused' : 'sent', server.name, shownAction(action));
    if (mapping === undefined) this.lastSent = happening;
    else happening.mapping = mapping;
    this.window.addAction(server, action, happening);
    this.oversights.sent(server, action);
    this.background.sent(server, action, happening, this.isOver);
    if (mapping === undefined) for (const doubt of server.doubts) this.remark(doubt);
  }

  /** A site learns that its command was taken just after the server has. */
  lastWasSentBy({ ref }: RunningNode): void {
    if (this.lastSent) this.lastSent.node ??= ref;
    this.background.sentBy(ref);
  }

  /** Each is made once, at the first row that it holds for. */
  remark(problem: Message, nodes: Failure['nodes'] = [], row = this.row): void {
    const key = String(problem);
    if (!this.isOver && !this.remarks.has(key) && this.remarks.size < ITEMS_SHOWN)
      this.remarks.set(key, { row, problem, nodes });
  }

  got(node: RunningNode, given: Msg): void {
    const { type, pauseType } = node.config;
    this.background.got(node, this.isOver);
    if (type === 'delay' && pauseType === 'random')
      this.remark(REMARKS.randomDelay({ name: quoted(node.ref.name) }), [node.ref]);
    const msg = type === 'mqtt out' ? this.publish(node, given) : given;
    if (!msg) return;
    this.deadEnds.got(node);
    if (!this.watched.has(node) && !node.replaced && node.ref.type !== 'debug') return;
    this.oversights.got(node, msg);
    const happening = this.note('got', node.ref.name, showMsg(msg), { node: node.ref });
    if (this.watched.has(node)) this.window.addMsg(node, msg, happening);
  }

  /** A server node that `isCutOff` by the plan is bound to warn. */
  logged(
    kind: 'error' | 'warning',
    what: unknown,
    { node, server, isCutOff }: { node?: RunningNode; server?: SimulatedServer; isCutOff?: boolean },
  ): void {
    const given = problemOf(what);
    const text = excerpt(maskWithin(inWords(given)), LONGEST_LOG_LINE);
    const happening = this.note(kind, node?.ref.name ?? server?.name ?? '', text, node && { node: node.ref });
    if (kind === 'warning') {
      if (node && !isCutOff && !this.isOver) this.stage.warnings.add(node.ref, text, this.resolved.test.name);
      return;
    }
    const [code, problem] = what instanceof GeviError ? [what.code, given] : [undefined, verbatim(text)];
    this.window.addError({ happening, row: this.row, code, problem, nodeId: node?.id, server });
  }

  private async runRounds(): Promise<void> {
    const { rounds, begins, test } = this.resolved;
    const { clock, nodeRed } = this.stage;
    this.stage.atRow(this.row);
    await nodeRed?.start();
    await clock.pass(Math.max(0, begins - Date.now()));
    // What the start has sent is no answer to a first stimulus.
    const first = rounds[0]?.deeds.find(({ step }) => step !== test.steps[0] || step.kind !== 'at');
    if (first && first.type !== 'wait') {
      this.window.forget();
      this.deadEnds.forget();
      this.oversights.forget();
    }

    for (const [at, { deeds, checks }] of rounds.entries()) {
      if (at > 0) {
        this.window = new Window(checks);
        this.oversights.begin(checks);
      }
      for (const [index, deed] of deeds.entries()) {
        this.begin(deed);
        this.noteCause(deed, deeds[index - 1]);
        await this.carryOut(deed);
        this.done.add(deed.step);
      }
      for (const check of checks) {
        this.begin(check);
        this.done.add(check.step);
      }
      const failures = this.window.judge();
      const blind = this.deadEnds.judge(checks.filter(({ step }) => !failures.some(({ row }) => row === step.row)));
      this.fail([...failures, ...blind.failures, ...(checks.length === 0 ? this.window.unchecked(this.row) : [])]);
      const failed = new Set([...failures, ...blind.failures].map(({ row }) => row));
      const passed = checks.filter(({ step }) => !failed.has(step.row));
      const overseen = [...this.oversights.remarksOn(passed), ...this.window.metBeforeCause(passed)];
      for (const { problem, nodes, row } of [...blind.remarks, ...overseen, ...this.window.repeatedErrors()])
        this.remark(problem, nodes, row);
    }
  }

  /** Causes with no time between them count as one. */
  private noteCause({ type, step }: Resolved<Deed>, before: Deed | undefined): void {
    if (type === 'wait') return;
    if (!this.hasActed) {
      this.oversights.forgetEarlier();
      this.background.noteFirstCause();
    }
    this.hasActed = true;
    if ((type === 'hear' || type === 'inject') && before && 'ms' in before) this.window.noteCause(step.row);
  }

  /** Whether the last rows that forbid something would still hold if the test went on. */
  private async lookAhead(): Promise<void> {
    const { rounds } = this.resolved;
    const last = rounds.findLast(({ checks }) => checks.length > 0);
    const negative = last?.checks.filter(isNegative) ?? [];
    if (negative.length === 0) return;
    const [window, ended] = [(this.window = new Window(negative)), Date.now()];
    const hasWaited = rounds.at(-1)?.deeds.at(-1)?.type === 'wait';
    const isAtOnce = (): boolean => !hasWaited && Date.now() - ended <= AT_ONCE_MS;
    const catchAlls = negative.flatMap(({ type, step }) => (type === 'nothing else' ? step.row : []));
    const find = (): Failure | undefined => {
      const isBackground = this.background.explainsCommands() && !isAtOnce();
      const found = window.broken().find(({ row }) => !(isBackground && catchAlls.includes(row)));
      if (!found) window.forget();
      return found;
    };
    const broken = await this.stage.clock
      .search(find, AFTERMATH.ms, AFTERMATH.timers)
      .catch((error: unknown): Failure => {
        if (!(error instanceof Restless)) throw error;
        return this.restless(error);
      });
    const [ms, isTooEarly] = [Date.now() - ended, isAtOnce()];
    if (!broken || (this.background.isScheduled && !isTooEarly)) return;
    const problem = (isTooEarly ? FAILURES.tooEarly : REMARKS.later)({ seconds: ms / 1000 }).and(broken.problem);
    if (isTooEarly) this.fail([{ ...broken, problem }]);
    else this.remarks.set(problem.key, { ...broken, problem });
  }

  /** The broker hands it to the flows' own subscribers. */
  private publish(sender: RunningNode, given: Msg): Msg | undefined {
    // Such a msg controls the connection.
    if (given.action) return undefined;
    const msg = published(sender, given);
    const { topic, payload } = msg;
    if (!canBePublished(msg)) {
      const problem = MISTAKES.badTopic({ topic: quoted(typeof topic === 'string' ? topic : '') });
      this.logged('error', new GeviError('BAD_INPUT', problem), { node: sender });
      return undefined;
    }
    for (const node of subscribersOf(sender, msg, this.stage.nodes))
      try {
        const [live, copy] = [this.stage.nodeRed?.node(node.id), received(node, { topic, payload })];
        setImmediate(() => live?.send([copy]));
      } catch (error) {
        this.logged('error', error, { node });
      }
    return msg;
  }

  private async carryOut(deed: Deed): Promise<void> {
    const { clock, nodeRed } = this.stage;
    switch (deed.type) {
      case 'wait':
        return clock.pass(deed.ms);
      case 'restart': {
        const end = Date.now() + deed.ms + START_MS;
        await nodeRed?.stop();
        clock.dropTimers();
        await clock.pass(Math.max(0, end - START_MS - Date.now()));
        await nodeRed?.start();
        return clock.pass(Math.max(0, end - Date.now()));
      }
      case 'hear':
        for (const doubt of deed.server.doubts) this.remark(doubt);
        if (!deed.server.isReachable) this.remark(REMARKS.unheard({ name: quoted(deed.server.name) }));
        deed.server.hear(deed.action);
        break;
      case 'link':
        deed.server.setReachable(deed.isUp);
        break;
      case 'inject':
        this.inject(deed);
    }
    return clock.pass(0);
  }

  private inject({ node, output, msg }: Extract<Deed, { type: 'inject' }>): void {
    const live = this.stage.nodeRed?.node(node.id);
    this.deadEnds.answered(node);
    if (!live)
      this.fail([{ row: this.row, problem: FAILURES.notRunning({ name: quoted(node.ref.name) }), nodes: [node.ref] }]);
    else if (node.ref.type === 'inject') live.receive(pressed(node, msg));
    else {
      this.skipped = node.replaced ? undefined : node;
      live.send([...Array<null>(output).fill(null), emitted(node, msg)]);
      this.skipped = undefined;
    }
  }

  private begin({ step: { row, kind, where, what }, remark }: Resolved<Deed | Check>): void {
    this.row = row;
    if (remark) this.remark(remark);
    this.stage.atRow(row);
    this.note('step', where, excerpt(what, 300), { step: { row, kind } });
  }

  private note(kind: Happening['kind'], where: string, text: string, more?: Partial<Happening>): Happening {
    const happening = { ms: Date.now() - this.resolved.begins, kind, where, text, ...more };
    if (!this.isOver) this.timeline.add(happening);
    return happening;
  }

  private fail(failures: Failure[]): void {
    if (failures.length > 0) this.timeline.noteFailure();
    for (const failure of failures) this.failures.push(failure);
  }

  private restless({ timers }: Restless): Failure {
    const nodes = this.stage.busiestNodes().map(({ ref }) => ref);
    const busiest =
      nodes.length > 0 ? FAILURES.busiest({ names: someOf(nodes.map(({ name }) => quoted(name))) }) : undefined;
    const problem = timers === undefined ? FAILURES.restless() : FAILURES.tooManyTimers({ limit: timers });
    return { row: this.row, problem: problem.and(busiest), nodes };
  }
}
