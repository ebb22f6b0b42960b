// The simulated servers of a run, and how a plan names them.
import { z } from 'zod';
import type { Catalog } from '../../actions/catalog';
import type { Dialect } from '../../actions/format';
import { PRODUCT_NAMES, type Product } from '../../actions/types';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { didYouMean } from '../../common/nearest';
import { quoted, someOf } from '../../common/wording';
import { TEXTS as DOCTOR_TEXTS } from '../../doctor/texts';
import { nameKey } from '../../inventory/directory';
import { DEFAULT_PORTS } from '../../links/defaults';
import type { Link } from '../../links/link';
import { readCommonSettings } from '../../links/settings';
import { checkAddresses, gatewayFilter, sdkPortOf } from './link-settings';
import { SimulatedLink } from './simulated-link';
import { SimulatedServer } from './simulated-server';
import { MISTAKES, TEXTS } from './texts';

const text = z.coerce.string().trim().catch('').default('');
const nodeSchema = z.object({ id: text, name: text, host: text, port: text });

export class Servers {
  readonly all: SimulatedServer[] = [];
  /** By server node. */
  readonly warnings = new Map<string, Message>();
  private readonly byAddress = new Map<string, SimulatedServer>();

  /** `usualName` says which one an empty `where` means. */
  constructor(
    private readonly onAdded: (server: SimulatedServer) => void,
    private readonly usualName = '',
  ) {}

  get names(): string[] {
    return this.all.flatMap(({ names, nodeIds }) => (names.length > 0 ? names : nodeIds));
  }

  add(dialect: Dialect, name?: string): SimulatedServer {
    const server = new SimulatedServer(dialect);
    if (name !== undefined) server.names.push(name);
    this.all.push(server);
    this.onAdded(server);
    return server;
  }

  /** Server nodes with one address share a server, as they would on the site. */
  linkFor(config: unknown, catalog: Catalog): Link {
    const { product, transport, argumentForm } = readCommonSettings(config);
    checkAddresses(config);
    const hears = transport === 'bridge' ? gatewayFilter(config, { product, catalog, argumentForm }) : () => true;
    const { id, name, host, port } = nodeSchema.parse(config);
    const sdkPort = sdkPortOf(config);
    if (sdkPort !== undefined)
      this.warnings.set(id, DOCTOR_TEXTS.sdkPort({ port: sdkPort }).at(TEXTS.server({ name: quoted(name || id) })));
    const usualPort = transport === 'telnet' ? DEFAULT_PORTS[product] : transport;
    const place = transport === 'simulator' || host === '' ? id : `${host.toLowerCase()}:${port || usualPort}`;
    const address = `${PRODUCT_NAMES[product]} ${place}`;
    const server = this.byAddress.get(address) ?? this.add({ product, catalog, argumentForm });
    this.byAddress.set(address, server);
    if (transport !== 'simulator') server.address = { host: host || 'localhost', port };
    if (!server.nodeIds.includes(id)) server.nodeIds.push(id);
    if (name !== '' && !server.names.includes(name)) server.names.push(name);
    return new SimulatedLink(server, address, transport, hears);
  }

  /** By name, by a node's id, or as `product/name`. */
  named(name: string): SimulatedServer[] {
    const key = nameKey(name);
    const found = this.all.filter(({ names, nodeIds, dialect: { product } }) => {
      const qualified = names.flatMap((each) => [`${product}/${each}`, `${PRODUCT_NAMES[product]}/${each}`]);
      return [...names, ...nodeIds, ...qualified].some((each) => nameKey(each) === key);
    });
    const exact = found.filter(({ names }) => names.includes(name));
    return exact.length > 0 ? exact : found;
  }

  ofProduct(product: Product, among = this.all): SimulatedServer[] {
    return among.filter(({ dialect }) => dialect.product === product);
  }

  /** Without a name: the GeViSoft, or the only server. */
  find(given: string): SimulatedServer {
    const name = given || this.usualName;
    const gevisofts = this.ofProduct('gevisoft');
    const found = name ? this.named(name) : gevisofts.length > 0 ? gevisofts : this.all;
    const [first, second] = found;
    if (first && !second) return first;
    const all = someOf(found.map((each) => `${each.dialect.product}/${each.name} (${each.nodeIds.join(', ')})`));
    if (first)
      throw new GeviError(
        'AMBIGUOUS_NAME',
        name ? MISTAKES.twoServers({ name: quoted(name), all }) : MISTAKES.whichServer({ all }),
      );
    if (this.all.length === 0) throw new GeviError('NOT_FOUND', MISTAKES.noServers());
    const advice =
      didYouMean(name, this.names) ?? MISTAKES.serversAre({ names: someOf(this.all.map((each) => each.name)) });
    throw new GeviError('UNKNOWN_NAME', MISTAKES.unknownServer({ name: quoted(name) }).and(advice));
  }
}
