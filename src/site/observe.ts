import { eventRuleFor } from '../actions/events';
import { roleOf } from '../actions/roles';
import { routeChangeOf } from '../actions/routing';
import type { ActionLine } from '../actions/types';
import type { Site } from './site';

function noteDevices({ inventory, traffic: { dialect } }: Site, action: ActionLine): void {
  const signature = dialect.catalog.find(action.name, dialect.product);
  const type = eventRuleFor(action, dialect)?.type;
  for (const name in action.params) {
    const number = action.params[name];
    if (typeof number !== 'number' || !Number.isSafeInteger(number) || number <= 0) continue;
    const position = signature?.positionOf(name);
    const role = position === undefined ? roleOf({ name }) : signature?.roles[position];
    if (role) inventory.noteHeard(role, number);
    if (role === 'camera' && (type === 'camera_online' || type === 'camera_offline'))
      inventory.noteOnline(number, type === 'camera_online');
  }
}

/** Keeps a site's routes and inventory in step with its traffic. */
export function observe(site: Site): void {
  const { traffic, link, routes, inventory } = site;
  traffic.on('effect', (action, sentAt) => {
    const change = routeChangeOf(action, traffic.dialect);
    if (change) routes.apply(change, sentAt);
    noteDevices(site, action);
    if (!site.heardActions.has(action.name)) site.heardActions.set(action.name, Object.keys(action.params));
  });
  const forget = (): void => {
    routes.markStale();
    inventory.forgetOnlineStates();
  };
  link.on('gap', forget).on('state', (state) => state !== 'connected' && forget());
}
