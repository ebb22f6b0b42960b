// Sees all that the flows and servers do, and hands it to the test that is running.
import type { ActionLine } from '../../actions/types';
import { problemOf, type GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { quoted } from '../../common/wording';
import { nodeOf } from '../../control/alarms/state';
import type { Control } from '../../control/control';
import type { Site } from '../../site/site';
import type { FlowNodes, RunningNode } from './flow-nodes';
import type { Msg } from './node-red';
import { wrap } from './patching';
import type { Reached } from './request';
import type { SimulatedServer } from './simulated-server';
import type { TestRun } from './test-run';
import { REMARKS } from './texts';
import { Whereabouts } from './whereabouts';

/** In one simulated moment. */
const MOST_MSGS = 200_000;
const BUSIEST_SHOWN = 5;

export class Monitor {
  test: TestRun | undefined;
  /** While set, no node gets a msg, which ends any loop. */
  isHalted = false;
  /** By node, from the start before the tests. */
  readonly firstErrors = new Map<string, Message>();
  readonly whereabouts: Whereabouts;
  private nodes: FlowNodes | undefined;
  /** The nodes that count as reached or not, each with its place in the report. */
  private indexes = new Map<RunningNode, number>();
  private reached = { nodes: new Set<number>(), mappings: new Set<number>() };
  /** By node, since the clock last moved. */
  private readonly msgCounts = new Map<RunningNode, number>();
  private msgs = 0;
  private readonly servers: SimulatedServer[] = [];

  constructor(scratch: string) {
    this.whereabouts = new Whereabouts(scratch);
  }

  get isFlooded(): boolean {
    return this.msgs > MOST_MSGS && !this.isHalted;
  }

  /** Gives the nodes that a test could reach. */
  follow(nodes: FlowNodes): RunningNode[] {
    this.nodes = nodes;
    const counted = nodes.all.filter(
      ({ isDisabled, isConfig, isInstance, ref }) => !isDisabled && !isConfig && !isInstance && ref.type !== 'junction',
    );
    this.indexes = new Map(counted.map((node, index) => [node, index]));
    return counted;
  }

  followServer(server: SimulatedServer): void {
    this.servers.push(server);
    server.on('received', (action, refusal) => this.test?.sent(server, action, { refusal }));
  }

  /** A node with its own trigger acts without any msg. */
  followSite({ traffic }: Site): void {
    traffic.on('queued', ({ cause }) => this.reach(cause.node?.id));
    traffic.on('taken', ({ cause }) => {
      const node = this.nodeOf(cause.node?.id);
      if (node) this.test?.lastWasSentBy(node);
    });
  }

  /** An area that was never told is armed, whatever its schedule says of this time of day. */
  followAreas(control: Control, serverId: string): void {
    const { areas } = control;
    const keyOf = (name: string): string => `${serverId} ${areas.summary(name)?.name ?? name}`;
    // Arming an armed area makes no transition.
    wrap(areas, 'apply', ([name, event], proceed) => {
      if (event === 'arm' || event === 'disarm') this.test?.toldAreas.add(keyOf(String(name)));
      return proceed();
    });
    control.on('transition', (change) => {
      if (change.kind !== 'alarm' || change.change !== 'started') return;
      const area = areas.summary(change.area ?? '');
      if (!area?.isDefined || this.test?.toldAreas.has(keyOf(area.name))) return;
      const node = this.nodeOf(nodeOf(change.id));
      this.test?.remark(REMARKS.areaUntold({ name: quoted(area.name) }), node && [node.ref]);
    });
  }

  /** What has been reached since the last call. */
  takeReached(): Reached {
    const { nodes, mappings } = this.reached;
    this.reached = { nodes: new Set(), mappings: new Set() };
    return { nodes: [...nodes], mappings: [...mappings] };
  }

  clockMoved(): void {
    this.msgs = 0;
    if (this.msgCounts.size > 0) this.msgCounts.clear();
  }

  busiestNodes(): RunningNode[] {
    const ranked = [...this.msgCounts].sort((a, b) => b[1] - a[1]).slice(0, BUSIEST_SHOWN);
    const most = ranked[0]?.[1] ?? 0;
    return ranked.flatMap(([node, count]) => (count * 10 >= most ? node : []));
  }

  receiving(id: string, msg: Msg): boolean {
    if (this.isHalted || ++this.msgs > MOST_MSGS) return false;
    const node = this.nodeOf(id);
    if (!node) return true;
    this.msgCounts.set(node, (this.msgCounts.get(node) ?? 0) + 1);
    this.whereabouts.atNode(this.indexes.get(node) ?? -1);
    this.reach(id);
    this.test?.got(node, msg);
    return true;
  }

  reach(id: string | undefined): void {
    const node = this.nodeOf(id);
    const index = node && this.indexes.get(node);
    if (this.test?.isOver === false && index !== undefined && !node?.hidesLogic && node !== this.test.skipped)
      this.reached.nodes.add(index);
  }

  logged(kind: 'error' | 'warning', id: string | undefined, what: unknown): void {
    const isCutOff = this.servers.some(({ nodeIds, isReachable }) => !isReachable && nodeIds.includes(id ?? ''));
    this.test?.logged(kind, what, { node: this.nodeOf(id), isCutOff });
    if (!this.nodes && kind === 'error' && id !== undefined) this.firstErrors.set(id, problemOf(what));
  }

  fired(index: number): void {
    if (this.test?.isOver === false) this.reached.mappings.add(index);
  }

  remark(problem: Message): void {
    this.test?.remark(problem);
  }

  sent(server: SimulatedServer, action: ActionLine, mapping: number): void {
    this.test?.sent(server, action, { mapping });
  }

  failed(server: SimulatedServer, error: GeviError): void {
    this.test?.logged('error', error, { server });
  }

  private nodeOf(id: string | undefined): RunningNode | undefined {
    return id === undefined ? undefined : this.nodes?.byId.get(id);
  }
}
