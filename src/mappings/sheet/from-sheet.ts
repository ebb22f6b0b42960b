import type { Catalog } from '../../actions/catalog';
import { isAscii } from '../../common/encodings';
import type { Message } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import type { ReadTable } from '../../files/tables/header';
import { quoted, someOf } from '../../common/wording';
import { updateRule } from '../../setup/edits/mapping-writer';
import { isSameEntry, type Folder } from '../../setup/tree';
import { BaseMappings, type Stored } from '../base-mappings';
import { Plan } from '../plan';
import { TEXTS as MAPPING_TEXTS } from '../texts';
import { shortRevision } from './fingerprint';
import { groupRows, type RowGroup } from './row-groups';
import { RowMatcher } from './row-matching';
import { RowOutputs } from './row-outputs';
import { RowPatcher } from './row-patch';
import { Sheet, type SheetRow } from './sheet-rows';
import { TEXTS } from './texts';

const nameRows = ({ rows }: Pick<RowGroup, 'rows'>): Message =>
  TEXTS.rows({ count: rows.length, rows: someOf(rows.map(({ line }) => line)) });
const isUnedited = ({ rows }: RowGroup): boolean => rows.every((row) => row.isUnedited);

class SheetPlanner {
  readonly plan = new Plan();
  private readonly sheet: Sheet;
  private readonly outputs: RowOutputs;
  private readonly matcher: RowMatcher;
  private readonly patcher: RowPatcher;
  private readonly byId: Map<number, Stored>;
  private readonly outdated: RowGroup[] = [];
  private readonly changed = new Set<Stored>();
  /** The file has changed since the sheet was made from it. */
  private readonly isStale: boolean;

  constructor(
    private readonly table: ReadTable,
    private readonly base: BaseMappings,
    private readonly prune: boolean,
  ) {
    const outputs = (this.outputs = new RowOutputs(base, table.hasCodePage));
    this.sheet = new Sheet(table, this.plan);
    this.matcher = new RowMatcher(base, outputs, prune);
    this.patcher = new RowPatcher(this.sheet, base, outputs, this.matcher, prune);
    this.byId = new Map(base.all.toReversed().map((stored) => [stored.mapping.id, stored]));
    const revisions = [base.revision, base.legacyRevision].map(shortRevision);
    this.isStale = this.sheet.rows.some(
      ({ id, origin }) => id !== undefined && origin && !revisions.includes(origin.revision),
    );
  }

  run(): Plan {
    if (this.isShuffled()) return this.plan;
    const groups = groupRows(this.sheet, this.base.catalog);
    // Those that leave no doubt which mapping they stand for choose first.
    const open = groups
      .filter((group) => !(group.origin && (!this.isStale || isUnedited(group)) && this.takeByKey(group)))
      .filter((group) => !this.isAlreadyIn(group));
    for (const group of open) if (group.id !== undefined) this.takeNumbered(group, group.id);
    for (const group of open) if (group.id === undefined) this.takeNew(group);
    if (this.prune) this.removeAbsent();
    else this.hintAtPruning();
    this.sheet.reportFaults();
    for (const warning of this.table.warnings) this.plan.warn(warning);
    this.warnOfUnusedCells();
    this.warnOfEncoding();
    this.warnOfAge();
    return this.plan;
  }

  /** Sorting only some columns deals the fingerprints out to other mappings' rows. Moving a few outputs does not. */
  private isShuffled(): boolean {
    const foreign = this.sheet.rows.filter(({ id, origin }) => id !== undefined && origin && origin.id !== id);
    const dealtOut = new Set(foreign.map(({ origin }) => origin?.id));
    const lines = foreign.filter(({ id }) => dealtOut.has(id)).map(({ line }) => line);
    if (lines.length <= 2) return false;
    this.plan.refuse(TEXTS.shuffled({ rows: someOf(lines) }));
    return true;
  }

  private warnOfAge(): void {
    const { outdated, plan, sheet } = this;
    if (outdated.length > 0) {
      const fact = TEXTS.changedInFile({ ids: someOf(outdated.map(({ id }) => id ?? '')) });
      plan.warn(fact.and(TEXTS.fileStays()).at(nameRows({ rows: outdated.flatMap(({ rows }) => rows) })));
    }
    const isBlind = sheet.rows.some(({ id }) => id !== undefined) && !sheet.rows.some(({ origin }) => origin);
    if (isBlind && plan.steps.some(({ edit }) => edit.op !== 'create-mapping')) plan.warn(TEXTS.noFingerprints());
  }

  private takeByKey(group: RowGroup): boolean {
    const stored = this.base.claim(group.origin?.key ?? '');
    if (stored) this.update(group, stored);
    return stored !== undefined;
  }

  /** As when the sheet is applied a second time. */
  private isAlreadyIn(group: RowGroup): boolean {
    const numbered = this.byId.get(group.id ?? NaN);
    const fits = (stored: Stored): boolean => !this.base.isClaimed(stored) && this.matcher.isSatisfied(group, stored);
    const stored = numbered && fits(numbered) ? numbered : this.matcher.namesakesOf(group).find(fits);
    // The mapping that the rows came from is still there as it was, so they are an edit of that.
    const source = group.origin && this.base.find(group.origin.key);
    if (
      !stored ||
      (source && source !== stored && !this.base.isClaimed(source) && source.mapping.id < stored.mapping.id)
    )
      return false;
    this.base.take(stored);
    return true;
  }

  private takeNumbered(group: RowGroup, id: number): void {
    const { sheet, matcher } = this;
    const fault = (problem: Message): void => sheet.fault(group.head.line, 'mapping', problem);
    if (group.origin) {
      if (this.takeByKey(group)) return;
      if (this.prune || !isUnedited(group)) fault(TEXTS.changedInFile({ ids: id }).and(TEXTS.startAgain()));
      else this.outdated.push(group);
      return;
    }
    const stored = this.byId.get(id);
    const isKnown =
      stored && (matcher.hasInputOf(group, stored) || (group.head.caption && matcher.hasCaptionOf(group, stored)));
    if (!stored) fault(TEXTS.unknownMapping({ id }));
    else if (
      !isKnown ||
      this.base.isClaimed(stored) ||
      (!matcher.hasInputOf(group, stored) && matcher.namesakesOf(group).length > 0)
    )
      fault(TEXTS.otherMapping({ id, caption: quoted(maskWithin(stored.mapping.caption)) }).and(TEXTS.startAgain()));
    else {
      this.base.take(stored);
      this.update(group, stored);
    }
  }

  private takeNew(group: RowGroup): void {
    const namesakes = this.matcher.namesakesOf(group);
    const twin = namesakes.find((stored) => this.matcher.isSatisfied(group, stored) && !this.changed.has(stored));
    const earlier = namesakes.find((stored) => !this.base.isClaimed(stored));
    if (twin) {
      this.plan.warn(TEXTS.alreadyThere({ id: twin.mapping.id }).at(nameRows(group)));
    } else if (earlier && this.prune && !this.isStale) {
      this.base.take(earlier);
      this.update(group, earlier);
    } else if (earlier) {
      this.sheet.fault(group.head.line, 'mapping', TEXTS.namesake({ id: earlier.mapping.id }));
    } else {
      const model = this.base.find(group.head.origin?.key ?? '');
      this.plan.add(
        { op: 'create-mapping', copyOf: model?.mapping.id, mapping: this.patcher.create(group, model) },
        nameRows(group),
      );
    }
  }

  private update(group: RowGroup, stored: Stored): void {
    const mapping = this.patcher.update(group, stored);
    if (this.sheet.hasFaults) return;
    const rule = this.sheet.attempt(group.head.line, 'mapping', () =>
      updateRule(this.base.trial, stored.rule, mapping),
    );
    if (!rule || isSameEntry(rule, stored.rule)) return;
    this.changed.add(stored);
    this.plan.add({ op: 'update-mapping', id: stored.mapping.id, mapping }, nameRows(group));
  }

  private removeAbsent(): void {
    const absent = this.base.all.filter((stored) => !this.base.isClaimed(stored)).map(({ mapping }) => mapping.id);
    if (absent.length === 0 || this.sheet.hasFaults) return;
    if (this.sheet.rows.length === 0) this.plan.refuse(TEXTS.prunesAll());
    if (this.isStale) this.plan.refuse(TEXTS.prunesNew({ ids: someOf(absent) }).and(TEXTS.startAgain()));
    for (const id of absent) this.plan.add({ op: 'delete-mapping', id }, MAPPING_TEXTS.mapping({ id }));
  }

  /** A sheet of nothing but new mappings lacks the others on purpose. */
  private hintAtPruning(): void {
    const { base, sheet, outdated, patcher, plan } = this;
    if (sheet.hasFaults || sheet.rows.every(({ id }) => id === undefined)) return;
    const named = new Set(outdated.map(({ id }) => id));
    const absent = base.all.filter((stored) => !base.isClaimed(stored) && !named.has(stored.mapping.id));
    const [ids, shortened] = [absent.map(({ mapping }) => mapping.id), patcher.lackingRows];
    const [first, second] = [
      ids.length > 0 ? TEXTS.mappingsStay({ count: ids.length, ids: someOf(ids) }) : [],
      shortened.length > 0 ? TEXTS.outputsStay({ count: shortened.length, ids: someOf(shortened) }) : [],
    ].flat();
    if (first) plan.warn(first.and(second, TEXTS.howToPrune()));
  }

  private warnOfUnusedCells(): void {
    if (this.sheet.hasFaults) return;
    const warn = (text: Message, isConcerned: (row: SheetRow) => boolean): void => {
      const rows = this.sheet.rows.filter(isConcerned);
      if (rows.length > 0) this.plan.warn(text.at(nameRows({ rows })));
    };
    // A row that had an output is emptied to remove that.
    warn(
      TEXTS.noOutput(),
      ({ output, server, outputCaption, origin }) => output === '' && !origin?.step && Boolean(server || outputCaption),
    );
    warn(TEXTS.productNotUsed(), (row) => row.output !== '' && this.outputs.contradictsProduct(row));
  }

  private warnOfEncoding(): void {
    const doubtful = this.plan.steps.find(({ edit }) => !isAscii(JSON.stringify(edit)));
    const { hasCodePage, guess = TEXTS.someCodePage() } = this.table;
    if (hasCodePage && doubtful) this.plan.warn(TEXTS.notUnicode({ encoding: guess }).at(doubtful.source.text));
  }
}

/** What makes a setup's mappings what a sheet says. Without `prune`, nothing is removed. */
export function planSheet(table: ReadTable, root: Folder, catalog: Catalog, { prune = false } = {}): Plan {
  return new SheetPlanner(table, new BaseMappings(root, catalog), prune).run();
}
