import { basename } from 'node:path';
import type { NodeAPI } from 'node-red';
import type { Site } from '../../src/site/site';
import { FileStore } from '../../src/stores/file-store';
import { GatewayStore } from '../../src/stores/gateway-store';
import type { SetupStore } from '../../src/stores/setup-store';
import { SetupHistory } from './history';

export const historyOf = (RED: NodeAPI, server: string, site: Site | undefined): SetupHistory =>
  new SetupHistory(RED, server, site?.settings.setupEncoding);

/** A whole file that others may change. The simulator's built-in setup is none: it starts anew with each link. */
export function ownStoreOf(site: Site | undefined): SetupStore | undefined {
  const store = site?.hasSetup ? site.setup : undefined;
  return store instanceof FileStore || store instanceof GatewayStore ? store : undefined;
}

export function ownNameOf(site: Site): string {
  return site.setup instanceof FileStore ? basename(site.setup.path) : `${site.settings.name || 'setup'}.set`;
}
