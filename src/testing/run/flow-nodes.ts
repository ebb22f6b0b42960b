// The nodes as they run, one for each instance of a subflow, and how a plan names them.
import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { didYouMean } from '../../common/nearest';
import { quoted, someOf } from '../../common/wording';
import { nameKey } from '../../inventory/directory';
import type { NodeRef } from '../result';
import type { LiveNode } from './node-red';
import type { FlowNode, Rewritten } from './rewrite';
import { MISTAKES, TEXTS } from './texts';

const DEEPEST_SUBFLOW = 32;
/** They get msgs without a wire. */
const WIRELESS_TYPES = ['link in', 'catch', 'status', 'complete', 'inject'];
const NO_NODES = ['tab', 'group', 'subflow', 'comment', 'global-config'];

export interface RunningNode {
  /** At run time. */
  id: string;
  ref: NodeRef;
  /** As the user's flows have it. */
  config: FlowNode;
  /** Why a stand-in runs in its place. */
  replaced?: Message;
  /** It is a stand-in, and the real node might act on the flows when it gets a msg. */
  hidesLogic: boolean;
  isDisabled: boolean;
  isConfig: boolean;
  isInstance: boolean;
  canReceive: boolean;
  /** For each output, whether a wire leaves it. */
  wired: boolean[];
  /** The ids of the nodes that its wires and links lead to. */
  next: string[];
}

interface Scope {
  /** Of the tab or the subflow. */
  flow: string;
  tab?: string;
  instance?: RunningNode;
  depth: number;
  isDisabled: boolean;
}

interface Port {
  wires?: { id?: string; port?: number }[];
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');
const wiresOf = (ports: unknown): NonNullable<Port['wires']> =>
  ([ports ?? []].flat() as Port[]).flatMap(({ wires = [] }) => wires);

export class FlowNodes {
  readonly all: RunningNode[] = [];
  readonly byId = new Map<string, RunningNode>();
  private readonly byName = new Map<string, Set<RunningNode>>();
  private readonly members = new Map<string, FlowNode[]>();
  private readonly subflows = new Map<string, FlowNode>();

  /** `liveOf` gives a running node, in whose name and topic Node-RED has replaced variables. */
  constructor(
    private readonly flows: Rewritten,
    private readonly liveOf: (id: string) => LiveNode | undefined = () => undefined,
  ) {
    for (const node of flows.nodes) {
      if (node.type === 'subflow') this.subflows.set(`subflow:${node.id}`, node);
      if (!NO_NODES.includes(node.type)) getOrCreate(this.members, node.z ?? '', () => []).push(node);
    }
    this.addMembers({ flow: '', depth: 0, isDisabled: false });
    for (const { id, type, label, disabled } of flows.nodes)
      if (type === 'tab') this.addMembers({ flow: id, tab: textOf(label), depth: 0, isDisabled: disabled === true });
  }

  get names(): string[] {
    return this.all.flatMap(({ ref, isConfig }) => (isConfig ? [] : ref.name));
  }

  has(name: string): boolean {
    return this.byName.has(nameKey(name));
  }

  /** `others` are further names that could have been meant. */
  find(name: string, others: readonly string[] = []): RunningNode {
    const named = [...(this.byName.get(nameKey(name)) ?? [])];
    const [first, ...rivals] = named.filter(({ isDisabled }) => !isDisabled);
    if (first && rivals.length === 0) return first;
    if (first) {
      const ids = someOf(
        [first, ...rivals].map(({ id, ref }) => `${id} (${[ref.type, ref.tab].filter(Boolean).join(', ')})`),
      );
      throw new GeviError('AMBIGUOUS_NAME', MISTAKES.twoNodes({ name: quoted(name), ids }));
    }
    if (named.length > 0) throw new GeviError('UNKNOWN_NAME', MISTAKES.disabledNode({ name: quoted(name) }));
    const unknown = others.length > 0 ? MISTAKES.unknownPlace : MISTAKES.unknownNode;
    throw new GeviError(
      'UNKNOWN_NAME',
      unknown({ name: quoted(name) }).and(didYouMean(name, [...others, ...this.names])),
    );
  }

  /** All that a msg from this node might get to. */
  behind(start: RunningNode): Set<RunningNode> {
    const found = new Set<RunningNode>();
    const queue = [start];
    for (const node of queue)
      for (const each of this.after(node)) {
        if (each.isDisabled || found.has(each)) continue;
        found.add(each);
        queue.push(each);
      }
    return found;
  }

  private after({ config: { type, mode, linkType }, next }: RunningNode): RunningNode[] {
    const ofType = (wanted: string): RunningNode[] => this.all.filter(({ ref }) => ref.type === wanted);
    return [
      ...next.flatMap((id) => this.byId.get(id) ?? []),
      ...(type === 'link out' && mode === 'return' ? ofType('link call') : []),
      ...(type === 'link call' && linkType === 'dynamic' ? ofType('link in') : []),
      ...(type === 'mqtt out' ? ofType('mqtt in') : []),
    ];
  }

  private addMembers(scope: Scope): void {
    if (scope.depth > DEEPEST_SUBFLOW) throw new GeviError('BAD_FILE', TEXTS.subflowInItself());
    const members = this.members.get(scope.flow) ?? [];
    const template = this.subflows.get(`subflow:${scope.flow}`);
    const senders = members.filter(({ d }) => d !== true);
    const targets = new Set([
      ...senders.flatMap(({ wires = [] }) => wires.flat()),
      ...wiresOf(template?.in).map(({ id }) => id),
    ]);
    const exits = new Set(
      [...wiresOf(template?.out), ...wiresOf(template?.status)].map(({ id, port = 0 }) => `${id} ${port}`),
    );
    const { instance } = scope;
    const inScope = (id = ''): string => (instance ? `${instance.id}-${id}` : id);
    const afterInstance = [...(instance?.next ?? [])];
    instance?.next.push(...wiresOf(template?.in).map(({ id }) => inScope(id)));
    for (const member of members) {
      const wired = (member.wires ?? []).map((wires, port) => wires.length > 0 || exits.has(`${member.id} ${port}`));
      const node = this.add(member, scope, targets.has(member.id) || WIRELESS_TYPES.includes(member.type), wired);
      const links = member.type === 'link in' ? [] : [member.links].flat().map(textOf);
      const isExit = wired.some((_, port) => exits.has(`${member.id} ${port}`));
      node.next.push(
        ...[...(member.wires ?? []).flat(), ...links].map(inScope),
        ...links,
        ...(isExit ? afterInstance : []),
      );
      const flow = this.subflows.get(member.type)?.id;
      if (flow)
        this.addMembers({ ...scope, flow, instance: node, depth: scope.depth + 1, isDisabled: node.isDisabled });
    }
  }

  private add(
    member: FlowNode,
    { instance, tab, isDisabled }: Scope,
    canReceive: boolean,
    wired: boolean[],
  ): RunningNode {
    const id = instance ? `${instance.id}-${member.id}` : member.id;
    const { original, reason: replaced } = this.flows.replaced.get(member.id) ?? {};
    const live = this.liveOf(id);
    const config: FlowNode = original ? { ...original, topic: live?.topic ?? original.topic } : member;
    const template = this.subflows.get(member.type);
    // What the editor shows on a node that has no name.
    const shown = [live?.name, config.name, template?.name, config.label, replaced && config.topic].map(textOf);
    const own = shown.find(Boolean) ?? member.id;
    const name = instance ? `${instance.ref.name}/${own}` : own;
    const node: RunningNode = {
      id,
      ref: { id: instance?.ref.id ?? id, name, type: config.type, ...(tab && { tab }) },
      config,
      replaced,
      hidesLogic: replaced !== undefined && canReceive && (config.type === 'function' || wired.includes(true)),
      isDisabled: isDisabled || member.d === true,
      isConfig: !member.wires && !('x' in member),
      isInstance: template !== undefined,
      canReceive,
      wired,
      next: [],
    };
    this.all.push(node);
    this.byId.set(id, node);
    for (const each of node.isConfig ? [] : [id, own, name, ...(tab ? [`${tab}/${name}`] : [])])
      getOrCreate(this.byName, nameKey(each), () => new Set()).add(node);
    return node;
  }
}
