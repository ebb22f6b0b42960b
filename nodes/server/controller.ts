import type { Node } from 'node-red';
import type { Product } from '../../src/actions/types';
import { Control } from '../../src/control/control';
import type { LinkState } from '../../src/links/link';
import { heldMonitorsSchema } from '../../src/control/alarms/monitor-arbiter';
import { owedStopsSchema, type OwedStops } from '../../src/control/ptz/ptz';
import type { Site } from '../../src/site/site';
import { ContextSlot } from '../common/context-slot';
import { serverDirectory } from '../common/server-directory';
import type { Server, ServerNode } from '../common/server-node';
import { LINK_STATUS } from '../common/status';
import { LinkLog } from './link-log';

/** Long enough for a partial deploy to replace the link's only user. */
const LINGER_MS = 5000;

/** Shares one link among the nodes of a server: open while anyone uses it. */
export class ServerController implements Server {
  readonly name: string;
  readonly product: Product;
  readonly control: Control;
  private readonly watchers = new Set<(state: LinkState) => void>();
  private shownState: LinkState = 'closed';
  private linger: NodeJS.Timeout | undefined;
  private closed = false;
  private readonly owedStops: ContextSlot<OwedStops>;

  constructor(
    private readonly node: ServerNode,
    readonly site: Site,
  ) {
    this.name = node.name?.trim() || node.id;
    this.product = site.traffic.dialect.product;
    this.control = new Control(site);
    const log = new LinkLog(node, site.link);
    site.link.on('skipped', (description) => log.skipped(description));
    site.link.on('state', (state) => {
      log.stateChanged();
      this.showState(state);
    });
    site.traffic.on('fault', (error) => node.error(error, {}));
    site.simulator?.on('forward', (alias, { text }) => {
      const recorder = serverDirectory.named(alias)?.site.simulator;
      if (recorder && recorder.product !== 'gevisoft') recorder.raise(text);
    });
    for (const problem of site.inventoryProblems) {
      if (typeof problem === 'string') node.warn(problem);
      else node.error(problem);
    }
    this.owedStops = new ContextSlot(node, 'stops', owedStopsSchema);
    this.resume();
    serverDirectory.add(this);
  }

  register(user: Node, onState: (state: LinkState) => void): () => void {
    clearTimeout(this.linger);
    this.node.users[user.id] = user;
    this.site.open();
    this.watchers.add(onState);
    onState(this.site.link.state);
    return () => {
      this.watchers.delete(onState);
      Reflect.deleteProperty(this.node.users, user.id);
      if (this.watchers.size === 0 && !this.closed)
        this.linger = setTimeout(() => void this.control.close(), LINGER_MS);
    };
  }

  async close(): Promise<void> {
    this.closed = true;
    serverDirectory.remove(this);
    clearTimeout(this.linger);
    const owed = await this.control.close();
    this.owedStops.save(owed.length > 0 ? owed : undefined);
  }

  /** Takes up what the node before the last deploy or restart left unfinished. */
  private resume(): void {
    const { ptz, arbiter } = this.control;
    const monitors = new ContextSlot(this.node, 'monitors', heldMonitorsSchema);
    monitors.load((held = []) => arbiter.takeOver(held));
    arbiter.onChange = (held) => monitors.save(held.length > 0 ? held : undefined);
    this.owedStops.load((owed) => {
      if (!owed) return;
      ptz.takeOver(owed);
      this.owedStops.save(undefined);
    });
  }

  private showState(state: LinkState): void {
    if (state === this.shownState || this.closed) return;
    this.shownState = state;
    this.node.status({ ...LINK_STATUS[state] });
    for (const watcher of this.watchers) watcher(state);
  }
}
