import type { Worded } from '../../../src/common/messages';
import type { LiveState } from '../../api/api-types';
import { post, type ServerChoice } from '../api';
import { element } from '../dom';
import { t } from '../red';
import { ActionLog } from './action-log';
import { GuardPanel } from './guard-panel';
import { JournalPanel } from './journal-panel';
import { MonitorWall } from './monitor-wall';
import { simulatorPanel } from './simulator-panel';

/** The link's state, the areas, the monitor wall, the journal, the simulator's buttons and the action log of one server. */
export class LivePanel {
  readonly view = element('div', 'gevi-panel');
  private readonly status = element('div', 'gevi-link');
  private readonly wall = new MonitorWall();
  private readonly guard = new GuardPanel();
  private readonly journal = new JournalPanel();
  private readonly simulator: JQuery;
  private readonly log: ActionLog;

  constructor(private readonly server: ServerChoice) {
    this.simulator = simulatorPanel(server).hide();
    this.log = new ActionLog(() => server.node?.id ?? '');
    this.view.append(this.status, this.guard.view, this.wall.view, this.journal.view, this.simulator, this.log.view);
    server.onChange(() => {
      this.log.reset();
      this.wall.reset();
    });
  }

  async update(): Promise<void> {
    const id = this.server.node?.id;
    const live =
      id === undefined
        ? null
        : await post<Worded<LiveState> | null>(`servers/${encodeURIComponent(id)}/live`, {
            after: this.log.position,
            filter: this.wall.filter,
          }).catch(() => null);
    if (id !== this.server.node?.id) return;
    this.showLink(live, id === undefined ? 'noServer' : 'notRunning');
    this.wall.show(id ?? '', live ?? { monitors: [], alarms: [], more: 0, isSimulator: false });
    this.guard.show(id ?? '', live?.guard);
    this.journal.show(live?.guard);
    this.simulator.toggle(live?.isSimulator === true && RED.user.hasPermission('gevi.write'));
    if (live) this.log.add(live);
  }

  private showLink(live: Worded<LiveState> | null, absence: string): void {
    const detail = live?.problem ?? (live?.state === 'connected' ? t('counters', { ...live.counters }) : '');
    this.status
      .empty()
      .append(
        element('span', `gevi-dot gevi-${live?.state ?? 'closed'}`),
        element('span', '', t(live ? `states.${live.state}` : absence)),
        element('span', 'gevi-faint', detail),
      );
  }
}
