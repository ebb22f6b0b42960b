// Every tool ends here: it shows the difference to the newest revision, and saves the next one if the user agrees.
import { messageOf } from '../../../src/common/errors';
import type { Change, Choices } from '../../api/history-types';
import { RouteError } from '../api';
import { checkbox, element, note, pagedList, showError } from '../dom';
import { showModal, type Modal, type ModalButton } from '../modal';
import { t } from '../red';
import { applyPatch } from './apply-patch';
import { downloadRevision, type Bench } from './bench';
import { ChangeViews, entryList, folded, itemLine } from './change-views';
import { ask, type Answer } from './history-api';
import { noteStamped } from './restamping';

/** What the user decides in the dialog. */
interface Decisions {
  choices: Choices;
  carryOver: boolean;
  isOnServer: boolean;
  asImport: boolean;
}

export interface Proposal {
  title: string;
  /** Called for each preview and for the commit, so that it can take the flows and numbers as they are then. */
  change(decisions: Decisions): Change;
  file?: ArrayBuffer;
  saved?(revision: number, preview: Answer<'preview'>): void;
}

const isStale = (error: unknown): boolean => error instanceof RouteError && error.code === 'STALE_REVISION';

/** A move ends in its own list of steps, and a file from outside is on the user's disk already. */
const offersFile = (tool: Change['tool']): boolean => !['move', 'upload', 'server'].includes(tool);

export const stepList = (steps: string[]): JQuery =>
  element('ol', 'gevi-steps').append(steps.map((step) => element('li', '', step)));

class PreviewDialog {
  private readonly decisions: Decisions = { choices: {}, carryOver: true, isOnServer: false, asImport: false };
  private readonly views = new ChangeViews(() => this.modal?.close());
  private modal: Modal | undefined;
  private shown: { tool: Change['tool']; preview: Answer<'preview'> } | undefined;

  constructor(
    private readonly bench: Bench,
    private readonly proposal: Proposal,
  ) {}

  async preview(remark?: JQuery): Promise<void> {
    const request = async (): Promise<void> => {
      const change = this.proposal.change(this.decisions);
      const preview = await ask(this.bench.server, 'preview', { change }, this.proposal.file);
      this.shown = { tool: change.tool, preview };
    };
    await request().catch(async (error: unknown) => {
      if (!isStale(error)) throw error;
      await this.bench.refresh();
      await request();
    });
    this.draw(remark);
  }

  private draw(remark: JQuery = $()): void {
    if (!this.shown) return;
    const { tool, preview } = this.shown;
    const [body, buttons] = [[remark, ...this.body(tool, preview)], this.buttons(tool, preview)];
    if (this.modal) this.modal.update(body, buttons);
    else this.modal = showModal(this.proposal.title, body, buttons);
  }

  /** If the new preview fails, the old one no longer shows what was decided. */
  private async decide(decided: Partial<Decisions>, remark?: JQuery): Promise<false> {
    Object.assign(this.decisions, decided);
    await this.preview(remark).catch((error: unknown) =>
      this.modal?.update(
        [note('problem', messageOf(error))],
        [{ label: t('tryAgain'), act: () => this.decide({}, remark) }],
      ),
    );
    return false;
  }

  private option(name: 'carryOver' | 'isOnServer'): JQuery {
    const box = checkbox(t(name), this.decisions[name]);
    box.row.find('input').attr('data-focus', name);
    const changed = (): void => void this.modal?.whileBusy(() => this.decide({ [name]: box.isChecked() }));
    return element('div', 'gevi-option').append(box.row.on('change', changed));
  }

  private lacking(lines: string[]): JQuery {
    if (lines.length === 0) return $();
    return element('section', 'gevi-changes gevi-lacking').append(
      note('warning', t('lacking', { number: lines.length })),
      this.option('carryOver'),
      pagedList(lines, itemLine, 10),
    );
  }

  private body(tool: Change['tool'], preview: Answer<'preview'>): JQuery[] {
    const { views } = this;
    const { counts, changes, problems, warnings, isRefused } = preview.review;
    const choose = (choices: Choices): void =>
      void this.modal?.whileBusy(() => this.decide({ choices: { ...this.decisions.choices, ...choices } }));
    const open = preview.conflicts.filter(({ choice }) => !choice).length;
    const outlook = preview.isUnchanged
      ? ['noNewRevision']
      : ['notOnServerYet', ...(offersFile(tool) ? ['untriedFile'] : [])];
    return [
      element('p', 'gevi-counts', isRefused ? t('refused') : t('counts', counts)),
      isRefused ? $() : element('div', 'gevi-faint', t('comparedWith', { revision: preview.basedOn })),
      problems.length > 0 && !isRefused ? note('problem', t('someFail', { number: problems.length })) : $(),
      open > 0 ? note('problem', t('chooseFirst', { number: open })) : $(),
      element('div', 'gevi-scroll').append(
        pagedList(problems, (problem) => views.note('problem', problem)),
        preview.steps.length > 0 ? stepList(preview.steps) : $(),
        pagedList(preview.cautions, (text) => note('warning', text)),
        this.lacking(preview.lacking),
        views.conflicts(preview.conflicts, t(tool === 'export' ? 'myFlows' : 'myChange'), choose),
        views.changes('removed', changes),
        folded(t('warnings', { number: warnings.length }), warnings, (warning) => views.note('warning', warning)),
        views.changes('changed', changes),
        views.changes('added', changes),
        entryList(preview.entries),
      ),
      tool === 'upload' ? this.option('isOnServer') : $(),
      isRefused || open > 0 ? $() : note('note', outlook.map((name) => t(name)).join(' ')),
    ];
  }

  private buttons(tool: Change['tool'], preview: Answer<'preview'>): ModalButton[] {
    const { review, conflicts, needsAsImport, isUnchanged } = preview;
    const asImport = needsAsImport ? [{ label: t('asImport'), act: () => this.decide({ asImport: true }) }] : [];
    const hasProblems = review.problems.length > 0;
    if (review.isRefused || (hasProblems && isUnchanged) || conflicts.some(({ choice }) => !choice)) return asImport;
    const save = (label: string, downloads: boolean): ModalButton => ({
      label: t(label),
      isPrimary: !hasProblems && !downloads,
      act: () => this.commit(preview, downloads),
    });
    if (hasProblems) return [...asImport, save('saveRest', false)];
    if (isUnchanged) return [...asImport, save('confirm', false)];
    return [...asImport, ...(offersFile(tool) ? [save('saveAndDownload', true)] : []), save('save', false)];
  }

  private async commit(preview: Answer<'preview'>, downloads: boolean): Promise<boolean> {
    const { bench, proposal } = this;
    let committed: Answer<'commit'>;
    try {
      const request = { change: proposal.change(this.decisions), basedOn: preview.basedOn, hash: preview.hash };
      committed = await ask(bench.server, 'commit', request, proposal.file);
    } catch (error) {
      // A choice was between two versions, and one of them may be gone.
      if (isStale(error)) return this.decide({ choices: {} }, note('warning', t('previewOutdated')));
      this.draw(note('problem', messageOf(error)));
      return false;
    }
    const { revision, patch } = committed;
    try {
      if (this.shown?.tool === 'export' || this.shown?.tool === 'move') noteStamped(bench.server, revision);
      applyPatch(patch);
      if (downloads) await downloadRevision(bench.server, revision);
    } catch (error) {
      showError(new Error(t('savedBut', { revision, problem: messageOf(error) })));
    }
    await bench.refresh();
    proposal.saved?.(revision, preview);
    return true;
  }
}

/** Rejects if there is no preview, as for a file that cannot be read. */
export function propose(bench: Bench, proposal: Proposal): Promise<void> {
  return new PreviewDialog(bench, proposal).preview();
}
