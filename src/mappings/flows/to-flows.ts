import type { Catalog } from '../../actions/catalog';
import type { Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { shortHash } from '../../common/hash';
import { inWords, type Message } from '../../common/messages';
import { describe, quoted } from '../../common/wording';
import { folderNamed, valueNamed, type Folder } from '../../setup/tree';
import { BaseMappings, type Stored } from '../base-mappings';
import { drawingHash, drawMapping, type DrawnOutput } from './drawing';
import { DRAWING_TEXTS } from './drawing-texts';
import { listenerLabel, senderLabel } from './labels';
import { Layout } from './layout';
import { toLiteralName } from './literal-text';
import { hintsOf, hostsOf, nodeId, sampleOf, siteOf, type OutputProvenance, type Provenance } from './provenance';
import { TAB_LIST, TAB_STAMP, type TabStamp } from './tab-stamp';

export type FlowNode = { id: string; type: string } & Record<string, unknown>;

export interface ImportOptions {
  catalog: Catalog;
  /** Written into the server nodes, so that they use the same catalog. */
  catalogFile?: string;
  /** Of the GeViSoft; a setup does not hold its own address. */
  host?: string;
  /** In place of the setup's own. */
  port?: number;
  /** Send the outputs, instead of mirroring them. */
  run?: boolean;
  /** Only the mappings with these numbers. */
  ids?: readonly number[];
  /** The setup's name, for people. */
  file?: string;
  /** Gives the nodes other ids than an earlier import of the same mappings has. */
  salt?: string;
  /** A server node that the flows have already, to use in place of a new one. */
  standIn?: (product: Product, alias: string | null) => { id: string; name: string; host?: unknown } | undefined;
}

export interface Imported {
  flows: FlowNode[];
  warnings: Message[];
}

const TAB_INFO = {
  mirror:
    'Imported action mappings. They **mirror** the server: each output shows what it would send, and sends nothing.',
  run: 'Imported action mappings. They **send** their outputs, so remove them from GeViSoft or everything happens twice.',
};

function marks(disabled: Message | undefined): object {
  return disabled === undefined ? {} : { d: true, info: inWords(disabled) };
}

const GEVISOFT = 'GeViSoft';
/** As long as the word for either mode in any language. */
const MODE_WORD = 'spiegelt';

class FlowBuilder {
  readonly warnings: Message[] = [];
  private readonly servers = new Map<string, { id: string; name: string }>();
  private readonly serverNodes: FlowNode[] = [];
  private readonly tabs: Stored[][] = [];
  private readonly nodes: FlowNode[] = [];
  private readonly layout = new Layout();
  private readonly importId: string;
  private readonly seed: string;

  constructor(
    private readonly base: BaseMappings,
    private readonly options: ImportOptions,
  ) {
    const variant = (options.ids?.join() ?? '') + (options.salt ?? '');
    this.seed = variant === '' ? base.revision : shortHash(base.revision + variant);
    this.importId = `${base.revision}-${shortHash(variant).slice(0, 8)}`;
  }

  addServer(
    product: Product,
    alias: string | null,
    host: () => string,
    port: unknown = '',
  ): { id: string; name: string } {
    const { catalogFile, salt = '' } = this.options;
    return getOrCreate(this.servers, JSON.stringify([product, alias]), () => {
      const standIn = this.options.standIn?.(product, alias);
      if (standIn && alias !== null) this.compareHosts(product, alias, standIn.host);
      if (standIn) return { id: standIn.id, name: standIn.name };
      const server = {
        id: nodeId(this.base.revision + salt, 'server', product, alias),
        name: toLiteralName(alias ?? GEVISOFT),
      };
      const link = { product, transport: 'telnet', host: host(), port };
      this.serverNodes.push({
        ...server,
        type: 'gevi-server',
        ...link,
        ...(catalogFile !== undefined && { catalogFile }),
      });
      return server;
    });
  }

  addMapping(stored: Stored): void {
    const {
      key,
      mapping: { id },
    } = stored;
    const drawing = drawMapping(stored.mapping, this.base.servers, this.base.catalog);
    const { caption, input, outputs } = drawing;
    const gevisoft = this.serverFor('gevisoft', null);
    const placement = this.layout.place(
      listenerLabel(input, gevisoft.name),
      outputs.map((output) => senderLabel(output, this.serverFor(output.product, output.server).name, MODE_WORD)),
    );
    (this.tabs[placement.tab] ??= []).push(stored);
    const [group, inputId] = [nodeId(this.seed, 'group', key), nodeId(this.seed, 'in', key)];
    const within = { z: nodeId(this.seed, 'tab', placement.tab), g: group };
    const outputNodes = outputs.map((output, index) => ({
      ...this.outputNode(output, key, index),
      ...within,
      ...placement.outputs[index],
    }));
    const outputIds = outputNodes.map((node) => node.id);
    const disabled = [input, ...outputs].find((side) => side.disabled)?.disabled;
    if (disabled)
      this.warnings.push(DRAWING_TEXTS.hasDisabledNode({ id, caption: describe(caption), reason: disabled }));
    const style = { label: true, ...(disabled && { stroke: '#ff7f00' }) };
    const mapping: Provenance = { id, key, drawn: drawingHash(drawing), node: inputId, import: this.importId };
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
        ...{ id: inputId, type: 'gevi-action-in', ...within, name: '', server: gevisoft.id },
        ...{ action: input.action, filters: input.filters, ignoreOwn: false, mapping },
        ...{ ...marks(input.disabled), ...placement.input, wires: [outputIds] },
      },
      ...outputNodes,
    );
  }

  flows(): FlowNode[] {
    const { run, file = '' } = this.options;
    const mode = run ? 'run' : 'mirror';
    const common = {
      import: this.importId,
      tabs: this.tabs.length,
      file,
      site: siteOf(this.base),
      hosts: hostsOf(this.base),
      sample: sampleOf(this.base),
    };
    const tabs = this.tabs.map((listed, index) => {
      const id = nodeId(this.seed, 'tab', index);
      const stamp: TabStamp = {
        ...common,
        tab: id,
        mode,
        hints: listed.map(({ mapping }) => hintsOf(mapping).join(' ')),
      };
      return {
        id,
        type: 'tab',
        label: `Mappings ${listed[0]?.mapping.id ?? ''}-${listed.at(-1)?.mapping.id ?? ''}${run ? ' (sending)' : ''}`,
        disabled: false,
        info: `${TAB_INFO[mode]}\n\nKeep the tab's variables ${TAB_LIST} and ${TAB_STAMP}: an export needs them.`,
        env: [
          { name: TAB_LIST, value: listed.map(({ key }) => key).join(' '), type: 'str' },
          { name: TAB_STAMP, value: JSON.stringify(stamp), type: 'json' },
        ],
      };
    });
    return [...tabs, ...this.serverNodes, ...this.nodes];
  }

  /** The same alias can be another recorder on another site. */
  private compareHosts(product: Product, alias: string, used: unknown): void {
    const { host = '' } =
      this.base.servers.find((server) => server.product === product && server.alias === alias) ?? {};
    if (
      host === '' ||
      typeof used !== 'string' ||
      used === '' ||
      used.trim().toLowerCase() === host.trim().toLowerCase()
    )
      return;
    this.warnings.push(DRAWING_TEXTS.otherHost({ alias: quoted(alias), used: quoted(used), host: quoted(host) }));
  }

  private outputNode(output: DrawnOutput, key: string, index: number): FlowNode {
    const { product, server: alias, caption, action, params, ignorePayload, disabled } = output;
    const { run = false } = this.options;
    const [id, server] = [nodeId(this.seed, 'out', key, index), this.serverFor(product, alias).id];
    const mapping: OutputProvenance = { import: this.importId, key, output: index + 1, node: id, server, alias };
    return {
      ...{ id, type: 'gevi-action-out', name: toLiteralName(caption), server, action, params, ignorePayload, mapping },
      ...{ mirror: !run, outputs: run ? 1 : 2, ...marks(disabled), wires: run ? [[]] : [[], []] },
    };
  }

  private serverFor(product: Product, alias: string | null): { id: string; name: string } {
    return this.addServer(product, alias, () => {
      // An empty host would mean this machine, and so perhaps the wrong recorder.
      const variable = `GEVI_HOST_${(alias ?? '').toUpperCase().replace(/\W/g, '_')}`;
      this.warnings.push(DRAWING_TEXTS.noHost({ alias: describe(alias), variable }));
      return `\${${variable}}`;
    });
  }
}

/** A setup's mappings as flows to import. The same setup gives the same ids, and no password is in them. */
export function mappingsToFlows(root: Folder, options: ImportOptions): Imported {
  const base = new BaseMappings(root, options.catalog);
  const builder = new FlowBuilder(base, options);
  const port = options.port ?? (valueNamed(folderNamed(root, 'GETAS'), 'TCPPort') || '');
  builder.addServer('gevisoft', null, () => options.host ?? '127.0.0.1', port);
  for (const { product, alias, host } of base.servers)
    if (host !== '') builder.addServer(product, alias, () => toLiteralName(host));
  const chosen = options.ids && new Set(options.ids);
  for (const stored of base.all) if (chosen?.has(stored.mapping.id) ?? true) builder.addMapping(stored);
  return { flows: builder.flows(), warnings: builder.warnings };
}
