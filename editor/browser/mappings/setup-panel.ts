import { messageOf } from '../../../src/common/errors';
import { RouteError, type ServerChoice } from '../api';
import { element, note, showError } from '../dom';
import { keepingFocus } from '../focus';
import { t } from '../red';
import type { Bench } from './bench';
import { codeList, namedCodes, pairingForms } from './code-list';
import { findingList } from './findings';
import { flowsNotice, flowsStatus } from './flows-notice';
import { ask, type Answer } from './history-api';
import { MappingList } from './mapping-list';
import { movedList } from './move';
import { restampOnce } from './restamping';
import { forgetButton, revisionList } from './revision-list';
import { pendingOf, serverNotice } from './server-notice';
import { orphanOffers, sourceButtons } from './sources';
import { MappingTools } from './tools';

/** How soon a revision of another editor, or of a config write, shows. */
const POLL_MS = 2000;
const SERVER_FILES = ['catalogFile', 'inventoryFile', 'inventoryEncoding', 'setupEncoding'];

const isDamaged = (error: unknown): boolean => error instanceof RouteError && error.key === 'host.history.damaged';

/** Fills a part anew where its content differs. What was unfolded stays so, and the focus stays in it. */
function redraw(part: JQuery, content: JQuery[]): void {
  const html = content.map((item) => item.prop('outerHTML') as string | undefined).join('');
  if (part.data('html') === html) return;
  const unfolded = part.find('details[open][data-fold]').get();
  const focused = part.find(':focus').get(0);
  part.data('html', html).empty().append(content);
  for (const { dataset } of unfolded) part.find(`[data-fold="${dataset.fold}"]`).prop('open', true);
  if (!focused) return;
  const same = part.find('[data-focus]').filter((_, { dataset }) => dataset.focus === focused.dataset.focus);
  (same.get(0) ?? part.attr('tabindex', -1).get(0))?.focus();
}

/** One GeViSoft's setup: its history, how the server and the flows stand to it, and its mappings with the tools. */
export class SetupPanel implements Bench {
  readonly view = element('div', 'gevi-chosen');
  state: Answer<'state'> | undefined;
  newest: Answer<'view'> | undefined;
  private readonly list: MappingList;
  private readonly tools: MappingTools;
  private readonly content = element('div', 'gevi-chosen gevi-hidden');
  private readonly parts = {
    title: element('div', 'gevi-source', t('reading')),
    server: element('div').attr('role', 'status'),
    flows: element('div').attr('role', 'status'),
    history: element('div'),
    findings: element('div'),
  };
  /** What each part was last read for. */
  private read = { state: '', view: '', flows: '' };
  private reading = Promise.resolve();
  private nextPoll = 0;
  private isPolling = false;
  private isBusy = false;

  /** `flowChanges` counts the edits of the flows. */
  constructor(
    readonly server: string,
    private readonly choice: ServerChoice,
    private readonly flowChanges: () => number,
  ) {
    this.list = new MappingList(server, () => this.tools.update());
    this.tools = new MappingTools(this, this.list);
    const { title, server: standing, flows, history, findings } = this.parts;
    this.content.append(
      standing,
      flows,
      history,
      this.tools.view,
      element('div').append(this.list.search),
      element('div', 'gevi-scroll').append(findings, this.list.view),
    );
    this.view.append(...sourceButtons(this), title, this.content);
    this.list.search.searchBox({ change: () => this.list.draw(), delay: 100 });
  }

  /** While the panel is visible. */
  update(): void {
    this.list.update();
    const isDue = performance.now() >= this.nextPoll || (this.newest && this.read.flows !== this.flowsKey);
    if (this.isPolling || !isDue) return;
    this.isPolling = true;
    void this.refresh().then(() => (this.isPolling = false));
  }

  /** Readings take turns, so that an older answer never replaces a newer one. */
  refresh(): Promise<void> {
    this.reading = this.reading
      .then(() => this.readAll())
      .catch((error: unknown) => this.showFailure(error))
      .then(() => void (this.nextPoll = performance.now() + POLL_MS));
    return this.reading;
  }

  async perform(work: () => unknown): Promise<void> {
    if (this.isBusy) return;
    this.view.toggleClass('gevi-busy', (this.isBusy = true));
    try {
      await work();
    } catch (error) {
      showError(error);
    }
    this.view.toggleClass('gevi-busy', (this.isBusy = false));
  }

  /** The newest revision, and the server's files that give it names. */
  private get viewKey(): string {
    const [newest, node] = [this.state?.revisions[0], RED.nodes.node(this.server)];
    return JSON.stringify([newest?.number, newest?.time, node?.changed, SERVER_FILES.map((name) => node?.[name])]);
  }

  private get flowsKey(): string {
    return JSON.stringify([this.viewKey, this.state?.onServer, this.flowChanges()]);
  }

  private async readAll(): Promise<void> {
    const state = await ask(this.server, 'state', {}).catch((error: unknown) => {
      this.state = undefined;
      throw error;
    });
    this.state = state;
    const warnings = state.warnings.map((text) => note('warning', text));
    const [newest] = state.revisions;
    if (!newest) {
      this.hide([element('div', '', t('chooseHint')), ...warnings, ...orphanOffers(this)]);
      return;
    }
    const view = this.newest && this.read.view === this.viewKey ? this.newest : await this.readView(newest.number);
    if (this.read.state !== JSON.stringify(state)) {
      // The revision on the server may be damaged while the newest is not, and marking another one mends that.
      const notices = await pendingOf(this.server, state).then(
        (pending) => serverNotice(this, pending),
        (error: unknown) => {
          if (!isDamaged(error)) throw error;
          return [note('problem', messageOf(error))];
        },
      );
      redraw(this.parts.server, notices);
      this.parts.history.removeData('html');
      redraw(this.parts.history, [revisionList(this).attr('data-fold', 'history')]);
      this.read.state = JSON.stringify(state);
    }
    const title = t('mappingCount', { name: view.name, revision: view.revision, number: view.mappings.length });
    redraw(this.parts.title, [element('b', '', title), ...warnings]);
    this.content.removeClass('gevi-hidden');
    if (this.read.flows !== this.flowsKey) await this.readFlows(newest.number);
  }

  private async readView(revision: number): Promise<Answer<'view'>> {
    const key = this.viewKey;
    const view = await ask(this.server, 'view', { revision });
    [this.newest, this.read.view] = [view, key];
    const [server, refresh] = [(): string => this.server, (): void => void this.refresh()];
    keepingFocus(this.parts.findings, () =>
      this.parts.findings
        .empty()
        .append(
          codeList(view.codes, server, this.choice, refresh),
          pairingForms(view.unpaired, server, this.choice, refresh),
          namedCodes(view.siteEntries, server, this.choice, refresh),
          findingList(view),
        ),
    );
    this.list.show(view.mappings);
    return view;
  }

  private async readFlows(revision: number): Promise<void> {
    this.read.flows = this.flowsKey;
    try {
      const status = await flowsStatus(this.server);
      restampOnce(this.server, revision, status.quiet);
      redraw(this.parts.flows, [...flowsNotice(this, status), movedList(this, status)]);
    } catch (error) {
      redraw(this.parts.flows, [note('problem', messageOf(error))]);
    }
  }

  private hide(title: JQuery[]): void {
    [this.newest, this.read] = [undefined, { state: '', view: '', flows: '' }];
    this.content.addClass('gevi-hidden');
    redraw(this.parts.title, title);
  }

  /** A history whose newest revision is damaged still offers the others. */
  private showFailure(error: unknown): void {
    const problem = note('problem', messageOf(error));
    if (!isDamaged(error)) this.hide([problem]);
    else this.hide([problem, this.state?.revisions.length ? revisionList(this) : forgetButton(this)]);
  }
}
