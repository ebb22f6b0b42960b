import { ActionIndex, type Selector } from '../../src/actions/action-index';
import { getOrCreate, Ring } from '../../src/common/collections';
import { LIMITS } from '../../src/common/limits';
import { resolveSelector } from '../../src/inventory/references';
import type { Heard, Listener } from '../../src/site/traffic';
import type { NodeHost } from '../common/node-host';
import type { Server } from '../../host/server-node';

/** Longer than Node-RED waits for its nodes to close. */
const LONGEST_DEPLOY_MS = 20_000;

/** By node and server: what was heard since a deploy closed the node. */
const backlogs = new Map<string, { heard: Ring<Heard>; end(): void }>();

/** The actions that control an alarm node. Those that come while a deploy restarts it are kept for it. */
export class Inbox {
  private readonly indexes = new Map<Server, ActionIndex<Listener>>();

  constructor(private readonly host: NodeHost) {}

  listen(server: Server, selector: Selector, listener: Listener, maxAge: number): void {
    const { traffic, inventory } = server.site;
    this.host.listen(server.site, selector, listener, maxAge);
    const index = getOrCreate(
      this.indexes,
      server,
      () => new ActionIndex<Listener>(traffic.dialect.product, traffic.dialect.catalog),
    );
    index.add(resolveSelector(selector, inventory), (heard) => {
      if (maxAge === 0 || performance.now() - heard.tick <= maxAge * 1000) listener(heard);
    });
  }

  /** Once all listeners are there. */
  catchUp(): void {
    for (const [{ id, site }, index] of this.indexes) {
      const name = `${this.host.node.id} ${id} ${site.link.address}`;
      const missed = backlogs.get(name);
      missed?.end();
      for (const heard of missed?.heard.list() ?? []) for (const listener of index.match(heard.action)) listener(heard);
      this.host.onClose(() => {
        const heard = new Ring<Heard>(LIMITS.waitingCommands);
        const unsubscribe = site.traffic.subscribe({ action: '', filters: [] }, (each) => heard.add(each));
        const end = (): void => {
          clearTimeout(timer);
          unsubscribe();
          backlogs.delete(name);
        };
        const timer = setTimeout(end, LONGEST_DEPLOY_MS).unref();
        backlogs.get(name)?.end();
        backlogs.set(name, { heard, end });
      });
    }
  }
}
