import type { Catalog } from '../actions/catalog';
import type { Encoding } from '../common/encodings';
import { GatewayLink } from '../links/gateway/gateway-link';
import type { Link } from '../links/link';
import { PairLink } from '../links/pair/pair-link';
import { SdkLink } from '../links/sdk-bridge/sdk-link';
import { SimulatorLink } from '../links/simulator-link';
import { defaultSetup } from '../simulator/default-setup';
import { GatewayStore } from './gateway-store';
import { FileStore } from './file-store';
import { MemoryStore } from './memory-store';
import { SdkStore } from './sdk-store';
import type { SetupStore } from './setup-store';

/** A server's setup: the file that its node names, or else what its transport has. */
export function storeFor(
  link: Link,
  setupFile: string | undefined,
  catalog: Catalog,
  codePage?: Encoding,
): SetupStore | undefined {
  if (setupFile !== undefined) return new FileStore(setupFile, catalog, codePage);
  // Always the primary's: an edit must not land on one server or the other by chance.
  if (link instanceof PairLink) return storeFor(link.members.primary, setupFile, catalog, codePage);
  if (link instanceof GatewayLink) return new GatewayStore(link.gateway, catalog, codePage);
  if (link instanceof SdkLink) return new SdkStore(link.client, catalog);
  return link instanceof SimulatorLink ? new MemoryStore(defaultSetup(), catalog) : undefined;
}
