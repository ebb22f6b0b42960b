import { isDeepStrictEqual } from 'node:util';
import type { NodeAPI } from 'node-red';
import { getOrCreate } from '../src/common/collections';
import { inWords } from '../src/common/messages';
import { quoted } from '../src/common/wording';
import { pollAfter } from '../src/files/polling';
import { FILE_CHECK_MS } from '../src/site/site-files';
import { FormerServers } from './former-servers';
import { LONGEST_STOP_SECONDS, type DeployFollower, type StopReason } from './on-deploys';
import { RunningSite, type Claim } from './running-site';
import { TEXTS } from './texts';

/** The running nodes of the pack. */
export interface Nodes {
  /** Starts those again whose server has been replaced, or has read its files anew. */
  restartStale(): void;
  /** Holds back the msgs of these nodes until the flows have started. */
  holdOutput(ids: ReadonlySet<string>): void;
}

/** The sites of one Node-RED. A deploy replaces their server nodes, and leaves them running. */
export class Sites implements DeployFollower {
  private readonly running = new Map<string, RunningSite>();
  private readonly formerServers: FormerServers;
  private closings: Promise<unknown> = Promise.resolve();
  /** Set from the stop of the flows to their start. */
  private stop: { reason: StopReason; timer?: NodeJS.Timeout } | undefined;
  private deploys = 0;
  private fileTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly RED: NodeAPI,
    private readonly nodes: Nodes,
  ) {
    this.formerServers = new FormerServers(RED);
    this.formerServers.onChange = () => this.running.forEach(({ users }) => users.showOwedSoon());
  }

  /** The site for a server node that starts. Throws if its settings are wrong. */
  claim(claim: Claim): RunningSite {
    const former = this.running.get(claim.node.id);
    if (former && isDeepStrictEqual(former.claim.linkKey, claim.linkKey)) {
      former.reclaim(claim);
      return former;
    }
    const site = new RunningSite(this.RED, claim, claim.createSite(), this.formerServers, former, this.closings);
    if (former) this.waitFor(former.close());
    this.running.set(site.id, site);
    return site;
  }

  /** For a server node that closes. Unless that is for good, its site waits for the next. */
  async release(site: RunningSite, isRemoved: boolean): Promise<void> {
    site.isClaimed = false;
    if (isRemoved || (this.stop?.reason ?? 'shutdown') === 'shutdown') this.close(site);
    await this.closings;
    if (isRemoved) await site.resumePoint.forget();
  }

  stopping(reason: StopReason, wiredToChanges: ReadonlySet<string>): void {
    this.deploys++;
    clearTimeout(this.stop?.timer);
    clearTimeout(this.fileTimer);
    this.stop = { reason };
    if (reason !== 'shutdown') this.stop.timer = setTimeout(() => this.giveUp(), LONGEST_STOP_SECONDS * 1000).unref();
    for (const running of this.running.values()) running.onFlowsStopping(reason);
    this.nodes.holdOutput(wiredToChanges);
    // The nodes that are about to start may name devices that have just been added.
    if (reason === 'deploy') this.readFiles(this.running.values());
    this.formerServers.onFlowsStopping();
  }

  started(): void {
    const deploy = ++this.deploys;
    clearTimeout(this.stop?.timer);
    this.stop = undefined;
    this.closeUnclaimed();
    this.nodes.restartStale();
    this.warnOfSharedAddresses();
    const formerFinished = this.closings.then(() => {
      if (deploy === this.deploys) this.formerServers.onFlowsStarted([...this.running.values()]);
      return this.formerServers.idle;
    });
    for (const running of this.running.values()) void running.onFlowsStarted(formerFinished);
    this.checkFilesSoon();
  }

  /** As after a deploy with a node type that is not installed. The nodes that it has left running go on. */
  private giveUp(): void {
    for (const { backlog, log, site } of this.running.values())
      if (backlog.awaitsNodes)
        log.warn(inWords(TEXTS.stoppedTooLong({ seconds: LONGEST_STOP_SECONDS, address: site.link.address })));
    this.closeUnclaimed();
    for (const { backlog, log } of this.running.values()) {
      log.release();
      backlog.onFlowsStarted();
    }
    this.formerServers.onFlowsStopping();
  }

  private closeUnclaimed(): void {
    for (const running of this.running.values()) if (!running.isClaimed) this.close(running);
  }

  private close(site: RunningSite): void {
    if (this.running.get(site.id) === site) this.running.delete(site.id);
    this.waitFor(site.close());
  }

  private waitFor(closing: Promise<void>): void {
    this.closings = Promise.allSettled([this.closings, closing]).then(() => undefined);
  }

  private checkFilesSoon(): void {
    clearTimeout(this.fileTimer);
    if (![...this.running.values()].some(({ site }) => site.files.hasAny)) return;
    const deploy = this.deploys;
    this.fileTimer = pollAfter(FILE_CHECK_MS, () => void this.checkFiles(deploy))?.unref();
  }

  /** Nodes look names and actions up as they start, so they start again, as in a deploy. */
  private async checkFiles(deploy: number): Promise<void> {
    const sites = [...this.running.values()];
    const changed = await Promise.all(sites.map(({ site }) => site.files.hasSettledChange()));
    if (deploy !== this.deploys) return;
    if (this.readFiles(sites.filter((_, at) => changed[at]))) {
      for (const running of sites) running.onFlowsStopping('deploy');
      this.nodes.restartStale();
      for (const running of sites) void running.onFlowsStarted(this.formerServers.idle);
    }
    this.checkFilesSoon();
  }

  /** Returns whether any site has taken on new content. */
  private readFiles(sites: Iterable<RunningSite>): boolean {
    let hasNews = false;
    for (const { site, log } of sites) {
      const { news, warnings, failures } = site.files.refresh();
      for (const each of news) log.log(inWords(each));
      log.problems(warnings);
      for (const failure of failures) log.fault(failure);
      hasNews ||= news.length > 0;
    }
    return hasNews;
  }

  /** Each has a record of its own, so its alarms take the other's for an operator. */
  private warnOfSharedAddresses(): void {
    const byAddress = new Map<string, RunningSite>();
    for (const running of this.running.values()) {
      if (running.site.simulator || running.control.alarms.users.size === 0) continue;
      const { address } = running.site.link;
      const first = getOrCreate(byAddress, address, () => running);
      if (first !== running)
        running.log.warn(inWords(TEXTS.sharedAddress({ name: quoted(first.name), id: first.id, address })));
    }
  }
}
