import { messageOf } from '../../../src/common/errors';
import { LIMITS } from '../../../src/common/limits';
import type { Worded } from '../../../src/common/messages';
import type { MappingsView } from '../../api/mapping-types';
import type { ServerChoice } from '../api';
import { button, element, note, pagedList } from '../dom';
import { t } from '../red';
import { codeList, namedCodes, pairingForms } from './code-list';
import { fileChooser } from './files';
import { MappingList } from './mapping-list';
import { ask, remember, remembered, type SetupFile } from './setup-file';
import { MappingTools, type Workbench } from './tools';

const IDS_SHOWN = 5;
const FINDINGS_UNFOLDED = 5;

function findingsOf({ findings, warnings }: Worded<MappingsView>): JQuery {
  const notes = [
    ...warnings.map((message) => ({ level: 'warning', text: message })),
    ...findings.map(({ level, ids, message }) => ({
      level,
      text: `${ids.slice(0, IDS_SHOWN).join(', ')}${ids.length > IDS_SHOWN ? ', …' : ''}: ${message}`,
    })),
  ];
  if (notes.length === 0) return note('ok', t('noFindings'));
  const errors = notes.filter(({ level }) => level === 'error').length;
  return element('details')
    .prop('open', notes.length <= FINDINGS_UNFOLDED)
    .append(
      element('summary', '', t('findings', { errors, warnings: notes.length - errors })),
      pagedList(notes, ({ level, text }) => note(level === 'error' ? 'problem' : 'warning', text)),
    );
}

/** Choose a setup, and see its findings and mappings with the tools for them. */
export class MappingsPanel implements Workbench {
  readonly view = element('div', 'gevi-panel');
  readonly list = new MappingList(() => this.tools.update());
  aliases: string[] = [];
  private chosen: SetupFile | undefined;
  private readonly tools: MappingTools;
  private readonly title = element('div', 'gevi-source gevi-grow', t('chooseHint'));
  private readonly forget = button('', 'times', () => this.use(undefined)).attr('title', t('forget'));
  private readonly findings = element('div');
  private readonly content: JQuery;
  private hasRestored = false;
  /** The server's files when the list was made. */
  private lent = '';

  constructor(private readonly server: ServerChoice) {
    this.tools = new MappingTools(this, server);
    const chooser = fileChooser('.set', (file) => this.open(file));
    const sources = element('div', 'gevi-bar').append(
      button(t('chooseFile'), 'folder-open', () => chooser.trigger('click')),
      button(t('serverSetup'), 'server', () =>
        this.use({ name: `${server.node?.name || 'setup'}.set`, server: server.node?.id ?? '' }),
      ),
      chooser,
    );
    const parts = [
      this.tools.view,
      element('div').append(this.list.search),
      element('div', 'gevi-scroll').append(this.findings, this.list.view),
    ];
    this.content = element('div', 'gevi-chosen gevi-hidden').append(parts);
    this.view.append(
      sources,
      element('div', 'gevi-bar').append(this.title, this.forget.addClass('red-ui-button-small gevi-hidden')),
      this.content,
    );
    this.list.search.searchBox({ change: () => this.list.draw(), delay: 100 });
    server.onChange(() => {
      // Its catalog and its names apply from now on.
      if (this.chosen?.bytes) void this.show(this.chosen);
    });
  }

  get file(): SetupFile {
    const { chosen = { name: '', server: '' } } = this;
    return chosen.bytes ? { ...chosen, server: this.server.node?.id ?? '' } : chosen;
  }

  use(file: SetupFile | undefined): void {
    void remember(file);
    void this.show(file);
  }

  /** While the panel is visible. */
  update(): void {
    if (this.chosen && this.lent !== this.filesOfServer) void this.show(this.chosen);
    if (this.chosen) this.list.update();
    if (this.hasRestored || !RED.user.hasPermission('gevi.write')) return;
    this.hasRestored = true;
    void remembered().then((file) => (file && !this.chosen ? this.show(file) : undefined));
  }

  private get filesOfServer(): string {
    const node = RED.nodes.node(this.file.server);
    return JSON.stringify(
      ['catalogFile', 'inventoryFile', 'setupFile', 'setupEncoding'].map((name) => node?.[name] || ''),
    );
  }

  private async open(file: File): Promise<void> {
    try {
      if (file.size > LIMITS.setBytes) throw new Error(t('tooLarge'));
      this.use({ name: file.name, bytes: await file.arrayBuffer(), server: '' });
    } catch (error) {
      this.use(undefined);
      this.title.empty().append(note('problem', messageOf(error)));
    }
  }

  private async show(file: SetupFile | undefined): Promise<void> {
    this.chosen = file;
    this.lent = this.filesOfServer;
    this.content.addClass('gevi-hidden');
    this.forget.toggleClass('gevi-hidden', !file);
    this.title.text(t(file ? 'reading' : 'chooseHint'));
    if (!file) return;
    try {
      const view = await ask(this.file, 'view', { listOnly: true });
      if (this.chosen !== file) return;
      this.title.text(
        t(file.isDownloaded ? 'downloadedCount' : 'mappingCount', { name: file.name, number: view.mappings.length }),
      );
      this.aliases = view.aliases;
      const codes = codeList(
        view.codes,
        () => this.file,
        this.server,
        () => this.update(),
      );
      const named = namedCodes(
        view.siteEntries,
        () => this.file,
        this.server,
        () => this.update(),
      );
      this.findings.empty().append(
        codes,
        pairingForms(
          view.unpaired,
          () => this.file,
          this.server,
          () => this.update(),
        ),
        named,
        findingsOf(view),
      );
      this.list.show(view.mappings);
      this.content.removeClass('gevi-hidden');
    } catch (error) {
      if (this.chosen === file) this.title.empty().append(note('problem', messageOf(error)));
    }
  }
}
