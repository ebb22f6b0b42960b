import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../actions/catalog';
import { valueKey } from '../../actions/compare';
import { maskParams } from '../../actions/masking';
import { parseLine } from '../../actions/parse';
import type { Params, Product, Value } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { didYouMean } from '../../common/nearest';
import { getOwn } from '../../common/records';
import { maskWithin } from '../../common/secrets';
import { quoted } from '../../common/wording';
import type { OutputPatch } from '../../setup/edits/schema';
import { nameAmong } from '../../setup/edits/stored-names';
import type { MappingOutput } from '../../setup/views/mappings';
import type { BaseMappings, Stored } from '../base-mappings';
import { TEXTS as MAPPING_TEXTS } from '../texts';
import { cellsOf, readOutputCell, type MappingCells } from './cells';
import type { SheetRow } from './sheet-rows';
import { captionKey, isMangled } from './text-guard';
import { TEXTS } from './texts';

/** Reads the output of a row, and compares it with those that the base has. */
export class RowOutputs {
  private readonly cells = new Map<Stored, MappingCells>();
  private readonly patches = new Map<SheetRow, OutputPatch>();

  constructor(
    private readonly base: BaseMappings,
    private readonly hasCodePage: boolean,
  ) {}

  cellsOf(stored: Stored): MappingCells {
    return getOrCreate(this.cells, stored, () => cellsOf(stored.mapping, this.base.catalog));
  }

  isSameText(cell: string, original: string): boolean {
    return captionKey(cell) === captionKey(original) || isMangled(cell, original, this.hasCodePage);
  }

  isSameCaption(cell: string, original: string): boolean {
    return this.isSameText(cell, original) || this.isSameText(cell, maskWithin(original));
  }

  /** An alias may be written in another letter case, and GeViSoft by its name. */
  targetOf({ server, product }: SheetRow): { product: Product; server: string | null } {
    const { aliases } = this.base;
    const alike = aliases.has(server)
      ? [server]
      : [...aliases.keys()].filter((known) => this.isSameText(server.toLowerCase(), known.toLowerCase()));
    const alias = alike.length === 1 ? alike[0] : undefined;
    if (server === '' || (alias === undefined && /^gevisoft$/i.test(server)))
      return { product: 'gevisoft', server: null };
    const [only, second] = aliases.get(alias ?? server) ?? [];
    const chosen = only && !second ? only : product;
    if (chosen && chosen !== 'gevisoft') return { product: chosen, server: alias ?? server };
    const problem = only
      ? TEXTS.ambiguousServer({ alias: quoted(server) })
      : MAPPING_TEXTS.unknownServer({ alias: quoted(server) }).and(didYouMean(server, aliases.keys()));
    throw new GeviError('BAD_FILE', problem);
  }

  /** Whether the row's server is of another product than the row says. The server counts. */
  contradictsProduct(row: SheetRow): boolean {
    if (row.product === undefined || (row.isUnedited && row.server === '')) return false;
    return (this.meaningOf(row)?.product ?? row.product) !== row.product;
  }

  patchOf(row: SheetRow): OutputPatch {
    const { product, server } = this.targetOf(row);
    return getOrCreate(this.patches, row, () => readOutputCell(row.output, product, server, this.base.catalog));
  }

  /** The name of its action in lower case, if that can be read. */
  actionOf(row: SheetRow): string | undefined {
    return this.meaningOf(row)?.name?.toLowerCase();
  }

  /** Whether the row does what that output does, however it is spelled. */
  says(row: SheetRow, stored: Stored, at: number): boolean {
    const [cells, output] = [this.cellsOf(stored).outputs[at], stored.mapping.outputs[at]];
    if (!cells || !output) return false;
    const isAsWritten =
      row.server === cells.server &&
      (row.output === cells.output ||
        (isMangled(row.output, cells.output, this.hasCodePage) && /[^ -~]/.test(cells.output)));
    if (isAsWritten && (row.product ?? output.product) === output.product) return true;
    const meant = this.meaningOf(row);
    return meant !== undefined && output.problem === undefined && isSameOutput(meant, output, this.base.catalog);
  }

  /** An empty one asks for nothing. */
  hasCaptionOf({ outputCaption }: SheetRow, stored: Stored, at: number): boolean {
    return !outputCaption || this.isSameCaption(outputCaption, stored.mapping.outputs[at]?.caption ?? '');
  }

  private meaningOf(row: SheetRow): OutputPatch | undefined {
    try {
      const patch = this.patchOf(row);
      return patch.text === undefined
        ? patch
        : { ...patch, ...parseLine(patch.text, patch.product ?? 'gevisoft', this.base.catalog) };
    } catch (error) {
      if (error instanceof GeviError) return undefined;
      throw error;
    }
  }
}

function isSameOutput(
  { product, server, name, code, params = {} }: OutputPatch,
  output: MappingOutput,
  catalog: Catalog,
): boolean {
  const isSameAction = name ? name.toLowerCase() === output.name?.toLowerCase() : code === output.code;
  if (!isSameAction || product !== output.product || server !== output.server) return false;
  // GeViSoft stores every parameter, in the type that it has, whether or not the row gives it.
  const signature = catalog.signatureOf(output.name ?? '', product);
  const valueIn = (known: Params, key: string): Value =>
    getOwn(known, nameAmong(Object.keys(known), key, signature) ?? key) ?? null;
  const agrees = (known: Params): boolean =>
    product === 'gevisoft'
      ? Object.entries(params).every(([key, value]) => valueKey(valueIn(known, key)) === valueKey(value))
      : isDeepStrictEqual(known, params);
  return agrees(output.params) || agrees(maskParams(output.params));
}
