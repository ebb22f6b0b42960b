import { LIMITS } from '../../../src/common/limits';
import type { Worded } from '../../../src/common/messages';
import type { MappingsExport } from '../../api/mapping-types';
import type { ServerChoice } from '../api';
import { button, checkbox, element, showError } from '../dom';
import { t } from '../red';
import { allFlows, tabsToOffer } from './canvas';
import { askForClone, askForRetarget, TabChoice } from './edit-dialogs';
import { base64Of, bytesOf, download, fileChooser } from './files';
import { offerImport } from './import-dialog';
import type { MappingList } from './mapping-list';
import { showReview } from './review-dialog';
import { ask, type SetupFile } from './setup-file';

/** What the tools work on. */
export interface Workbench {
  readonly file: SetupFile;
  readonly aliases: string[];
  readonly list: MappingList;
  /** Goes on with another version of the file. */
  use(file: SetupFile): void;
}

/** The buttons of the panel, and what they do. */
export class MappingTools {
  readonly view = element('div', 'gevi-tools');
  private readonly tabs = new TabChoice();
  private readonly importCount = element('span');
  private readonly importButton: JQuery;
  private readonly cloneButton: JQuery;
  private readonly retargetButton: JQuery;
  private isBusy = false;

  constructor(
    private readonly bench: Workbench,
    private readonly server: ServerChoice,
  ) {
    const [run, prune] = [checkbox(t('importLive')), checkbox(t('prune'))];
    const tool = (label: string, icon: string, work: () => unknown): JQuery =>
      button(t(label), icon, () => void this.perform(work));
    const edit = async (given: object): Promise<void> => this.review(await ask(bench.file, 'edit', { edit: given }));
    const chooser = fileChooser('.xlsx,.csv,.txt', (sheet) =>
      this.perform(() => this.applySheet(sheet, prune.isChecked())),
    );
    this.importButton = tool('import', 'sign-in', () => this.import(run.isChecked())).append(this.importCount);
    this.cloneButton = tool('clone', 'clone', () => askForClone(bench.list.selection, edit));
    this.retargetButton = tool('retarget', 'random', () => askForRetarget(bench.list.selection, bench.aliases, edit));
    const row = (...items: JQuery[]): JQuery => element('div', 'gevi-bar').append(items);
    this.view.append(
      row(this.importButton, run.row),
      row(
        tool('export', 'download', () => this.export(false)),
        this.cloneButton,
        this.retargetButton,
      ),
      this.tabs.view,
      row(
        tool('xlsx', 'file-excel-o', () => this.save('xlsx')),
        tool('csv', 'file-text-o', () => this.save('csv')),
        tool('report', 'print', () => this.save('html')),
      ),
      row(
        button(t('applySheet'), 'table', () => chooser.trigger('click')),
        prune.row,
        chooser,
      ),
    );
  }

  update(): void {
    const { selection, hasTicks } = this.bench.list;
    const count = ` ${selection.length}`;
    if (this.importCount.text() !== count) this.importCount.text(count);
    this.importButton.prop('disabled', selection.length === 0);
    this.cloneButton.prop('disabled', !hasTicks).attr('title', hasTicks ? '' : t('tickModels'));
    this.retargetButton.prop('disabled', selection.length === 0);
    this.tabs.offer(tabsToOffer());
  }

  /** One at a time, so that a double click does not import twice. */
  private async perform(work: () => unknown): Promise<void> {
    if (this.isBusy) return;
    this.view.toggleClass('gevi-busy', (this.isBusy = true));
    try {
      await work();
    } catch (error) {
      showError(error);
    }
    this.view.toggleClass('gevi-busy', (this.isBusy = false));
  }

  private async import(run: boolean): Promise<void> {
    const { file, list } = this.bench;
    const request = {
      ids: list.selection.map(({ id }) => id),
      run,
      flows: allFlows(),
      gevisoft: this.server.node?.id ?? '',
    };
    offerImport(await ask(file, 'import', request), () => {
      list.untick();
      if (file.exportBase) this.bench.use({ ...file, exportBase: undefined });
    });
  }

  private async export(asImport: boolean): Promise<void> {
    const { file } = this.bench;
    const base = file.exportBase ?? file;
    this.update();
    const answer = await ask(base, 'export', { flows: allFlows(), tabs: this.tabs.ids, asImport });
    if (file.exportBase)
      answer.review.warnings.unshift({ text: t(base.bytes ? 'comparedWithEarlier' : 'comparedWithServer'), nodes: [] });
    const again = { label: t('asImport'), act: () => void this.perform(() => this.export(true)) };
    this.review(answer, base, answer.needsAsImport ? [again] : []);
  }

  private async applySheet(sheet: File, prune: boolean): Promise<void> {
    if (sheet.size > LIMITS.csvBytes) throw new Error(t('sheetTooLarge'));
    this.review(await ask(this.bench.file, 'from-sheet', { sheet: await base64Of(sheet), prune }));
  }

  /** Further changes build on the one that is downloaded. */
  private review(
    { review, file }: Worded<MappingsExport>,
    exportBase?: SetupFile,
    further?: Parameters<typeof showReview>[2],
  ): void {
    const { name, server } = this.bench.file;
    const save = (): void => {
      const bytes = bytesOf(file);
      download(bytes, name);
      this.bench.use({ name, server, bytes, exportBase, isDownloaded: true });
    };
    showReview(review, save, further);
  }

  private async save(format: 'xlsx' | 'csv' | 'html'): Promise<void> {
    const { file } = this.bench;
    const answer = await (format === 'html' ? ask(file, 'report', {}) : ask(file, 'to-sheet', { format }));
    download(bytesOf(answer.file), `${file.name.replace(/\.set$/i, '')}.${format}`);
  }
}
