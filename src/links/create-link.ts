import type { Catalog } from '../actions/catalog';
import { GeviError } from '../common/errors';
import { Simulator } from '../simulator/simulator';
import { GatewayLink } from './gateway/gateway-link';
import type { Link } from './link';
import { PairLink } from './pair/pair-link';
import { readPairSettings } from './pair/settings';
import { readRemoteSettings, type Secrets } from './remote/settings';
import { SdkClient } from './sdk-bridge/sdk-client';
import { SdkLink } from './sdk-bridge/sdk-link';
import { TEXTS as SDK_TEXTS } from './sdk-bridge/texts';
import { readCommonSettings, readTelnetSettings } from './settings';
import { SimulatorLink } from './simulator-link';
import { TelnetLink } from './telnet/telnet-link';

export interface LinkExtras extends Secrets {
  /** An absolute path. */
  protoDir?: string;
}

let substitute: ((config: unknown, catalog: Catalog) => Link) | undefined;

/** For the process that runs a test plan: from now on, no settings lead to a real server. */
export function substituteLinks(create: NonNullable<typeof substitute>): void {
  substitute = create;
}

export function createLink(config: unknown, catalog: Catalog, extras: LinkExtras = {}): Link {
  if (substitute) return substitute(config, catalog);
  const primary = linkToOne(config, catalog, extras);
  const pair = readPairSettings(config);
  if (!pair) return primary;
  const standby = linkToOne(pair.standbyConfig, catalog, extras);
  if (primary instanceof TelnetLink && standby instanceof TelnetLink) primary.mirror = standby;
  return new PairLink({ primary, standby }, pair);
}

/** Only the settings of the chosen transport are read, so a leftover of another does no harm. */
function linkToOne(config: unknown, catalog: Catalog, { protoDir, ...secrets }: LinkExtras): Link {
  const { transport, product, argumentForm } = readCommonSettings(config);
  switch (transport) {
    case 'telnet':
      return new TelnetLink(readTelnetSettings(config), catalog);
    case 'simulator':
      return new SimulatorLink(new Simulator(product, catalog));
    case 'bridge':
      return new GatewayLink(readRemoteSettings(config, secrets), secrets, catalog);
    case 'sdk-bridge': {
      if (protoDir === undefined) throw new GeviError('BAD_SETTINGS', SDK_TEXTS.noProtoFolder());
      const settings = readRemoteSettings(config, {});
      return new SdkLink(new SdkClient(settings, protoDir), settings, { product, catalog, argumentForm });
    }
  }
}
