import { readdir } from 'node:fs/promises';
import type { Node, NodeAPI } from 'node-red';
import { GeviError, problemOf } from '../src/common/errors';
import { inWords } from '../src/common/messages';
import { someOf } from '../src/common/wording';
import { Control } from '../src/control/control';
import type { OwedCommand } from '../src/control/state/orders';
import { isUnfinished, unfinishedIn, type ServerRecord } from '../src/control/state/record';
import { lossesIn } from '../src/control/state/stale';
import { SIMULATOR_ADDRESS } from '../src/links/simulator-link';
import type { Site } from '../src/site/site';
import { endRecord } from './ended-alarms';
import { stateFolders } from './folder';
import { FormerRecord, type Reach } from './former-record';
import type { HeldRecord } from './held-record';
import { flowFileOf, openRecord, RECORD_FILE, recordName, type KeptRecord, type RecordStore } from './kept-control';
import { TEXTS } from './record-texts';
import { serverDirectory } from './server-directory';
import type { Log } from './state-place';

export type { Reach };

/** Longer than a deploy takes. */
const STOPPED_MS = 20_000;

export interface RunningServer {
  readonly reach: Reach;
  /** A record that it may take over as it loads its own. */
  readonly swappedName: string | undefined;
  readonly recordLoaded: Promise<void>;
  /** Resolves once it is saved there. */
  absorb(record: ServerRecord): Promise<void>;
}

/**
 * Finishes with the servers whose nodes were deleted, disabled, broken or pointed elsewhere. Their alarms are ended, and
 * what they are owed goes to their own address: by a server node that has it, or else over a link that lasts only so long.
 * Another installation's record opens no such link, and is held for the user.
 */
export class FormerServers {
  /** Of the running Node-RED, once it has a server node or a record. */
  static current: FormerServers | undefined;
  /** Ends when no record is being read here, so that a server node may load its own. */
  idle = Promise.resolve();
  /** Called when what is owed has changed. */
  onChange: () => void = () => undefined;
  private readonly closed = new Map<string, Reach>();
  private readonly records = new Map<string, FormerRecord>();
  /** Nothing while the flows are stopped. */
  private running: readonly RunningServer[] | undefined;
  private stoppedTimer: NodeJS.Timeout | undefined;

  constructor(private readonly RED: NodeAPI) {
    FormerServers.current = this;
  }

  noteClosed(reach: Reach): void {
    this.closed.set(reach.recordName, reach);
  }

  /** What the earlier addresses of a server node are owed. */
  owedBy(nodeId: string): OwedCommand[] {
    return [...this.records.values()].flatMap((record) => (record.nodeId === nodeId ? record.owed() : []));
  }

  held(): HeldRecord[] {
    return [...this.records.values()].flatMap((record) => record.view() ?? []);
  }

  /** Carries out what `user` has chosen for a held record. */
  decide(id: string, choice: 'deliver' | 'discard', user: string): Promise<void> {
    const decided = this.idle.then(async () => {
      const record = this.records.get(id);
      if (!record) throw new GeviError('NOT_FOUND', TEXTS.gone());
      if (choice === 'deliver') record.deliver(user);
      else {
        await record.discard(user);
        this.records.delete(id);
        this.closed.delete(id);
      }
      this.onChange();
    });
    this.idle = decided.catch(() => undefined);
    return decided;
  }

  onFlowsStarted(running: readonly RunningServer[]): void {
    const inUse = new Set(running.map(({ reach }) => reach.recordName));
    this.running = running;
    clearTimeout(this.stoppedTimer);
    for (const name of inUse) this.closed.delete(name);
    const closed = new Map(this.closed);
    this.enqueue(async () => {
      for (const name of new Set([...closed.keys(), ...(await this.recordFiles())]))
        if (!inUse.has(name) && !this.records.has(name))
          await this.finish(name, closed.get(name), running).catch((error: unknown) => this.complain(error));
      this.onChange();
    });
  }

  /** For a server that has left a pair. Resolves once its record is saved. */
  takeOn(record: KeptRecord, node: Node): Promise<void> {
    this.enqueue(() => this.keep(record, node));
    return this.idle;
  }

  onFlowsStopping(): void {
    this.running = undefined;
    clearTimeout(this.stoppedTimer);
    this.stoppedTimer = setTimeout(() => this.enqueue(() => this.warnOfStoppedFlows()), STOPPED_MS).unref();
    this.enqueue(async () => {
      await Promise.all([...this.records.values()].map((record) => record.stop()));
      this.records.clear();
    });
  }

  private enqueue(work: () => Promise<void>): void {
    this.idle = this.idle.then(work).catch((error: unknown) => this.complain(error));
  }

  private complain(error: unknown): void {
    this.RED.log.error(`[gevi-server] ${inWords(TEXTS.cannotFinish({ problem: problemOf(error) }))}`);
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
        this.logOf().warn(inWords(TEXTS.flowsStopped({ address, commands: someOf(unfinished) })));
    }
  }

  private async keep(record: KeptRecord, node: Node | undefined): Promise<void> {
    const name = recordName(record.node, record.address);
    const user = this.running?.find(({ reach }) => reach.recordName === name);
    if (user) return user.absorb(record);
    await this.records.get(name)?.stop();
    this.records.delete(name);
    this.closed.delete(name);
    const store = openRecord(this.RED, name, node, this.logOf(record.node));
    const earlier = await store.load();
    store.save(() =>
      earlier && isUnfinished(earlier) ? { ...earlier, owed: [...earlier.owed, ...record.owed] } : record,
    );
    await store.flush();
    if (this.running) await this.finish(name, undefined, this.running);
    this.onChange();
  }

  private async finish(name: string, own: Reach | undefined, running: readonly RunningServer[]): Promise<void> {
    await running.find(({ swappedName }) => swappedName === name)?.recordLoaded;
    const store = openRecord(this.RED, name, own?.node, this.logOf(own?.node.id));
    const record = await store.load();
    if (record && !own && this.isNeighbours(record, store)) return;
    const isSimulated = record?.address === SIMULATOR_ADDRESS;
    const heir = isSimulated ? undefined : running.find(({ reach }) => reach.address === record?.address);
    const hasWork = record !== undefined && (own !== undefined || !isSimulated) && unfinishedIn(record).length > 0;
    if (record && heir) await heir.absorb(await this.withAlarmsEnded(record, store, heir.reach.createSite()));
    else if (record && (hasWork || this.hasLosses(record, store, own))) {
      const former = new FormerRecord(this.RED, { name, record, store, own }, this.logOf(record.node), {
        changed: () => this.onChange(),
        settled: () => this.enqueue(() => this.forget(name, former, own?.node)),
      });
      this.records.set(name, former);
      await former.begin();
      return;
    }
    if (this.closed.get(name) === own) this.closed.delete(name);
    // The routes are worth keeping for a node that may work again.
    if (record && (heir ?? !this.isInFlows(record.node))) await store.remove();
    else if (record?.handover?.contacts.length) await store.markOutdated();
  }

  /** Whether it has delays, bypasses or disarmed areas, which must not end without a word. */
  private hasLosses(record: KeptRecord, store: RecordStore, own: Reach | undefined): boolean {
    const isAtHand = own !== undefined || (store.isOwn(record) && record.link !== undefined);
    const hasMoved = serverDirectory.all().some(({ id }) => id === record.node);
    return isAtHand && hasMoved && lossesIn(record).length > 0;
  }

  /** Node-REDs with different flow files can share a folder. A copy whose flow file was renamed still has the server node. */
  private isNeighbours(record: KeptRecord, store: RecordStore): boolean {
    const isCopied = record.installation !== undefined && !store.isOwn(record) && this.isInFlows(record.node);
    return record.flowFile !== flowFileOf(this.RED) && !isCopied;
  }

  private async forget(name: string, record: FormerRecord, node: Node | undefined): Promise<void> {
    if (this.records.get(name) !== record) return;
    this.records.delete(name);
    for (const departed of await record.end()) await this.keep(departed, node);
  }

  /** The site is never opened. */
  private async withAlarmsEnded(record: KeptRecord, store: RecordStore, site: Site): Promise<ServerRecord> {
    const [control, log] = [new Control(site), this.logOf(record.node)];
    site.traffic.on('fault', ({ message }) => log.warn(message));
    site.traffic.on('warning', (warning) => log.warn(inWords(warning)));
    endRecord(
      this.RED,
      control,
      record,
      () => control.restore(record, store.doubtAbout(record), { isEnding: true }),
      log,
    );
    const ended = control.save();
    await control.close();
    return ended;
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
