import type { Catalog } from '../../actions/catalog';
import type { Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { describe } from '../../common/wording';
import { folderNamed, valueNamed, type Folder } from '../../setup/tree';
import { listMappings } from '../../setup/views/mappings';
import { listServers } from '../../setup/views/servers';
import { shortHash } from '../identity';
import { drawingHash, drawMapping, type Drawing } from './drawing';
import { listenerLabel, shortLabel } from './labels';
import { Layout, type Placement } from './layout';
import { toLiteralName } from './literal-text';
import { mappingKeys, type Provenance } from './provenance';
import { TAB_LIST } from './tab-list';

export type FlowNode = { id: string; type: string } & Record<string, unknown>;

export interface ImportOptions {
  catalog: Catalog;
  /** Written into the server nodes, so that they use the same catalog. */
  catalogFile?: string;
  /** Of the GeViSoft; a setup does not hold its own address. */
  host?: string;
  /** Send the outputs, instead of mirroring them. */
  run?: boolean;
}

export interface Imported {
  flows: FlowNode[];
  warnings: string[];
}

const TAB_INFO = {
  mirror:
    'Imported action mappings. They **mirror** the server: each output shows what it would send, and sends nothing.',
  run: 'Imported action mappings. They **send** their outputs, so remove them from GeViSoft or everything happens twice.',
};

function marks(disabled: string | undefined): object {
  return disabled === undefined ? {} : { d: true, info: disabled };
}

class FlowBuilder {
  readonly warnings: string[] = [];
  private readonly servers = new Map<string, FlowNode>();
  private readonly tabs: { ids: number[]; keys: string[] }[] = [];
  private readonly nodes: FlowNode[] = [];
  private readonly layout = new Layout();

  constructor(
    /** Keeps the ids of two different files apart. */
    private readonly seed: string,
    private readonly options: ImportOptions,
  ) {}

  addServer(product: Product, alias: string | null, host: string, port: unknown = ''): FlowNode {
    const { catalogFile } = this.options;
    const name = toLiteralName(alias ?? 'GeViSoft');
    return getOrCreate(this.servers, JSON.stringify([product, alias]), () => ({
      ...{ id: this.id('server', product, alias), type: 'gevi-server', name, product, transport: 'telnet', host, port },
      ...(catalogFile !== undefined && { catalogFile }),
    }));
  }

  addMapping({ caption, input, outputs }: Drawing, mapping: Provenance): void {
    const { run = false } = this.options;
    const placement = this.layout.place(
      listenerLabel(input),
      outputs.map((output) => shortLabel(output.caption || output.action)),
    );
    const [group, inputId] = [this.id('group', mapping.key), this.id('in', mapping.key)];
    const within = { z: this.enterOnTab(placement, mapping), g: group };
    const outputNodes = outputs.map(
      ({ product, server, caption: name, action, params, ignorePayload, disabled }, index) => ({
        ...{ id: this.id('out', mapping.key, index), type: 'gevi-action-out', ...within, name: toLiteralName(name) },
        ...{
          server: this.serverFor(product, server),
          action,
          params,
          ignorePayload,
          mirror: !run,
          outputs: run ? 1 : 2,
        },
        ...{ ...marks(disabled), ...placement.outputs[index], wires: run ? [[]] : [[], []] },
      }),
    );
    const outputIds = outputNodes.map(({ id }) => id);
    const needsAttention = [input, ...outputs].some(({ disabled }) => disabled !== undefined);
    if (needsAttention)
      this.warnings.push(
        `Mapping ${mapping.id} ${describe(caption)} has a disabled node: ${[input, ...outputs].find(({ disabled }) => disabled)?.disabled ?? ''}`,
      );
    const style = { label: true, ...(needsAttention && { stroke: '#ff7f00' }) };
    this.nodes.push(
      {
        id: group,
        type: 'group',
        z: within.z,
        name: caption,
        style,
        nodes: [inputId, ...outputIds],
        ...placement.group,
      },
      {
        ...{ id: inputId, type: 'gevi-action-in', ...within, name: '', server: this.serverFor('gevisoft', null) },
        ...{ action: input.action, filters: input.filters, ignoreOwn: false, mapping: { ...mapping, node: inputId } },
        ...{ ...marks(input.disabled), ...placement.input, wires: [outputIds] },
      },
    );
    for (const node of outputNodes) this.nodes.push(node);
  }

  flows(): FlowNode[] {
    const tabs = this.tabs.map(({ ids, keys }, index) => ({
      id: this.id('tab', index),
      type: 'tab',
      label: `Mappings ${ids[0] ?? ''}-${ids.at(-1) ?? ''}`,
      disabled: false,
      info: `${TAB_INFO[this.options.run ? 'run' : 'mirror']}\n\nKeep the tab's variable ${TAB_LIST}: an export finds deleted mappings by it.`,
      env: [{ name: TAB_LIST, value: keys.join(' '), type: 'str' }],
    }));
    return [...tabs, ...this.servers.values(), ...this.nodes];
  }

  private enterOnTab({ tab }: Placement, { id, key }: Provenance): string {
    const listed = (this.tabs[tab] ??= { ids: [], keys: [] });
    listed.ids.push(id);
    listed.keys.push(key);
    return this.id('tab', tab);
  }

  private serverFor(product: Product, alias: string | null): string {
    const known = this.servers.get(JSON.stringify([product, alias]));
    if (known) return known.id;
    // An empty host would mean this machine, and so perhaps the wrong recorder.
    const variable = `GEVI_HOST_${(alias ?? '').toUpperCase().replace(/\W/g, '_')}`;
    this.warnings.push(
      `The file has no address for the server ${describe(alias)}. Enter it in its node, or set ${variable}.`,
    );
    return this.addServer(product, alias, `\${${variable}}`).id;
  }

  private id(...parts: unknown[]): string {
    return shortHash(this.seed + JSON.stringify(parts));
  }
}

/** A setup's mappings as flows to import. The same setup gives the same ids, and no password is in them. */
export function mappingsToFlows(root: Folder, options: ImportOptions): Imported {
  const keys = mappingKeys(root);
  const servers = listServers(root);
  const builder = new FlowBuilder(shortHash(JSON.stringify([keys, servers])), options);
  builder.addServer(
    'gevisoft',
    null,
    options.host ?? '127.0.0.1',
    valueNamed(folderNamed(root, 'GETAS'), 'TCPPort') || '',
  );
  for (const { product, alias, host } of servers)
    if (host !== '') builder.addServer(product, alias, toLiteralName(host));
  listMappings(root, options.catalog).forEach((mapping, index) => {
    const drawing = drawMapping(mapping, servers, options.catalog);
    builder.addMapping(drawing, { id: mapping.id, key: keys[index] ?? '', drawn: drawingHash(drawing) });
  });
  return { flows: builder.flows(), warnings: builder.warnings };
}
