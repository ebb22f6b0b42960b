import { LIMITS } from '../../../src/common/limits';
import { LANGUAGES } from '../../../src/common/messages';
import type { SheetFormat } from '../../../src/mappings/sheet/text-guard';
import { button, checkbox, element, textOf } from '../dom';
import { editorLanguage, t } from '../red';
import { refuseWhileEditing } from './apply-patch';
import type { Bench } from './bench';
import { allFlows, tabsToOffer } from './canvas';
import { askForClone, askForRetarget, TabChoice } from './edit-dialogs';
import { bytesOf, download, fileChooser } from './files';
import { ask } from './history-api';
import { importMappings } from './import-dialog';
import type { Listed, MappingList } from './mapping-list';
import { move } from './move';
import { propose } from './preview-dialog';

const identitiesOf = (mappings: Listed[]): string[] => mappings.map(({ identity }) => identity);

function languageChoice(): JQuery {
  const nameOf = (language: string): string =>
    new Intl.DisplayNames(language, { type: 'language' }).of(language) ?? language;
  return element('select', 'gevi-language')
    .attr({ title: t('reportLanguage'), 'aria-label': t('reportLanguage') })
    .append(LANGUAGES.map((language) => new Option(nameOf(language), language)))
    .val(editorLanguage());
}

/** The buttons of the panel, and what they do. */
export class MappingTools {
  readonly view = element('div', 'gevi-tools');
  private readonly tabs = new TabChoice();
  private readonly importCount = element('span');
  private readonly needSelection: JQuery;
  private readonly needTicks: JQuery;

  constructor(
    private readonly bench: Bench,
    private readonly list: MappingList,
  ) {
    const [run, prune, language] = [checkbox(t('importLive')), checkbox(t('prune')), languageChoice()];
    const tool = (label: string, icon: string, work: () => unknown): JQuery =>
      button(t(label), icon, () => void bench.perform(work));
    const chooser = fileChooser('.xlsx,.csv,.txt', (sheet) =>
      bench.perform(() => this.applySheet(sheet, prune.isChecked())),
    );
    const untick = (): void => list.untick();
    const importButton = tool('import', 'sign-in', () =>
      importMappings(bench, { identities: identitiesOf(list.selection), run: run.isChecked() }, untick),
    );
    const clone = tool('clone', 'clone', () => askForClone(list.selection, this.editOf('clone', list.selection)));
    const retarget = tool('retarget', 'random', () =>
      askForRetarget(list.selection, bench.newest?.aliases ?? [], this.editOf('retarget', list.selection)),
    );
    const moveButton = tool('move', 'share', () => move(bench, identitiesOf(list.selection), untick));
    this.needSelection = importButton.append(this.importCount).add(retarget);
    this.needTicks = clone.add(moveButton);
    const row = (...items: JQuery[]): JQuery => element('div', 'gevi-bar').append(items);
    this.view.append(
      row(importButton, run.row),
      row(
        tool('export', 'download', () => this.export()),
        moveButton,
      ),
      this.tabs.view,
      row(
        clone,
        retarget,
        tool('xlsx', 'file-excel-o', () => this.saveSheet('xlsx')),
        tool('csv', 'file-text-o', () => this.saveSheet('csv')),
      ),
      row(
        button(t('applySheet'), 'table', () => chooser.trigger('click')),
        prune.row,
        chooser,
      ),
      row(
        tool('report', 'print', () => this.saveReport(textOf(language))),
        language,
      ),
    );
  }

  update(): void {
    const { selection, hasTicks } = this.list;
    const count = ` ${selection.length}`;
    if (this.importCount.text() !== count) this.importCount.text(count);
    this.needSelection.prop('disabled', selection.length === 0);
    this.needTicks.prop('disabled', !hasTicks).attr('title', hasTicks ? '' : t('tickFirst'));
    this.tabs.offer(tabsToOffer());
  }

  private export(): Promise<void> {
    refuseWhileEditing();
    this.update();
    return propose(this.bench, {
      title: t('exportTitle'),
      change: ({ asImport, choices }) => ({
        tool: 'export',
        flows: allFlows(),
        tabs: this.tabs.ids,
        asImport,
        choices,
      }),
    });
  }

  /** The numbers of the mappings are looked up for each preview, since another revision may have changed them. */
  private editOf(op: 'clone' | 'retarget', mappings: Listed[]): (values: object) => Promise<void> {
    const numbered = (): { id: number[]; revision: number } => {
      const { mappings: all = [], revision = 0 } = this.bench.newest ?? {};
      const numbers = new Map(all.map(({ identity, id }) => [identity, id]));
      const id = mappings.map(({ identity, caption }) => {
        const number = numbers.get(identity);
        if (number === undefined) throw new Error(t('mappingGone', { caption }));
        return number;
      });
      return { id, revision };
    };
    return (values) =>
      propose(this.bench, {
        title: t(op),
        change() {
          const { id, revision } = numbered();
          return { tool: 'edit', edit: { ...values, op, id }, revision };
        },
        saved: () => this.list.untick(),
      });
  }

  private async applySheet(sheet: File, prune: boolean): Promise<void> {
    if (sheet.size > LIMITS.csvBytes) throw new Error(t('sheetTooLarge'));
    const file = await sheet.arrayBuffer();
    await propose(this.bench, { title: t('applySheet'), file, change: () => ({ tool: 'sheet', prune }) });
  }

  private async saveSheet(format: SheetFormat): Promise<void> {
    const { file, name } = await ask(this.bench.server, 'to-sheet', { format });
    download(bytesOf(file), name);
  }

  private async saveReport(language: string): Promise<void> {
    const { file, name } = await ask(this.bench.server, 'report', { language, flows: allFlows() });
    download(bytesOf(file), name);
  }
}
