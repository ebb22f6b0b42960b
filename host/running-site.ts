import { isDeepStrictEqual } from 'node:util';
import type { Node, NodeAPI } from 'node-red';
import type { Product } from '../src/actions/types';
import { asGeviError, GeviError } from '../src/common/errors';
import { inWords } from '../src/common/messages';
import type { Control } from '../src/control/control';
import { Journal } from '../src/control/journal/journal';
import type { OwedCommand } from '../src/control/state/orders';
import type { ServerRecord } from '../src/control/state/record';
import type { LinkState } from '../src/links/link';
import { redundancyOf, type Redundancy } from '../src/links/pair/redundancy';
import type { Site } from '../src/site/site';
import { Video } from '../src/video/video';
import { Backlog } from './backlog';
import { announceEnded } from './ended-alarms';
import { journalFolders } from './state-place';
import type { FormerServers, Reach, RunningServer } from './former-servers';
import { flowFileOf, KeptControl, openRecord, recordName, type Owner } from './kept-control';
import type { StopReason } from './on-deploys';
import { ResumePoint } from './resume-point';
import { videoSettingsFor } from './secrets';
import { CameraRecorders } from './camera-recorders';
import { serverDirectory } from './server-directory';
import { credentialsOf, type Server, type ServerNode } from './server-node';
import { SiteLog } from './site-log';
import { SiteUsers } from './site-users';
import { TEXTS } from './texts';

/** How long the link stays open after its last user has gone. */
const LINGER_MS = 5000;

/** A server node as it has been deployed. */
export interface Claim {
  node: ServerNode;
  /** Its properties, with the paths of its uploads. */
  config: object;
  /** Equal where one link serves both claims. */
  linkKey: object;
  createSite: () => Site;
  /** For its record. */
  link: Owner['link'];
  showStatus(state: LinkState, isOwing: boolean, pair: Redundancy | undefined): void;
}

/** A site, for as long as its server node keeps its id and link settings. Its link is open while it is used or owes. */
export class RunningSite implements Server, RunningServer {
  readonly id: string;
  readonly product: Product;
  readonly control: Control;
  readonly journal: Journal;
  readonly backlog: Backlog;
  readonly resumePoint: ResumePoint;
  readonly users: SiteUsers;
  readonly log: SiteLog;
  readonly recorders: CameraRecorders;
  loading: Promise<void> | undefined;
  /** Whether its server node is running. */
  isClaimed = true;
  private readonly kept: KeptControl;
  private readonly owner: Owner;
  private readonly recordName: string;
  /** Under which it was saved if its standby was the primary. */
  readonly swappedName: string | undefined;
  readonly recordLoaded: Promise<void>;
  private endLoading = (): void => undefined;
  private linger: NodeJS.Timeout | undefined;
  private video: { key: unknown[]; video: Video } | undefined;
  private linkHolders = 0;
  private deploys = 0;
  private isDeploying = true;
  /** Set from Stop Flows until they have started again. */
  private releaseTimers: (() => void) | undefined;
  private closing: Promise<void> | undefined;

  /** `former` is the site that this server node had before, with other link settings. */
  constructor(
    private readonly RED: NodeAPI,
    public claim: Claim,
    readonly site: Site,
    private readonly formerServers: FormerServers,
    former: RunningSite | undefined,
    earlierClosings: Promise<unknown>,
  ) {
    const { node, link } = claim;
    this.id = node.id;
    this.product = site.traffic.dialect.product;
    this.recordName = recordName(node.id, site.link.address);
    const swappedName = (this.swappedName = site.link.servers && recordName(node.id, site.link.servers.standby));
    const isSameSite = former?.product === this.product && [this.recordName, swappedName].includes(former.recordName);
    const predecessor = isSameSite ? former : undefined;
    this.backlog = predecessor?.backlog ?? new Backlog(site);
    if (predecessor) this.takeOver(predecessor);
    const formerClosed = former?.close({ keepsBacklog: predecessor !== undefined });
    this.log = new SiteLog(site, () => this.node);
    const owner = (this.owner = { node: node.id, flowFile: flowFileOf(RED), link });
    this.kept = new KeptControl(site, openRecord(RED, this.recordName, node, this.log), owner);
    this.control = this.kept.control;
    const nameOfNode = (id: string): string | undefined => (RED.nodes.getNode(id) as Node | null)?.name?.trim();
    this.journal = new Journal(site, this.control, journalFolders(RED, node.id), nameOfNode);
    this.journal.on('recovered', (news) => this.log.warn(inWords(news)));
    this.resumePoint = new ResumePoint(RED, this.recordName, node, site, this.backlog);
    this.users = new SiteUsers(
      RED,
      () => this.owed(),
      (state, isOwing) => this.isClaimed && this.claim.showStatus(state, isOwing, redundancyOf(site.link)),
    );
    this.recorders = new CameraRecorders(this);
    site.link.on('state', (state) => this.users.showState(state));
    site.link.on('proven', () => this.users.showProven());
    site.link.on('standby', () => this.users.showPair(redundancyOf(site.link)));
    this.control.on('changed', () => this.users.showOwedSoon());
    this.recordLoaded = Promise.all([formerClosed, earlierClosings])
      .then(() => formerServers.idle)
      .then(async () => {
        const point = predecessor?.recordName === this.recordName ? predecessor.site.link.resumePoint : undefined;
        const ofStandby = swappedName === undefined ? undefined : openRecord(RED, swappedName, node, this.log);
        if (point !== undefined) site.link.resumePoint = point;
        await this.journal.open();
        await this.kept.load(node, ofStandby);
        await this.resumePoint.load(this.kept.doubt);
      })
      .catch((error: unknown) => this.node.error(asGeviError(error)));
    this.welcome();
  }

  get node(): ServerNode {
    return this.claim.node;
  }

  get name(): string {
    return this.node.name?.trim() || this.id;
  }

  get reach(): Reach {
    const { node, createSite } = this.claim;
    return { recordName: this.recordName, node, address: this.site.link.address, createSite };
  }

  /** For the server node that a deploy has put in the place of the last. Throws if its settings are wrong. */
  reclaim(claim: Claim): void {
    this.site.reconfigure(claim.config);
    this.control.ptz.fullSpeed = this.site.settings.ptzFullSpeed;
    this.control.outputs.contactStates = this.site.settings.contactStates;
    this.owner.link = claim.link;
    this.claim = claim;
    this.isClaimed = true;
    this.welcome();
  }

  getVideo(): Video {
    const { RED, node, site } = this;
    const settings = videoSettingsFor(RED, node.config, credentialsOf(node));
    const key = [settings, site.settings.rtspHost, site.settings.rtspTimeZone];
    if (!this.video || !isDeepStrictEqual(this.video.key, key)) {
      void this.video?.video.close();
      this.video = { key, video: new Video(site, settings, (camera) => this.recorders.of(camera)?.getVideo()) };
    }
    return this.video.video;
  }

  register(node: Node, onChange: (state: LinkState) => void): () => void {
    const remove = this.users.add(node, onChange);
    this.keepLink();
    return () => {
      remove();
      this.keepLink();
    };
  }

  holdLink(): () => void {
    this.linkHolders++;
    this.keepLink();
    return () => {
      this.linkHolders--;
      this.keepLink();
    };
  }

  owed(): OwedCommand[] {
    return [...this.formerServers.owedBy(this.id), ...this.control.owed()];
  }

  isOwing(nodeId: string): boolean {
    return this.users.isOwing(nodeId);
  }

  saved(): Promise<void> {
    return this.kept.saved();
  }

  async absorb(record: ServerRecord): Promise<void> {
    await this.recordLoaded;
    if (this.closing) throw new GeviError('LINK_DOWN', TEXTS.stoppedAgain());
    this.control.absorb(record);
    await this.saved();
  }

  /**
   * Only now is it known which nodes are gone: on close, Node-RED does not tell those in a subflow. `formerFinished` ends
   * when the records of former servers have found their heirs.
   */
  async onFlowsStarted(formerFinished: Promise<unknown>): Promise<void> {
    const deploy = ++this.deploys;
    this.users.onFlowsStarted();
    this.log.release();
    this.backlog.onFlowsStarted();
    await Promise.all([this.recordLoaded, formerFinished]);
    if (!this.closing) await this.journal.open();
    if (this.closing || deploy !== this.deploys) return;
    announceEnded(this.RED, this.control.endOrphans(), this.node);
    this.journal.noteState();
    this.isDeploying = false;
    this.recorders.setStarted(true);
    this.endLoading();
    if (this.releaseTimers) this.journal.noteFlows('flows_started');
    this.releaseTimers?.();
    this.releaseTimers = undefined;
    this.resumePoint.start(this.users.size > 0);
    this.keepLink();
    await this.kept.dismiss((record) => this.formerServers.takeOn(record, this.node));
  }

  /** Nodes that close from now on may well come back. */
  onFlowsStopping(reason: StopReason): void {
    this.deploys++;
    this.isDeploying = true;
    this.recorders.setStarted(false);
    clearTimeout(this.linger);
    this.log.hold();
    this.backlog.onFlowsStopping(reason);
    if (reason !== 'pause' || this.releaseTimers) return;
    // An entry delay must not run out ahead of a key that waits in the backlog.
    this.releaseTimers = this.control.timers.hold();
    this.journal.noteFlows('flows_stopped');
  }

  close({ keepsBacklog = false } = {}): Promise<void> {
    return (this.closing ??= this.shutDown(keepsBacklog));
  }

  private async shutDown(keepsBacklog: boolean): Promise<void> {
    this.recorders.close();
    serverDirectory.remove(this);
    this.formerServers.noteClosed(this.reach);
    clearTimeout(this.linger);
    this.users.close();
    this.endLoading();
    const ended = [keepsBacklog || this.backlog.close(), this.video?.video.close(), this.resumePoint.close()];
    await Promise.all([this.recordLoaded, ...ended]);
    await this.kept.close();
    await this.journal.close();
    this.log.release();
  }

  /** Without the states, motion that a flow was told of would never end for it. */
  private takeOver({ site: { states, history } }: RunningSite): void {
    this.site.states.takeOver(states);
    this.site.history.takeOver(history);
    this.backlog.moveTo(this.site);
  }

  private welcome(): void {
    this.loading ??= new Promise((resolve) => {
      this.endLoading = () => {
        this.loading = undefined;
        resolve();
      };
    });
    const { catalogWarnings, failures, inventoryProblems, unlistedCameras } = this.site.files;
    this.log.problems([...catalogWarnings, ...failures, ...inventoryProblems, ...unlistedCameras]);
    serverDirectory.add(this);
  }

  private keepLink(): void {
    // Not before it is known which alarms are gone, or their missed starts would be caught up.
    if (this.isDeploying || this.closing) return;
    this.recorders.holdLinks(this.users.size > 0);
    const isUsed = (): boolean => this.users.size + this.linkHolders > 0;
    const isNeeded = (): boolean =>
      isUsed() || !this.control.reconciler.isSettled || !this.control.handover.ledger.isSettled;
    clearTimeout(this.linger);
    if (isNeeded()) this.site.open();
    if (!isUsed() && this.site.link.state !== 'closed')
      this.linger = setTimeout(() => (isNeeded() ? this.keepLink() : void this.site.close()), LINGER_MS);
  }
}
