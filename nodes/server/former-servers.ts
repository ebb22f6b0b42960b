import { readdir } from 'node:fs/promises';
import type { Node, NodeAPI } from 'node-red';
import { messageOf } from '../../src/common/errors';
import { someOf } from '../../src/common/wording';
import type { OwedCommand } from '../../src/control/state/orders';
import { unfinishedIn } from '../../src/control/state/record';
import type { SavedState } from '../../src/files/saved-state';
import { SIMULATOR_ADDRESS } from '../../src/links/simulator-link';
import type { Site } from '../../src/site/site';
import { stateFolder, type Log } from '../common/state-place';
import { announceEnded } from './ended-alarms';
import { flowFileOf, KeptControl, openRecord, RECORD_FILE, type KeptRecord } from './kept-control';

/** What it takes to reach a server again without its node. */
export interface Reach {
  node: Node;
  address: string;
  createSite(): Site;
}

/**
 * Finishes with the servers whose nodes were deleted, disabled, broken or pointed elsewhere: their alarms are ended,
 * and what they are owed goes to their own address, over a link that lasts only so long.
 */
export class FormerServers {
  /** Ends when no record is in use here, so that a server node may load its own. */
  idle = Promise.resolve();
  /** By the name of the record. */
  private readonly running = new Map<string, Reach>();
  private readonly closed = new Map<string, Reach>();
  private readonly finishing = new Map<KeptControl, { nodeId: string; stop(): Promise<void> }>();

  constructor(private readonly RED: NodeAPI) {}

  noteStarted(name: string, reach: Reach): void {
    this.closed.delete(name);
    this.running.set(name, reach);
  }

  noteClosed(name: string, reach: Reach): void {
    this.running.delete(name);
    this.closed.set(name, reach);
  }

  /** What the earlier addresses of a server node are owed. */
  owedBy(nodeId: string): OwedCommand[] {
    return [...this.finishing].flatMap(([{ control }, former]) =>
      former.nodeId === nodeId ? control.reconciler.owed() : [],
    );
  }

  onFlowsStarted(): void {
    const running = new Map(this.running);
    this.enqueue(async () => {
      for (const name of await this.recordNames())
        if (!running.has(name)) await this.finish(name, [...running.values()]);
    });
  }

  onFlowsStopping(): void {
    this.enqueue(() => Promise.all([...this.finishing.values()].map((former) => former.stop())));
  }

  private enqueue(work: () => Promise<unknown>): void {
    this.idle = this.idle.then(work).then(
      () => undefined,
      (error: unknown) => this.RED.log.error(`[gevi-server] ${messageOf(error)}`),
    );
  }

  private async recordNames(): Promise<Set<string>> {
    const folder = stateFolder(this.RED);
    const files = folder === undefined ? [] : await readdir(folder).catch(() => []);
    return new Set([...this.closed.keys(), ...files.flatMap((file) => RECORD_FILE.exec(file)?.[1] ?? [])]);
  }

  private async finish(name: string, running: Reach[]): Promise<void> {
    const own = this.closed.get(name);
    const state = openRecord(this.RED, name, own?.node, this.logOf(own?.node.id));
    const record = await state.load();
    if (record && !own && record.flowFile !== flowFileOf(this.RED)) return;
    const reach = own ?? running.find(({ address }) => address === record?.address && address !== SIMULATOR_ADDRESS);
    const unfinished = record && (own ?? record.address !== SIMULATOR_ADDRESS) ? unfinishedIn(record) : [];
    if (!record || unfinished.length === 0) {
      this.closed.delete(name);
      // The routes are worth keeping for a node that may work again.
      if (record && !this.isInFlows(record.node)) await state.remove();
      return;
    }
    const problem = `No server node runs for ${record.address} as before, and it is still owed: ${someOf(unfinished)}.`;
    const outlook = reach ? 'as soon as it can be reached' : 'once a server node has that address';
    const giveUp = `To give that up, delete gevi-state/${name}.json in the user folder and deploy.`;
    this.logOf(record.node).warn(`${problem} That goes to this address alone, ${outlook}. ${giveUp}`);
    try {
      if (reach) this.deliver(record, state, reach.createSite());
    } catch (error) {
      this.logOf(record.node).warn(`Cannot reach ${record.address}: ${messageOf(error)}`);
    }
  }

  private deliver(record: KeptRecord, state: SavedState<KeptRecord>, site: Site): void {
    const { node: nodeId, flowFile, address } = record;
    const kept = new KeptControl(site, state, { node: nodeId, flowFile });
    const { control } = kept;
    const stop = async (): Promise<void> => {
      if (this.finishing.delete(kept)) await kept.close();
    };
    const stopIfSettled = (): void => {
      if (!control.reconciler.isSettled) return;
      control.off('changed', stopIfSettled);
      this.logOf(nodeId).log(`Nothing more is owed to ${address}.`);
      this.enqueue(stop);
    };
    this.finishing.set(kept, { nodeId, stop });
    site.traffic.on('fault', ({ message }) => this.logOf(nodeId).warn(`${address}: ${message}`));
    kept.resume(record);
    announceEnded(this.RED, control.endOrphans(), this.logOf(nodeId));
    control.on('changed', stopIfSettled);
    site.link.open();
    stopIfSettled();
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
