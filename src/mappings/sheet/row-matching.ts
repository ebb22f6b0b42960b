import { getOrCreate } from '../../common/collections';
import { maskWithin } from '../../common/secrets';
import type { BaseMappings, Stored } from '../base-mappings';
import { inputKeyOf, type RowGroup } from './row-groups';
import type { RowOutputs } from './row-outputs';
import type { SheetRow } from './sheet-rows';
import { captionKey } from './text-guard';

/** For each row that has one, the position of the output that it stands for. */
export type Pairing = Map<SheetRow, number>;

/** Finds what rows stand for in the base, by their content. */
export class RowMatcher {
  private readonly inputKeys = new Map<Stored, string>();
  private byInput: Map<string, Stored[]> | undefined;

  constructor(
    private readonly base: BaseMappings,
    private readonly outputs: RowOutputs,
    private readonly prune: boolean,
  ) {}

  hasInputOf({ head, inputKey }: RowGroup, stored: Stored): boolean {
    const { input } = this.outputs.cellsOf(stored);
    return (
      head.input === input ||
      inputKey === this.inputKeyOf(stored) ||
      (/[^ -~]/.test(input) && this.outputs.isSameText(head.input, input))
    );
  }

  hasCaptionOf({ head: { caption } }: RowGroup, { mapping }: Stored): boolean {
    return caption === undefined || this.outputs.isSameCaption(caption, mapping.caption);
  }

  /** The mappings with the group's caption and input. */
  namesakesOf({ head: { caption }, inputKey }: RowGroup): Stored[] {
    if (!this.byInput) {
      this.byInput = new Map();
      for (const stored of this.base.all) {
        const input = this.inputKeyOf(stored);
        for (const key of [input, `${input}\n${captionKey(maskWithin(stored.mapping.caption))}`])
          getOrCreate(this.byInput, key, () => []).push(stored);
      }
    }
    return this.byInput.get(caption === undefined ? inputKey : `${inputKey}\n${captionKey(maskWithin(caption))}`) ?? [];
  }

  /** The rows that say what an output says. One that is still in its place goes first. */
  pairUnchanged({ rows }: RowGroup, stored: Stored): Pairing {
    const pairing: Pairing = new Map();
    const free = new Set(stored.mapping.outputs.keys());
    const pair = (row: SheetRow, choices: Iterable<number>): void => {
      if (pairing.has(row) || row.output === '') return;
      for (const at of choices) {
        if (!free.has(at) || !this.outputs.says(row, stored, at)) continue;
        pairing.set(row, at);
        free.delete(at);
        return;
      }
    };
    for (const row of rows)
      pair(row, [
        (row.origin && [stored.key, stored.legacyKey].includes(row.origin.key) ? row.origin.step : (row.step ?? 0)) - 1,
      ]);
    for (const row of rows) pair(row, free);
    return pairing;
  }

  /** Whether the mapping is already what the rows ask for. */
  isSatisfied(group: RowGroup, stored: Stored): boolean {
    if (!this.hasCaptionOf(group, stored) || !this.hasInputOf(group, stored)) return false;
    const rows = group.rows.filter(({ output }) => output !== '');
    const pairing = this.pairUnchanged(group, stored);
    const places = rows.flatMap((row) => (row.step === undefined ? [] : (pairing.get(row) ?? [])));
    const hasAll = this.prune || rows.length === 0 ? rows.length === stored.mapping.outputs.length : true;
    return (
      hasAll &&
      rows.every((row) => pairing.has(row) && this.outputs.hasCaptionOf(row, stored, pairing.get(row) ?? -1)) &&
      places.every((place, at) => place > (places[at - 1] ?? -1))
    );
  }

  private inputKeyOf(stored: Stored): string {
    return getOrCreate(this.inputKeys, stored, () => inputKeyOf(this.outputs.cellsOf(stored).input, this.base.catalog));
  }
}
