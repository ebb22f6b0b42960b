import { isDeepStrictEqual } from 'node:util';
import type { Node, NodeAPI } from 'node-red';
import type { OwedCommand } from '../src/control/state/orders';
import type { LinkState } from '../src/links/link';
import type { Redundancy } from '../src/links/pair/redundancy';
import { representativesOf } from './audience';

const OWED_STATUS_MS = 100;

interface User {
  node: Node;
  onChange(state: LinkState): void;
}

/** The nodes that use a site, and what their status lines are told of its link and of what it owes. */
export class SiteUsers {
  private readonly users = new Set<User>();
  private representatives: Record<string, Node> | undefined;
  private state: LinkState = 'closed';
  private pair: Redundancy | undefined;
  private nodesOwing = new Set<string | null>();
  private owedTimer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly RED: NodeAPI,
    private readonly owed: () => OwedCommand[],
    private readonly showOnServerNode: (state: LinkState, isOwing: boolean) => void,
  ) {}

  get size(): number {
    return this.users.size;
  }

  get audience(): Record<string, Node> {
    return (this.representatives ??= representativesOf(this.RED, new Set([...this.users].map(({ node }) => node))));
  }

  /** Returns the function that removes it. */
  add(node: Node, onChange: User['onChange']): () => void {
    const user = { node, onChange };
    this.users.add(user);
    this.representatives = undefined;
    onChange(this.state === 'closed' ? 'connecting' : this.state);
    return () => {
      this.users.delete(user);
      this.representatives = undefined;
    };
  }

  isOwing(nodeId: string): boolean {
    return this.nodesOwing.has(nodeId);
  }

  /** Catch nodes may have changed, and a new server node has shown nothing yet. */
  onFlowsStarted(): void {
    this.representatives = undefined;
    if (this.state !== 'closed') this.showOnServerNode(this.state, this.nodesOwing.size > 0);
  }

  showState(state: LinkState): void {
    if (this.isClosed || state === this.state) return;
    this.state = state;
    this.show();
  }

  showPair(pair: Redundancy | undefined): void {
    if (this.isClosed || isDeepStrictEqual(pair, this.pair)) return;
    this.pair = pair;
    if (this.state === 'connected') this.show();
  }

  showProven(): void {
    if (!this.isClosed && this.state === 'connected') this.show();
  }

  private show(): void {
    this.showOnServerNode(this.state, this.nodesOwing.size > 0);
    for (const user of this.users) user.onChange(this.state);
    this.showOwedSoon();
  }

  /** Not at once, so that what goes out in a moment never shows as owed. */
  showOwedSoon(): void {
    if (this.isClosed || this.owedTimer) return;
    this.owedTimer = setTimeout(() => {
      const before = this.nodesOwing;
      this.owedTimer = undefined;
      this.nodesOwing = new Set(this.owed().map(({ node }) => node));
      const isOwing = this.nodesOwing.size > 0;
      if (isOwing !== before.size > 0) this.showOnServerNode(this.state, isOwing);
      for (const user of this.users)
        if (this.isOwing(user.node.id) !== before.has(user.node.id)) user.onChange(this.state);
    }, OWED_STATUS_MS);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.owedTimer);
  }
}
