import { readdir } from 'node:fs/promises';
import type { Node, NodeAPI } from 'node-red';
import { messageOf } from '../src/common/errors';
import { inWords } from '../src/common/messages';
import { someOf } from '../src/common/wording';
import { Control } from '../src/control/control';
import type { OwedCommand } from '../src/control/state/orders';
import { owedIn, unfinishedIn, type ServerRecord } from '../src/control/state/record';
import type { SavedState } from '../src/files/saved-state';
import { SIMULATOR_ADDRESS } from '../src/links/simulator-link';
import { Site } from '../src/site/site';
import { stateFolders } from './folder';
import { workingFolder } from './server-node';
import type { Log } from './state-place';
import { announceEnded } from './ended-alarms';
import { flowFileOf, KeptControl, openRecord, RECORD_FILE, type KeptRecord } from './kept-control';

/** A server that is there has had all by then, and nothing needs to be said. */
const QUIET_MS = 2000;
/** Longer than a deploy takes. */
const STOPPED_MS = 20_000;

/** A server node, and what it takes to reach its server again without it. */
export interface Reach {
  recordName: string;
  node: Node;
  address: string;
  createSite(): Site;
}

export interface RunningServer {
  readonly reach: Reach;
  /** Resolves once it is saved there. */
  absorb(record: ServerRecord): Promise<void>;
}

interface Debt {
  nodeId: string;
  owed(): OwedCommand[];
  stop?(): Promise<void>;
}

/**
 * Finishes with the servers whose nodes were deleted, disabled, broken or pointed elsewhere. Their alarms are ended, and
 * what they are owed goes to their own address: by a server node that has it, or else over a link that lasts only so long.
 */
export class FormerServers {
  /** Ends when no record is being read here, so that a server node may load its own. */
  idle = Promise.resolve();
  /** Called when what is owed has changed. */
  onChange: () => void = () => undefined;
  private readonly closed = new Map<string, Reach>();
  private readonly debts = new Set<Debt>();
  private stoppedTimer: NodeJS.Timeout | undefined;

  constructor(private readonly RED: NodeAPI) {}

  noteClosed(reach: Reach): void {
    this.closed.set(reach.recordName, reach);
  }

  /** What the earlier addresses of a server node are owed. */
  owedBy(nodeId: string): OwedCommand[] {
    return [...this.debts].flatMap((debt) => (debt.nodeId === nodeId ? debt.owed() : []));
  }

  onFlowsStarted(running: readonly RunningServer[]): void {
    const inUse = new Set(running.map(({ reach }) => reach.recordName));
    clearTimeout(this.stoppedTimer);
    for (const name of inUse) this.closed.delete(name);
    const closed = new Map(this.closed);
    this.enqueue(async () => {
      for (const name of new Set([...closed.keys(), ...(await this.recordFiles())]))
        if (!inUse.has(name))
          await this.finish(name, closed.get(name), running).catch((error: unknown) => this.complain(error));
      this.onChange();
    });
  }

  onFlowsStopping(): void {
    clearTimeout(this.stoppedTimer);
    this.stoppedTimer = setTimeout(() => this.enqueue(() => this.warnOfStoppedFlows()), STOPPED_MS).unref();
    this.enqueue(async () => {
      await Promise.all([...this.debts].map(async (debt) => debt.stop?.()));
      this.debts.clear();
    });
  }

  private enqueue(work: () => Promise<void>): void {
    this.idle = this.idle.then(work).catch((error: unknown) => this.complain(error));
  }

  private complain(error: unknown): void {
    this.RED.log.error(`[gevi-server] Cannot finish with an earlier server: ${messageOf(error)}`);
  }

  private async recordFiles(): Promise<string[]> {
    const files = await Promise.all(stateFolders(this.RED).map((folder) => readdir(folder).catch(() => [])));
    return files.flat().flatMap((file) => RECORD_FILE.exec(file)?.[1] ?? []);
  }

  /** As after a deploy with a node type that is not installed. */
  private async warnOfStoppedFlows(): Promise<void> {
    for (const { recordName, node, address } of [...this.closed.values()]) {
      const record = await openRecord(this.RED, recordName, node, this.logOf()).load();
      const unfinished = record ? unfinishedIn(record) : [];
      if (unfinished.length > 0)
        this.logOf().warn(
          `The flows are stopped, so nothing goes to ${address} until they start. It waits for: ${inWords(someOf(unfinished))}.`,
        );
    }
  }

  private async finish(name: string, own: Reach | undefined, running: readonly RunningServer[]): Promise<void> {
    const state = openRecord(this.RED, name, own?.node, this.logOf(own?.node.id));
    const record = await state.load();
    if (record && !own && record.flowFile !== flowFileOf(this.RED)) return;
    const isSimulated = record?.address === SIMULATOR_ADDRESS;
    const heir = isSimulated ? undefined : running.find(({ reach }) => reach.address === record?.address);
    const hasWork = record !== undefined && (own !== undefined || !isSimulated) && unfinishedIn(record).length > 0;
    if (record && heir) await heir.absorb(await this.withAlarmsEnded(record, heir.reach.createSite()));
    else if (record && hasWork) {
      this.deliver(name, record, state, own);
      return;
    }
    if (this.closed.get(name) === own) this.closed.delete(name);
    // The routes are worth keeping for a node that may work again.
    if (record && (heir ?? !this.isInFlows(record.node))) await state.remove();
  }

  /** The site is never opened. */
  private async withAlarmsEnded(record: KeptRecord, site: Site): Promise<ServerRecord> {
    const control = new Control(site);
    site.traffic.on('fault', ({ message }) => this.logOf(record.node).warn(message));
    control.restore(record);
    announceEnded(this.RED, control.endOrphans(), this.logOf(record.node));
    const ended = control.save();
    await control.close();
    return ended;
  }

  private siteFor({ link, address }: KeptRecord, own: Reach | undefined): Site | undefined {
    try {
      return own?.createSite() ?? (link && new Site(link, workingFolder(this.RED)));
    } catch (error) {
      this.logOf().warn(`Cannot reach ${address}: ${messageOf(error)}`);
      return undefined;
    }
  }

  private deliver(name: string, record: KeptRecord, state: SavedState<KeptRecord>, own: Reach | undefined): void {
    const { node: nodeId, flowFile, link, address } = record;
    const log = this.logOf(nodeId);
    const warn = (outlook: string): void => {
      const problem = `No server node has ${address} any more, and it is still owed: ${inWords(someOf(unfinishedIn(record)))}.`;
      const giveUp = `To give that up, delete gevi-state/${name}.json in the user folder and deploy.`;
      log.warn(`${problem} That goes to this address alone, ${outlook}. ${giveUp}`);
    };
    const site = this.siteFor(record, own);
    if (site?.link.address !== address) {
      warn('once a server node has that address');
      this.debts.add({ nodeId, owed: () => owedIn(record) });
      return;
    }
    const kept = new KeptControl(site, state, { node: nodeId, flowFile, link });
    const { control } = kept;
    const warning = setTimeout(() => warn('as soon as it can be reached'), QUIET_MS);
    const stop = async (): Promise<void> => {
      clearTimeout(warning);
      if (this.debts.delete(debt)) await kept.close();
    };
    const debt = { nodeId, owed: () => control.reconciler.owed(), stop };
    const onChange = (): void => {
      this.onChange();
      if (!control.reconciler.isSettled) return;
      control.off('changed', onChange);
      log.log(`Nothing more is owed to ${address}.`);
      this.enqueue(stop);
    };
    this.debts.add(debt);
    site.traffic.on('fault', ({ message }) => log.warn(`${address}: ${message}`));
    kept.resume(record);
    announceEnded(this.RED, control.endOrphans(), log);
    control.on('changed', onChange);
    site.link.open();
    onChange();
  }

  private isInFlows(nodeId: string): boolean {
    let isFound = false;
    this.RED.nodes.eachNode(({ id }) => void (isFound ||= id === nodeId));
    return isFound;
  }

  private logOf(nodeId = ''): Log {
    const { log, nodes } = this.RED;
    const node = nodes.getNode(nodeId) as Node | null | undefined;
    return (
      node ?? {
        warn: (text: string) => log.warn(`[gevi-server] ${text}`),
        log: (text: string) => log.info(`[gevi-server] ${text}`),
      }
    );
  }
}
