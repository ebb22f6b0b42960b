import { messageOf } from '../../../src/common/errors';
import { LIMITS } from '../../../src/common/limits';
import type { MappingsExport, MappingsView } from '../../api/api-types';
import { post, type ServerChoice } from '../api';
import { button, checkbox, element, note, showError, textInput, textOf } from '../dom';
import { t } from '../red';
import { flowsToExport, importMappings } from './canvas';
import { showExport } from './export-dialog';

const MAPPINGS_SHOWN = 200;
const IDS_SHOWN = 5;

/** A `.set` from the user's machine, as it was when it was chosen, or else the chosen server's setup. */
interface Source {
  name: string;
  bytes?: ArrayBuffer;
  server: string;
}

/** Choose a setup, see its mappings and findings, import them, and export them again. */
export class MappingsPanel {
  readonly view = element('div', 'gevi-panel');
  private readonly title = element('div', 'gevi-source', t('chooseHint'));
  private readonly tools = element('div', 'gevi-tools').hide();
  private readonly findings = element('div');
  private readonly list = element('div');
  private readonly filter = textInput('', t('filter'));
  private mappings: MappingsView['mappings'] = [];
  private source: Source | undefined;

  constructor(private readonly server: ServerChoice) {
    const chooser = element('input').attr({ type: 'file', accept: '.set' }).hide();
    chooser.on(
      'change',
      () => void this.open((chooser.get(0) as HTMLInputElement).files?.[0]).then(() => chooser.val('')),
    );
    const [run, openTab] = [checkbox(t('importLive')), checkbox(t('exportOpenTab'))];
    const importButton = button(
      t('import'),
      'sign-in',
      () =>
        void this.ask<MappingsView>('view', { run: run.isChecked() })
          .then((view) => this.import(view))
          .catch(showError),
    );
    const exportButton = button(t('export'), 'download', () => void this.export(openTab.isChecked()).catch(showError));
    this.tools.append(
      importButton,
      run.row,
      exportButton,
      openTab.row,
      element('div', 'gevi-wide').append(this.filter),
    );
    const sources = element('div', 'gevi-bar').append(
      button(t('chooseFile'), 'folder-open', () => chooser.trigger('click')),
      button(t('serverSetup'), 'server', () => void this.open(undefined)),
      chooser,
    );
    this.view.append(sources, this.title, this.tools, element('div', 'gevi-scroll').append(this.findings, this.list));
    this.filter.searchBox({ change: () => this.showMappings(), delay: 100 });
  }

  private async open(file: File | undefined): Promise<void> {
    const { node } = this.server;
    this.mappings = [];
    this.tools.hide();
    this.findings.empty();
    this.title.text(t('reading'));
    try {
      if (file && file.size > LIMITS.setBytes) throw new Error(t('tooLarge'));
      this.source = {
        name: file?.name ?? `${node?.name || 'setup'}.set`,
        bytes: await file?.arrayBuffer(),
        server: node?.id ?? '',
      };
      this.show(await this.ask<MappingsView>('view', {}), this.source.name);
    } catch (error) {
      this.title.empty().append(note('problem', messageOf(error)));
    }
    this.showMappings();
  }

  private ask<T>(route: string, request: object): Promise<T> {
    const { bytes, server } = this.source ?? {};
    return post(
      `mappings/${route}`,
      new Blob([JSON.stringify({ ...request, server, usesServerSetup: !bytes }), '\n', bytes ?? '']),
    );
  }

  private show({ mappings, findings }: MappingsView, name: string): void {
    this.mappings = mappings;
    this.title.text(t('mappingCount', { name, number: mappings.length }));
    this.tools.show();
    const notes = findings.slice(0, MAPPINGS_SHOWN).map(({ level, ids, message }) => {
      const which = ids.slice(0, IDS_SHOWN).join(', ') + (ids.length > IDS_SHOWN ? ', …' : '');
      return note(level === 'error' ? 'problem' : 'warning', `${which}: ${message}`);
    });
    this.findings.append(notes.length > 0 ? notes : note('ok', t('noFindings')));
  }

  private showMappings(): void {
    const wanted = textOf(this.filter).toLowerCase();
    const matches = this.mappings.filter(({ id, caption, input, outputs }) =>
      [id, caption, input, ...outputs].join(' ').toLowerCase().includes(wanted),
    );
    const items = matches.slice(0, MAPPINGS_SHOWN).map(({ id, caption, input, outputs }) =>
      element('div', 'gevi-mapping').append(
        element('b', '', `${id}  ${caption}`),
        element('div', '', input),
        outputs.map((output) => element('div', 'gevi-faint', `→ ${output}`)),
      ),
    );
    this.list
      .empty()
      .append(
        items,
        matches.length > MAPPINGS_SHOWN ? note('note', t('more', { number: matches.length - MAPPINGS_SHOWN })) : [],
      );
  }

  private import({ flows, warnings }: MappingsView): void {
    importMappings(flows, this.server.node);
    if (warnings.length > 0)
      RED.notify(element('div').append(warnings.slice(0, IDS_SHOWN).map((text) => note('warning', text))), {
        type: 'warning',
      });
  }

  private async export(withOpenTab: boolean): Promise<void> {
    showExport(
      await this.ask<MappingsExport>('export', { flows: flowsToExport(withOpenTab) }),
      this.source?.name ?? '',
    );
  }
}
