import type { Product } from '../../actions/types';
import { shortHash } from '../../common/hash';
import { inWords, type Message } from '../../common/messages';
import { describe } from '../../common/wording';
import type { BaseMappings, Stored } from '../base-mappings';
import { drawMapping, type DrawnInput, type DrawnOutput } from './drawing';
import { DRAWING_TEXTS } from './drawing-texts';
import { effectsOf } from './effects';
import type { FlowNode } from './flow-patch';
import { listenerLabel, senderLabel, withName } from './labels';
import { Layout } from './layout';
import { toLiteralName } from './literal-text';
import { movedVariable, type MovedEntry } from './moved-list';
import { fileStampOf, nodeId, tabEnv, type TabEntry } from './provenance';
import type { ServerNodes } from './server-nodes';
import { Stamps } from './stamps';
import { TAB_LIST, TAB_STAMP, type TabStamp } from './tab-stamp';

export interface BuildOptions {
  /** Send the outputs, instead of mirroring them. */
  run?: boolean;
  /** The mappings have left the file. They send, and no tab lists them. */
  moved?: boolean;
  /** Only the mappings with these numbers. */
  ids?: readonly number[];
  /** The setup's name, for people. */
  file?: string;
  salt?: string;
}

const TAB_INFO = {
  mirror:
    'Imported action mappings. They **mirror** the server: each output shows what it would send, and sends nothing.',
  run: 'Imported action mappings. They **send** their outputs, so remove them from GeViSoft or everything happens twice.',
  moved: 'Action mappings that were moved out of GeViSoft. They **send** their outputs, and no export takes them back.',
};

/** As long as the word for either mode in any language. */
const MODE_WORD = 'spiegelt';

const marks = (disabled: Message | undefined): object => (disabled ? { d: true, info: inWords(disabled) } : {});

export function listenerValues({ action, filters, disabled }: DrawnInput): Record<string, unknown> {
  return { action, filters, ...marks(disabled) };
}

export function senderValues(output: DrawnOutput, server: string): Record<string, unknown> {
  const { caption, action, params, ignorePayload, disabled } = output;
  return { name: toLiteralName(caption), server, action, params, ignorePayload, ...marks(disabled) };
}

/** `onward` is what the first output is wired to. */
export function modeValues(sends: boolean, onward: string[] = []): Record<string, unknown> {
  return { mirror: !sends, outputs: sends ? 1 : 2, wires: sends ? [onward] : [onward, []] };
}

/** Draws mappings onto new tabs. */
export class FlowBuilder {
  readonly nodes: FlowNode[] = [];
  private readonly tabs: { ids: number[]; entries: TabEntry[]; left: MovedEntry[] }[] = [];
  private readonly layout = new Layout();
  private readonly seed: string;
  private readonly sends: boolean;
  private readonly stamps: Stamps;

  constructor(
    private readonly base: BaseMappings,
    private readonly servers: ServerNodes,
    private readonly options: BuildOptions,
    stamps?: Stamps,
  ) {
    const variant = (options.ids?.join() ?? '') + (options.salt ?? '') + (options.moved ? 'moved' : '');
    this.seed = variant === '' ? base.revision : shortHash(base.revision + variant);
    this.stamps = stamps ?? new Stamps(`${base.revision}-${shortHash(variant).slice(0, 8)}`);
    this.sends = options.run === true || options.moved === true;
  }

  get tabCount(): number {
    return this.tabs.length;
  }

  addMapping(stored: Stored, identity?: string): void {
    const { servers, stamps, options } = this;
    const { key, mapping } = stored;
    const drawing = drawMapping(mapping, this.base.servers, this.base.catalog);
    const { caption, input, outputs } = drawing;
    const gevisoft = servers.nodeFor('gevisoft', null);
    const placement = this.layout.place(
      listenerLabel({ ...input, filters: this.named(input.action, 'gevisoft', input.filters) }, gevisoft.name),
      outputs.map((output) =>
        senderLabel(
          { ...output, params: this.named(output.action, output.product, output.params) },
          servers.nodeFor(output.product, output.server).name,
          MODE_WORD,
        ),
      ),
    );
    const tab = (this.tabs[placement.tab] ??= { ids: [], entries: [], left: [] });
    tab.ids.push(mapping.id);
    if (!options.moved) tab.entries.push(stamps.entry(stored, identity));
    const idOf = (part: string, ...more: number[]): string => nodeId(this.seed, part, identity ?? key, ...more);
    const [group, inputId] = [idOf('group'), idOf('in')];
    if (options.moved && !stamps.line) {
      const effects = effectsOf(mapping, this.base.servers, this.base.catalog);
      tab.left.push({ node: inputId, server: gevisoft.id, caption: caption ?? '', effects });
    }
    const within = { z: nodeId(this.seed, 'tab', placement.tab), g: group };
    const outputNodes = outputs.map((output, index) => {
      const [id, server] = [idOf('out', index), servers.nodeFor(output.product, output.server).id];
      return {
        ...{ id, type: 'gevi-action-out', ...senderValues(output, server), ...modeValues(this.sends) },
        ...{ mapping: stamps.output(id, server, key, output, index), ...within, ...placement.outputs[index] },
      };
    });
    const outputIds = outputNodes.map((node) => node.id);
    const reason = [input, ...outputs].find((side) => side.disabled)?.disabled;
    if (reason)
      servers.warnings.push(DRAWING_TEXTS.hasDisabledNode({ id: mapping.id, caption: describe(caption), reason }));
    const style = { label: true, ...(reason && { stroke: '#ff7f00' }) };
    const stamp = stamps.listener(inputId, stored, drawing, { identity, run: options.run, moved: options.moved });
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
        ...{ ...listenerValues(input), ignoreOwn: false, mapping: stamp, ...placement.input, wires: [outputIds] },
      },
      ...outputNodes,
    );
  }

  private named<Row extends { param?: string; name?: string; value?: unknown }>(
    action: string,
    product: Product,
    rows: readonly Row[],
  ): Row[] {
    return rows.map((row) => {
      const kind = this.base.catalog.deviceKindOf(action, product, row.param ?? row.name ?? '');
      return { ...row, value: withName(row.value, kind && this.servers.options.nameOf?.(kind, Number(row.value))) };
    });
  }

  /** `further` goes into each tab's stamp. */
  tabNodes(further: Partial<TabStamp> = {}): FlowNode[] {
    const { moved, file = '' } = this.options;
    const mode = this.sends ? 'run' : 'mirror';
    const common = {
      import: this.stamps.importId,
      tabs: this.tabs.length,
      file,
      ...fileStampOf(this.base),
      mode,
    } as const;
    return this.tabs.map(({ ids, entries, left }, index) => {
      const id = nodeId(this.seed, 'tab', index);
      const label = `Mappings ${ids[0] ?? ''}-${ids.at(-1) ?? ''}${moved ? ' (moved)' : this.sends ? ' (sending)' : ''}`;
      const info = `${TAB_INFO[moved ? 'moved' : mode]}\n\nKeep the tab's variables ${TAB_LIST} and ${TAB_STAMP}: an export needs them.`;
      const env = tabEnv(movedVariable(left), entries, {
        ...common,
        ...further,
        tab: id,
        ...(moved && { mode: 'own' }),
      });
      return { id, type: 'tab', label, disabled: false, info, env };
    });
  }
}
