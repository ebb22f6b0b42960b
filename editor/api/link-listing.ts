import type { NodeAPI } from 'node-red';
import { findServerNode } from '../../host/server-node';
import type { Devices } from '../../src/inventory/paste/merge';
import { listsDevices } from '../../src/links/defaults';
import type { Draft } from './api-types';
import { withVariable } from './draft';

/** What the gateway or bridge of a draft's server lists, as far as the deployed server knows. */
export function linkListing(RED: NodeAPI, { id, config }: Draft): Pick<Devices, 'listed' | 'awaitsListing'> {
  const node = findServerNode(RED, id);
  const site = node?.brokenProduct ? undefined : node?.getServer().site;
  // The simulator's names are not a site's.
  if (site?.inventory.hasListing && !site.simulator) return { listed: site.inventory.listing };
  return { awaitsListing: listsDevices(withVariable(RED, id, config.transport)) };
}
