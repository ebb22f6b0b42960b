import type { Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { describe, quoted } from '../../common/wording';
import { folderNamed, valueNamed } from '../../setup/tree';
import type { BaseMappings } from '../base-mappings';
import type { NameOf } from '../describe';
import { DRAWING_TEXTS } from './drawing-texts';
import type { FlowNode } from './flow-patch';
import { toLiteralName } from './literal-text';
import { nodeId } from './provenance';

interface ServerNode {
  id: string;
  name: string;
}

export interface ServerOptions {
  /** Written into the server nodes, so that they use the same catalog. */
  catalogFile?: string;
  /** Of the GeViSoft; a setup does not hold its own address. */
  host?: string;
  /** In place of the setup's own. */
  port?: number;
  /** The labels show these names, so the layout leaves room for them. */
  nameOf?: NameOf;
  /** The id for a new node of the GeViSoft. */
  gevisoftId?: string;
  /** Gives the nodes other ids than an earlier import of the same mappings has. */
  salt?: string;
  /** A server node that the flows have already, to use in place of a new one. */
  standIn?: (product: Product, alias: string | null) => (ServerNode & { host?: unknown }) | undefined;
}

const GEVISOFT = 'GeViSoft';

/** The server nodes for a setup's mappings: those that the flows have, and new ones. */
export class ServerNodes {
  readonly added: FlowNode[] = [];
  /** Also of the mappings that are drawn with them. */
  readonly warnings: Message[] = [];
  private readonly nodes = new Map<string, ServerNode>();

  constructor(
    private readonly base: BaseMappings,
    readonly options: ServerOptions,
  ) {}

  /** Also the recorders that no mapping uses yet. */
  addAll(): void {
    this.nodeFor('gevisoft', null);
    for (const { product, alias, host } of this.base.servers) if (host !== '') this.nodeFor(product, alias);
  }

  nodeFor(product: Product, alias: string | null): ServerNode {
    return getOrCreate(this.nodes, JSON.stringify([product, alias]), () => {
      const standIn = this.options.standIn?.(product, alias);
      if (!standIn) return this.add(product, alias);
      if (alias !== null) this.compareHosts(product, alias, standIn.host);
      return { id: standIn.id, name: standIn.name };
    });
  }

  private add(product: Product, alias: string | null): ServerNode {
    const { catalogFile, salt = '', gevisoftId, host = '127.0.0.1', port } = this.options;
    const { root, revision } = this.base;
    const server = {
      id: (alias === null ? gevisoftId : undefined) ?? nodeId(revision + salt, 'server', product, alias),
      name: toLiteralName(alias ?? GEVISOFT),
    };
    const address =
      alias === null
        ? { host, port: port ?? (valueNamed(folderNamed(root, 'GETAS'), 'TCPPort') || '') }
        : { host: this.hostFor(product, alias), port: '' };
    const link = { product, transport: 'telnet', ...address };
    this.added.push({ ...server, type: 'gevi-server', ...link, ...(catalogFile !== undefined && { catalogFile }) });
    return server;
  }

  private hostInSetup(product: Product, alias: string): string | undefined {
    return this.base.servers.find((each) => each.product === product && each.alias === alias && each.host !== '')?.host;
  }

  private hostFor(product: Product, alias: string): string {
    const host = this.hostInSetup(product, alias);
    if (host !== undefined) return toLiteralName(host);
    // An empty host would mean this machine, and so perhaps the wrong recorder.
    const variable = `GEVI_HOST_${alias.toUpperCase().replace(/\W/g, '_')}`;
    this.warnings.push(DRAWING_TEXTS.noHost({ alias: describe(alias), variable }));
    return `\${${variable}}`;
  }

  /** The same alias can be another recorder on another site. */
  private compareHosts(product: Product, alias: string, used: unknown): void {
    const host = this.hostInSetup(product, alias);
    if (host === undefined || typeof used !== 'string' || used === '') return;
    if (used.trim().toLowerCase() !== host.trim().toLowerCase())
      this.warnings.push(DRAWING_TEXTS.otherHost({ alias: quoted(alias), used: quoted(used), host: quoted(host) }));
  }
}
