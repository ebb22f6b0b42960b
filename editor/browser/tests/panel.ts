import { messageOf } from '../../../src/common/errors';
import { LIMITS } from '../../../src/common/limits';
import type { Worded } from '../../../src/common/messages';
import type { RunState } from '../../api/test-types';
import { post, type ServerChoice } from '../api';
import { button, element, note, showError } from '../dom';
import { keepingFocus } from '../focus';
import { fileChooser } from '../mappings/files';
import { t } from '../red';
import { resultView } from './result-view';

/** Comparing the flows takes a moment in a large project. */
const UPDATES_PER_COMPARISON = 4;

const editorFlows = (): object[] => RED.nodes.createCompleteNodeSet({ credentials: false });

/** Read anew for each run. A browser refuses a file that has changed since it was chosen. */
async function contentOf(file: File, mostBytes: number): Promise<ArrayBuffer> {
  if (file.size > mostBytes) throw new Error(`${file.name}: ${t('tests.tooLarge')}`);
  return file.arrayBuffer().catch(() => Promise.reject(new Error(t('tests.chooseAgain', { name: file.name }))));
}

/** Runs a plan against the flows as they are in the editor. */
export class TestsPanel {
  readonly view = element('div', 'gevi-panel gevi-tests');
  private readonly files = element('div');
  private readonly status = element('div', 'gevi-test-status').attr('role', 'status');
  private readonly bar = element('progress').attr('aria-label', t('tabs.tests')).hide();
  private readonly outdated = note('warning', t('tests.outdated')).addClass('gevi-outdated').hide();
  private readonly result = element('div');
  /** One button for both, so that it keeps the focus. */
  private readonly runButton = button('', 'play', () => (this.stop ? this.stop.abort() : void this.run()));
  private readonly controls: JQuery;
  private readonly notAllowed = note('note', t('tests.notAllowed')).hide();
  private plan: File | undefined;
  private setup: File | undefined;
  /** Set while a plan runs. */
  private stop: AbortController | undefined;
  /** Those of the result that is shown, as JSON. */
  private testedFlows: string | undefined;
  private updates = 0;

  constructor(private readonly server: ServerChoice) {
    const planChooser = fileChooser('.csv,.tsv,.txt,.xlsx', (file) => {
      this.plan = file;
      void this.run();
      return Promise.resolve();
    });
    const setupChooser = fileChooser('.set', (file) => {
      this.useSetup(file);
      return Promise.resolve();
    });
    const choose = (label: string, icon: string, chooser: JQuery): JQuery =>
      button(label, icon, () => {
        if (!this.stop) chooser.trigger('click');
      }).addClass('gevi-choose');
    this.controls = element('div', 'gevi-bar').append(
      choose(t('tests.choosePlan'), 'folder-open', planChooser),
      choose(t('tests.chooseSetup'), 'exchange', setupChooser).attr('title', t('tests.setupHint')),
      this.runButton.addClass('gevi-run-plan'),
      planChooser.addClass('gevi-plan-file'),
      setupChooser.addClass('gevi-setup-file'),
    );
    this.view.append(this.notAllowed, this.controls, this.files, this.bar, this.status, this.outdated, this.result);
    this.showControls();
  }

  update(): void {
    const isAllowed = RED.user.hasPermission('flows.write');
    this.controls.toggle(isAllowed);
    this.notAllowed.toggle(!isAllowed);
    if (this.updates++ % UPDATES_PER_COMPARISON === 0) this.compareFlows();
  }

  close(): void {
    this.stop?.abort();
  }

  private compareFlows(): void {
    this.outdated.toggle(this.testedFlows !== undefined && this.testedFlows !== JSON.stringify(editorFlows()));
  }

  private useSetup(file: File | undefined): void {
    if (this.stop) return;
    this.setup = file;
    this.clearResult();
    this.showControls();
  }

  private clearResult(): void {
    this.testedFlows = undefined;
    this.outdated.hide();
    this.status.empty();
    this.result.empty();
  }

  private showControls(): void {
    const { plan, setup, stop } = this;
    this.controls.find('.gevi-choose').toggleClass('disabled', stop !== undefined);
    this.runButton
      .toggle(plan !== undefined)
      .text(` ${t(stop ? 'cancel' : 'tests.run')}`)
      .prepend(element('i', `fa fa-${stop ? 'stop' : 'play'}`));
    this.bar.removeAttr('value').toggle(stop !== undefined);
    const remove = button('', 'times', () => keepingFocus(this.files, () => this.useSetup(undefined)))
      .addClass('red-ui-button-small')
      .attr('title', t('tests.removeSetup'));
    this.files
      .empty()
      .append(
        element('div', 'gevi-faint', plan ? t('tests.plan', { name: plan.name }) : t('tests.hint')),
        setup ? element('div', 'gevi-bar gevi-faint', t('tests.setup', { name: setup.name })).append(remove) : [],
      );
  }

  private async run(): Promise<void> {
    if (!this.plan || this.stop) return;
    const { signal } = (this.stop = new AbortController());
    this.clearResult();
    this.showControls();
    this.status.text(t('tests.starting'));
    try {
      const flows = JSON.stringify(editorFlows());
      const id = await this.start(this.plan, flows);
      const cancel = (): void => void post('tests/cancel', { id }).catch(showError);
      if (signal.aborted) cancel();
      signal.addEventListener('abort', cancel);
      let state: Worded<RunState>;
      do this.show(id, (state = await post<Worded<RunState>>('tests/state', { id })));
      while (state.phase === 'running');
      if (state.phase === 'finished') this.testedFlows = flows;
      this.compareFlows();
    } catch (error) {
      this.showProblems(messageOf(error).split('\n'));
    } finally {
      this.stop = undefined;
      this.showControls();
    }
  }

  private async start(plan: File, flows: string): Promise<string> {
    const { setup } = this;
    const { node } = this.server;
    const planBytes = await contentOf(plan, LIMITS.csvBytes);
    const setupBytes = setup ? [await contentOf(setup, LIMITS.setBytes)] : [];
    const request = JSON.stringify({
      flows: JSON.parse(flows) as unknown,
      plan: { name: plan.name, size: planBytes.byteLength },
      setup: setup && { name: setup.name, server: node?.product === 'gevisoft' ? node.id : undefined },
    });
    return (await post<{ id: string }>('tests/start', new Blob([request, '\n', planBytes, ...setupBytes]))).id;
  }

  private show(id: string, state: Worded<RunState>): void {
    if (state.phase === 'unusable') this.showProblems(state.problems);
    else if (state.phase === 'cancelled') this.status.empty().append(note('warning', t('tests.cancelled')));
    else if (state.phase === 'finished') {
      this.status.empty().append(note(state.result.passed ? 'ok' : 'problem', state.result.verdict));
      this.result.append(resultView(id, this.plan?.name ?? '', state.result));
    } else if (state.done !== null) {
      this.bar.attr({ value: state.done, max: state.total });
      this.status.text(t('tests.progress', { ...state }));
    }
  }

  private showProblems(problems: string[]): void {
    this.status.empty().append(note('problem', t('tests.unusable')));
    this.result.empty().append(problems.map((problem) => note('problem', problem)));
  }
}
