import type { Node, NodeAPI } from 'node-red';
import type { Product } from '../../src/actions/types';
import { asGeviError, GeviError } from '../../src/common/errors';
import type { Control } from '../../src/control/control';
import type { OwedCommand } from '../../src/control/state/orders';
import type { ServerRecord } from '../../src/control/state/record';
import type { LinkState } from '../../src/links/link';
import { LinkLog } from '../../src/links/link-log';
import type { Site } from '../../src/site/site';
import { Video } from '../../src/video/video';
import { videoSettingsFor } from '../../host/secrets';
import { serverDirectory } from '../../host/server-directory';
import { credentialsOf, type Server, type ServerNode } from '../../host/server-node';
import { linkStatus, setStatus } from '../common/status';
import { representativesOf } from './audience';
import { announceEnded } from '../../host/ended-alarms';
import type { FormerServers, Reach, RunningServer } from '../../host/former-servers';
import { flowFileOf, KeptControl, openRecord, recordName, type Owner } from '../../host/kept-control';
import type { SiteMemory } from '../../host/site-memory';
import { inWords } from '../../src/common/messages';
import { TEXTS } from './texts';

/** Long enough for a partial deploy to replace the link's only user. */
const LINGER_MS = 5000;
const OWED_STATUS_MS = 100;

interface User {
  node: Node;
  onChange(state: LinkState): void;
}

/** Shares one link among the nodes of a server: open while anyone uses it, or anything is owed. */
export class ServerController implements Server, RunningServer {
  readonly id: string;
  readonly name: string;
  readonly product: Product;
  readonly site: Site;
  readonly control: Control;
  loading: Promise<void> | undefined;
  private readonly kept: KeptControl;
  readonly reach: Reach;
  private readonly recordLoaded: Promise<void>;
  private endLoading = (): void => undefined;
  private readonly users = new Set<User>();
  private representatives: Record<string, Node> | undefined;
  private shownState: LinkState = 'closed';
  private nodesOwing = new Set<string | null>();
  private owedTimer: NodeJS.Timeout | undefined;
  private linger: NodeJS.Timeout | undefined;
  private video: Video | undefined;
  private deploys = 0;
  private closed = false;

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: ServerNode,
    { createSite, link }: { createSite: () => Site; link: Owner['link'] },
    private readonly formerServers: FormerServers,
    private readonly memory: SiteMemory,
  ) {
    const site = (this.site = createSite());
    this.id = node.id;
    this.name = node.name?.trim() || node.id;
    this.product = site.traffic.dialect.product;
    const { address } = site.link;
    this.reach = { recordName: recordName(node.id, address), node, address, createSite };
    memory.takeUp(this.reach.recordName, site);
    const owner = { node: node.id, flowFile: flowFileOf(RED), link };
    this.kept = new KeptControl(site, openRecord(RED, this.reach.recordName, node, node), owner);
    this.control = this.kept.control;
    this.report();
    this.recordLoaded = formerServers.idle
      .then(() => this.kept.load(node))
      .catch((error: unknown) => node.error(asGeviError(error)));
    this.loading = new Promise((resolve) => {
      this.endLoading = () => {
        this.loading = undefined;
        resolve();
      };
    });
    serverDirectory.add(this);
  }

  get audience(): Record<string, Node> {
    return (this.representatives ??= representativesOf(this.RED, new Set([...this.users].map(({ node }) => node))));
  }

  getVideo(): Video {
    const { RED, node, site } = this;
    return (this.video ??= new Video(site, videoSettingsFor(RED, node.config, credentialsOf(node))));
  }

  register(node: Node, onChange: (state: LinkState) => void): () => void {
    const user = { node, onChange };
    this.users.add(user);
    this.representatives = undefined;
    this.keepLink();
    onChange(this.shownState === 'closed' ? 'connecting' : this.shownState);
    return () => {
      this.users.delete(user);
      this.representatives = undefined;
      this.keepLink();
    };
  }

  owed(): OwedCommand[] {
    return [...this.formerServers.owedBy(this.node.id), ...this.control.reconciler.owed()];
  }

  isOwing(nodeId: string): boolean {
    return this.nodesOwing.has(nodeId);
  }

  saved(): Promise<void> {
    return this.kept.saved();
  }

  async absorb(record: ServerRecord): Promise<void> {
    await this.recordLoaded;
    if (this.closed) throw new GeviError('LINK_DOWN', TEXTS.stoppedAgain());
    this.control.absorb(record);
    await this.saved();
  }

  /** Only now is it known which nodes are gone: on close, Node-RED does not tell those in a subflow. */
  async onFlowsStarted(): Promise<void> {
    this.representatives = undefined;
    const deploy = ++this.deploys;
    await Promise.all([this.recordLoaded, this.formerServers.idle]);
    if (this.closed || deploy !== this.deploys) return;
    announceEnded(this.RED, this.control.endOrphans(), this.node);
    this.endLoading();
    this.keepLink();
  }

  /** Nodes that close from now on may well come back. */
  onFlowsStopping(): void {
    this.deploys++;
  }

  async close(): Promise<void> {
    this.closed = true;
    serverDirectory.remove(this);
    this.formerServers.noteClosed(this.reach);
    clearTimeout(this.linger);
    clearTimeout(this.owedTimer);
    this.endLoading();
    await Promise.all([this.recordLoaded, this.video?.close()]);
    await this.kept.close();
    this.memory.leave(this.reach.recordName, this.site);
  }

  private report(): void {
    const { node, site } = this;
    const log = new LinkLog(node, site.link);
    site.link.on('skipped', (description) => log.skipped(description));
    site.link.on('state', (state) => {
      log.stateChanged();
      if (state !== this.shownState) this.showState(state);
    });
    this.control.reconciler.on('changed', () => this.showOwedSoon());
    site.traffic.on('fault', (error) => node.error(error, {}));
    site.traffic.on('warning', (warning) => node.warn(inWords(warning)));
    site.simulator?.on('forward', (alias, { text }) => {
      try {
        const recorder = serverDirectory.named(alias)?.site.simulator;
        if (recorder && recorder.product !== 'gevisoft') recorder.raise(text);
      } catch (error) {
        node.error(asGeviError(error), {});
      }
    });
    for (const problem of [...site.catalogWarnings, ...site.inventoryProblems]) {
      if (problem instanceof GeviError) node.error(problem);
      else node.warn(inWords(problem));
    }
  }

  private keepLink(): void {
    // Not before it is known which alarms are gone, or their missed starts would be caught up.
    if (this.loading || this.closed) return;
    const isNeeded = (): boolean => this.users.size > 0 || !this.control.reconciler.isSettled;
    clearTimeout(this.linger);
    if (isNeeded()) this.site.open();
    if (this.users.size === 0 && this.site.link.state !== 'closed')
      this.linger = setTimeout(() => (isNeeded() ? this.keepLink() : void this.site.close()), LINGER_MS);
  }

  private showState(state: LinkState): void {
    if (this.closed) return;
    this.shownState = state;
    setStatus(this.RED, this.node, linkStatus(state, this.nodesOwing.size > 0));
    for (const user of this.users) user.onChange(state);
    this.showOwedSoon();
  }

  /** Not at once, so that what goes out in a moment never shows as owed. */
  showOwedSoon(): void {
    if (this.closed || this.owedTimer) return;
    this.owedTimer = setTimeout(() => {
      const before = this.nodesOwing;
      this.owedTimer = undefined;
      this.nodesOwing = new Set(this.owed().map(({ node }) => node));
      const isOwing = this.nodesOwing.size > 0;
      if (isOwing !== before.size > 0) setStatus(this.RED, this.node, linkStatus(this.shownState, isOwing));
      for (const user of this.users)
        if (this.isOwing(user.node.id) !== before.has(user.node.id)) user.onChange(this.shownState);
    }, OWED_STATUS_MS);
  }
}
