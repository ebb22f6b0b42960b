import { createRule } from '../../setup/edits/mapping-writer';
import { modelFor, writeOutput } from '../../setup/edits/output-writer';
import type { InputPatch, MappingPatch, OutputPatch } from '../../setup/edits/schema';
import type { BaseMappings, Stored } from '../base-mappings';
import { readInputCell } from './cells';
import { placeOf, type RowGroup } from './row-groups';
import type { Pairing, RowMatcher } from './row-matching';
import type { RowOutputs } from './row-outputs';
import type { Sheet, SheetRow } from './sheet-rows';
import { TEXTS } from './texts';

const MOST_OUTPUTS = 1000;

type Patch = MappingPatch & { input: InputPatch };

/** Turns the rows of a mapping into a patch that touches only what they change. Faults go to the sheet. */
export class RowPatcher {
  /** The mappings that have outputs without a row. */
  readonly lackingRows: number[] = [];

  constructor(
    private readonly sheet: Sheet,
    private readonly base: BaseMappings,
    private readonly outputs: RowOutputs,
    private readonly matcher: RowMatcher,
    private readonly prune: boolean,
  ) {}

  /** Outputs that have no row stay, unless the sheet prunes. */
  update(group: RowGroup, stored: Stored): Patch {
    const pairing = this.matcher.pairUnchanged(group, stored);
    this.pairEdited(group, stored, pairing);
    const paired = new Set(pairing.values());
    const absent = [...stored.mapping.outputs.keys()].filter((at) => !paired.has(at));
    if (absent.length > 0) this.lackingRows.push(stored.mapping.id);
    const placed = this.rowsWithOutput(group, absent.length > 0 && !this.prune).map((row) => {
      const at = pairing.get(row);
      const model = at === undefined ? this.sourceOf(row) : { stored, at };
      return {
        place: row.step ?? (at === undefined ? Number.MAX_SAFE_INTEGER : at + 1),
        patch: this.outputOf(row, model),
      };
    });
    const kept = absent.map((at) => ({ place: at + 1, patch: { copyOf: { output: at + 1 } } }));
    const outputs = [...(this.prune ? [] : kept), ...placed]
      .sort((a, b) => a.place - b.place)
      .map(({ patch }) => patch);
    return { ...this.headOf(group, stored), outputs };
  }

  /** `model` is the mapping that the rows were copied from. */
  create(group: RowGroup, model: Stored | undefined): Patch {
    const outputs = this.rowsWithOutput(group, false).map((row) => this.outputOf(row, this.sourceOf(row)));
    return { ...this.headOf(group, model), outputs };
  }

  private headOf(group: RowGroup, stored: Stored | undefined): Pick<Patch, 'caption' | 'input'> {
    const { head } = group;
    const read = (): InputPatch => {
      const input = readInputCell(head.input, this.base.catalog);
      createRule(this.base.trial, { input }, stored?.rule);
      return input;
    };
    return {
      caption: stored && this.matcher.hasCaptionOf(group, stored) ? undefined : head.caption?.normalize('NFC'),
      input:
        stored && this.matcher.hasInputOf(group, stored) ? {} : (this.sheet.attempt(head.line, 'input', read) ?? {}),
    };
  }

  private rowsWithOutput({ rows }: RowGroup, keepsAbsent: boolean): SheetRow[] {
    for (const { line, output, server, origin, id } of rows) {
      const wasEmptied =
        keepsAbsent && ((origin?.id === id && origin?.step !== 0 && origin !== undefined) || rows.length === 1);
      if (output === '' && (wasEmptied || (server !== '' && !origin)))
        this.sheet.fault(line, 'output', TEXTS.emptyOutput());
    }
    const surplus = rows[MOST_OUTPUTS];
    if (surplus) this.sheet.fault(surplus.line, undefined, TEXTS.tooManyOutputs());
    return rows.filter(({ output }) => output !== '');
  }

  /** By fingerprint. Rows that have none go by their step, or else by what they leave in no doubt. */
  private pairEdited(group: RowGroup, stored: Stored, pairing: Pairing): void {
    const { outputs } = stored.mapping;
    const taken = new Set(pairing.values());
    const free = (): number[] => [...outputs.keys()].filter((at) => !taken.has(at));
    const open = (): SheetRow[] => group.rows.filter((row) => row.output !== '' && !pairing.has(row));
    const pairBy = (fits: (row: SheetRow, at: number) => boolean): void => {
      for (const row of open()) {
        const at = free().find((each) => fits(row, each));
        if (at === undefined) continue;
        pairing.set(row, at);
        taken.add(at);
      }
    };
    if (group.origin) {
      pairBy((row, at) => row.origin?.id === group.id && row.origin?.step === at + 1);
      return;
    }
    const isSameAction = (row: SheetRow, at: number): boolean =>
      this.outputs.actionOf(row) === outputs[at]?.name?.toLowerCase();
    const isSameTarget = (row: SheetRow, at: number): boolean =>
      isSameAction(row, at) && row.server === (outputs[at]?.server ?? '');
    const isComplete = this.prune || group.rows.length >= outputs.length;
    pairBy((row, at) => placeOf(row) === at + 1);
    if (isComplete) [isSameTarget, isSameAction].forEach(pairBy);
    for (const row of this.prune ? [] : open().filter(({ step }) => step === undefined)) {
      const rival = free().find((at) => isComplete || isSameTarget(row, at));
      if (rival === undefined) continue;
      this.sheet.fault(row.line, 'output', TEXTS.unclearOutput({ number: rival + 1, next: outputs.length + 1 }));
    }
  }

  private sourceOf({ origin }: SheetRow): { stored: Stored; at: number } | undefined {
    const stored = origin && this.base.find(origin.key);
    return origin && stored?.mapping.outputs[origin.step - 1] && { stored, at: origin.step - 1 };
  }

  private outputOf(row: SheetRow, model: { stored: Stored; at: number } | undefined): OutputPatch {
    const { trial } = this.base;
    const copyOf = model && { mapping: model.stored.mapping.id, output: model.at + 1 };
    const isNamed = model && this.outputs.hasCaptionOf(row, model.stored, model.at);
    const caption = isNamed ? undefined : row.outputCaption?.normalize('NFC') || undefined;
    if (model && this.outputs.says(row, model.stored, model.at)) return { copyOf, caption };
    const read = (): OutputPatch => {
      // Another action would bring its own caption, and the row would then differ from the file.
      const kept = row.outputCaption ? model?.stored.mapping.outputs[model.at]?.caption : undefined;
      const patch = { ...this.outputs.patchOf(row), copyOf, caption: caption ?? kept };
      writeOutput(trial, patch, copyOf && modelFor(trial, undefined, copyOf));
      return patch;
    };
    const target = this.sheet.attempt(row.line, 'server', () => this.outputs.targetOf(row));
    return (target && this.sheet.attempt(row.line, 'output', read)) ?? {};
  }
}
