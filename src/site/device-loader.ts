import { asGeviError } from '../common/errors';
import type { Inventory } from '../inventory/inventory';
import type { Routes } from './routes';
import type { Traffic } from './traffic';

const FRESH_MS = 1000;

/** Asks a link which devices there are and what the monitors show: on each connect, and for queries. */
export class DeviceLoader {
  /** Pending until the link has had its first chance, but no longer than a command would wait: msgs are held meanwhile. */
  firstLoad: Promise<void> | undefined;
  private last = { asked: -Infinity, done: Promise.resolve(), isPending: false };
  private hasListed = false;

  /** Without `patienceMs` nobody waits for the first load. */
  constructor(
    private readonly traffic: Traffic,
    private readonly inventory: Inventory,
    private readonly routes: Routes,
    patienceMs: number | undefined,
  ) {
    const { link } = traffic;
    let endFirst = (): void => undefined;
    if (link.listDevices && patienceMs !== undefined) {
      this.firstLoad = new Promise<void>((resolve) => {
        endFirst = resolve;
        setTimeout(resolve, patienceMs).unref();
      }).then(() => (this.firstLoad = undefined));
    }
    link.on('state', (state) => {
      // A bridge can list its names while its events or its own server are away.
      if (state === 'connected' || (state === 'disconnected' && !this.hasListed)) void this.ask().then(endFirst);
      else if (state === 'closed') endFirst();
    });
    link.on('takeover', () => void this.ask());
  }

  /** A burst of queries shares one request, which would otherwise crowd commands off the link. */
  refresh(): Promise<void> {
    const { asked, done, isPending } = this.last;
    return isPending || performance.now() - asked < FRESH_MS ? done : this.ask();
  }

  private ask(): Promise<void> {
    const asked = performance.now();
    const attempt: DeviceLoader['last'] = {
      asked,
      isPending: true,
      done: this.merge(asked).then(() => {
        attempt.isPending = false;
      }),
    };
    this.last = attempt;
    return attempt.done;
  }

  private async merge(asked: number): Promise<void> {
    const { inventory, routes, traffic } = this;
    const { link } = traffic;
    try {
      const listing = await link.listDevices?.();
      if (!listing) return;
      this.hasListed = true;
      for (const { number: monitor, camera } of listing.monitors) {
        if (camera !== undefined)
          routes.apply(camera === null ? { command: 'clear', monitor } : { command: 'switch', monitor, camera }, {
            sentAt: asked,
            isListing: true,
          });
      }
      inventory.mergeListing(listing);
    } catch (error) {
      if (link.state === 'connected') traffic.emit('fault', asGeviError(error));
    }
  }
}
