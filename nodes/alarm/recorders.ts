import { serverDirectory } from '../../host/server-directory';
import type { Server } from '../../host/server-node';
import { getOrCreate } from '../../src/common/collections';
import { asGeviError, GeviError } from '../../src/common/errors';
import type { Recorder, Recordings } from '../../src/control/alarms/recordings';
import { nodeOf } from '../../src/control/alarms/state';
import type { Cause } from '../../src/site/traffic';
import type { NodeHost } from '../common/node-host';

/** Waits for all, since each recorder must have had its turn before the alarm is told. */
async function allOf(outcomes: Promise<unknown>[]): Promise<void> {
  const settled = await Promise.allSettled(outcomes);
  const [first, ...more] = settled.flatMap((each) => (each.status === 'rejected' ? asGeviError(each.reason) : []));
  if (first) throw new GeviError(first.code, first.problem.and(...more.map(({ problem }) => problem)));
}

/** Runs an alarm's event on the recorder of each of its cameras. A camera whose row names none has the `usual` one. */
export class AlarmRecorders implements Recorder {
  /** Each with the function that lets it go. */
  private readonly held = new Map<Server, () => void>();

  constructor(
    private readonly host: NodeHost,
    private readonly server: Server,
    private readonly usual: Server,
    private readonly onChange: () => void,
  ) {
    host.onClose(() => this.hold([]));
    host.onClose(server.recorders.watch(() => this.refresh()));
    this.refresh();
  }

  get servers(): Server[] {
    return [...this.held.keys()];
  }

  has(alarm: string): boolean {
    return this.recordings.some((each) => each.has(alarm));
  }

  start(recording: Parameters<Recorder['start']>[0], cameras: number[], cause: Cause): Promise<void> {
    const camerasOf = new Map<Server, number[]>(cameras.length === 0 ? [[this.usual, []]] : []);
    const failures = new Map<string, GeviError>();
    for (const camera of cameras) {
      try {
        getOrCreate(camerasOf, this.server.recorders.of(camera) ?? this.usual, () => []).push(camera);
      } catch (thrown) {
        const name = this.server.site.inventory.device('camera', camera)?.recorder ?? '';
        failures.set(name, asGeviError(thrown));
      }
    }
    const starts = [...camerasOf].map(([{ control }, own]) => control.recordings.start(recording, own, cause));
    return allOf([...starts, ...[...failures.values()].map((error) => Promise.reject(error))]);
  }

  stop(alarm: string, cause: Cause): Promise<void> {
    return allOf(this.recordings.map((each) => each.stop(alarm, cause)));
  }

  stopOrphans(isOrphan?: (alarm: string) => boolean): void {
    for (const each of this.recordings) each.stopOrphans(isOrphan);
    // An inventory that changes is no deploy, so nothing else would end what runs on a recorder that it names no longer.
    for (const former of serverDirectory.all()) {
      const { recordings } = former.control;
      if (this.held.has(former) || former.loading || recordings.users.has(this.host.node.id)) continue;
      const wasSettled = former.control.reconciler.isSettled;
      recordings.stopOrphans((alarm) => nodeOf(alarm) === this.host.node.id);
      // This opens its link, which then stays open until the stop is delivered.
      if (wasSettled && !former.control.reconciler.isSettled) former.holdLink()();
    }
  }

  classify(...args: Parameters<Recorder['classify']>): ReturnType<Recorder['classify']> {
    let origin: ReturnType<Recorder['classify']>;
    for (const each of this.recordings) if ((origin = each.classify(...args)) !== 'foreign') break;
    return origin;
  }

  private get recordings(): Recordings[] {
    return this.servers.map(({ control }) => control.recordings);
  }

  /** While the inventory is broken, any server may be running one of the node's recordings. */
  private refresh(): void {
    const { site, recorders } = this.server;
    const isBroken = site.inventoryProblems.some((problem) => problem instanceof GeviError);
    this.hold([this.usual, ...(isBroken ? serverDirectory.all() : recorders.all)]);
  }

  private hold(servers: Server[]): void {
    const { host } = this;
    for (const [server, release] of this.held) {
      if (servers.includes(server)) continue;
      this.held.delete(server);
      release();
    }
    for (const server of servers) {
      if (this.held.has(server)) continue;
      const { users } = server.control.recordings;
      const isOther = server !== this.usual && server !== this.server;
      const unregister = isOther ? server.register(host.node, this.onChange) : undefined;
      if (isOther && server.loading) host.prepare(() => server.loading);
      // What has no user once the flows have started is ended.
      users.add(host.node.id);
      this.held.set(server, () => {
        users.delete(host.node.id);
        unregister?.();
      });
    }
  }
}
