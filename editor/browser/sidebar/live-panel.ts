import { messageOf } from '../../../src/common/errors';
import type { Worded } from '../../../src/common/messages';
import type { LiveState } from '../../api/api-types';
import { poll, RouteError, type ServerChoice } from '../api';
import { element, note } from '../dom';
import { keepingFocus } from '../focus';
import { t } from '../red';
import { ActionLog } from './action-log';
import { noteShown } from './commands';
import { GuardPanel } from './guard-panel';
import { JournalPanel } from './journal-panel';
import { KeptList } from './kept-list';
import { MonitorWall } from './monitor-wall';
import { simulatorPanel } from './simulator-panel';

/** The link's state, the areas, the monitor wall, the journal, the simulator's buttons and the action log of one server. */
export class LivePanel {
  readonly view = element('div', 'gevi-panel');
  private readonly status = element('div', 'gevi-link');
  private readonly problems = new KeptList(element('div', 'gevi-node-problems').attr('role', 'status'));
  private readonly wall = new MonitorWall();
  private readonly guard = new GuardPanel();
  private readonly journal = new JournalPanel();
  private readonly simulator: JQuery;
  private readonly log: ActionLog;
  private shownServer: string | undefined;

  constructor(private readonly server: ServerChoice) {
    this.simulator = simulatorPanel(server).hide();
    this.log = new ActionLog(() => server.node?.id ?? '');
    this.view.append(
      this.status,
      this.problems.view,
      this.guard.view,
      this.wall.view,
      this.journal.view,
      this.simulator,
      this.log.view,
    );
    server.onChange(() => {
      if (this.shownServer === server.node?.id) return;
      this.shownServer = server.node?.id;
      this.log.reset();
      this.wall.reset();
      this.show(null, 'closed', t('stateUnknown'));
    });
  }

  async update(): Promise<void> {
    const id = this.server.node?.id;
    if (id === undefined) {
      this.show(null, 'closed', t('noServer'));
      return;
    }
    const request = { after: this.log.position, filter: this.wall.filter };
    const live = await poll<Worded<LiveState> | null>(`servers/${encodeURIComponent(id)}/live`, request).catch(
      (error: unknown) => (error instanceof RouteError && error.status === 401 ? t('loggedOut') : messageOf(error)),
    );
    if (id !== this.server.node?.id) return;
    if (typeof live === 'string') this.show(null, 'unknown', t('stateUnknown'), live);
    else if (!live) this.show(null, 'closed', t('notRunning'));
    else {
      const detail = live.problem ?? (live.state === 'connected' ? t('counters', { ...live.counters }) : '');
      noteShown(live.time);
      if (live.isUnproven) this.show(live, 'unproven', t('unproven'), detail);
      else this.show(live, live.state, t(`states.${live.state}`), detail);
    }
  }

  /** Without `live`, nothing of the site's state stays in sight. */
  private show(live: Worded<LiveState> | null, dot: string, words: string, detail = ''): void {
    const id = this.server.node?.id ?? '';
    this.status
      .empty()
      .append(
        element('span', `gevi-dot gevi-${dot}`),
        element('span', '', words),
        element('span', 'gevi-faint', detail),
      );
    const problems = live?.nodeProblems.map(({ name, text }) => `${t('nodeProblem')} ${name}: ${text}`) ?? [];
    this.problems.show(problems.map((text) => ({ id: text, state: '', draw: () => note('problem', text) })));
    keepingFocus(this.view, () => {
      this.wall.view.toggleClass('gevi-hidden', !live);
      this.wall.show(id, live ?? { monitors: [], alarms: [], more: 0, isSimulator: false });
      this.guard.show(id, live?.guard);
      this.journal.show(live?.guard);
      this.simulator.toggle(live?.isSimulator === true && RED.user.hasPermission('gevi.write'));
    });
    if (live) this.log.add(live);
    else this.log.interrupt();
  }
}
