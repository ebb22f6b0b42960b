import type { Dialect } from '../actions/format';
import { deviceKindOf } from '../actions/device-kinds';
import { routeChangeOf } from '../actions/routing';
import type { ActionLine } from '../actions/types';
import type { Inventory } from '../inventory/inventory';
import { LateSwitches } from './late-switches';
import type { Routes } from './routes';
import type { Traffic } from './traffic';

function noteDevices(inventory: Inventory, dialect: Dialect, action: ActionLine): void {
  const signature = dialect.catalog.find(action.name, dialect.product);
  for (const name in action.params) {
    const number = action.params[name];
    if (typeof number !== 'number' || !Number.isSafeInteger(number) || number <= 0) continue;
    const position = signature?.positionOf(name);
    const kind = position === undefined ? deviceKindOf({ name }) : signature?.deviceKinds[position];
    if (kind) inventory.noteHeard(kind, number);
  }
}

/** Keeps a site's routes and inventory in step with its traffic. */
export function observe(traffic: Traffic, routes: Routes, inventory: Inventory): void {
  const late = new LateSwitches(traffic);
  routes.on('restored', (known) => known.forEach(({ monitor }) => inventory.noteHeard('monitor', monitor)));
  traffic.on('effect', (action, source) => {
    const change = routeChangeOf(action, traffic.dialect);
    if (change) routes.apply(change, source, late.includes(change));
    noteDevices(inventory, traffic.dialect, action);
  });
  const forget = (): void => routes.markStale();
  traffic.link
    .on('gap', forget)
    .on('takeover', forget)
    .on('state', (state) => state !== 'connected' && forget());
}
