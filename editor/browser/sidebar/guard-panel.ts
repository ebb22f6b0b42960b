import type { Worded } from '../../../src/common/messages';
import type { GuardState } from '../../api/api-types';
import { button, element } from '../dom';
import { t } from '../red';
import { askToBypass, askToDisarm, askWhatToBypass } from './command-dialogs';
import { alarmLabel, iconButton, mayCommand, sendCommand } from './commands';
import { KeptList, type Item } from './kept-list';
import { shortTime } from './times';

type State = Worded<GuardState>;
type Area = Omit<State['areas'][number], 'secondsLeft'>;

const AREA_ICONS = { disarmed: 'unlock', arming: 'sign-out', armed: 'shield', entry: 'sign-in' };

function row(kind: string, icon: string, name: string, state: JQuery, details: unknown[], press?: JQuery): JQuery {
  return element('div', `gevi-guard-row gevi-${kind}`).append(
    element('i', `fa fa-${icon}`),
    element('div', 'gevi-grow').append(
      element('b', '', name),
      ' ',
      state,
      element('div', 'gevi-faint', details.filter(Boolean).join(' · ')),
    ),
    element('div', 'gevi-alarm-buttons').append(press && mayCommand() ? press : []),
  );
}

function areaRow(server: string, { name, state, since, by, reason, isDefined, hasAlarmNode }: Area): JQuery {
  const press =
    state === 'disarmed'
      ? iconButton(t('guard.arm'), name, 'lock', () => sendCommand(server, { area: name, command: 'arm', since }))
      : iconButton(t('guard.disarm'), name, 'unlock', () => askToDisarm(server, name, since));
  const words = element('span', '', t(`guard.areas.${state}`)).append(element('span', 'gevi-countdown'));
  const details = isDefined ? [since !== null && shortTime(since), by, reason] : [t('guard.noAreaNode')];
  if (!hasAlarmNode) details.unshift(t('guard.noAlarmNode'));
  const look = state === 'armed' && !(isDefined && hasAlarmNode) ? 'area' : `area gevi-${state}`;
  return row(look, AREA_ICONS[state], name, words, details, isDefined ? press : undefined);
}

/** The areas, the bypasses with their end, and the causes that chatter. */
export class GuardPanel {
  private readonly list = new KeptList(element('div', 'gevi-guard-rows'));
  private readonly remark = element('div', 'gevi-faint gevi-grow');
  private readonly bypass = button(`${t('guard.bypass')}…`, 'ban', () => askWhatToBypass(this.server, this.nodes));
  readonly view = element('div', 'gevi-guard')
    .append(this.list.view, element('div', 'gevi-bar').append(this.remark, this.bypass))
    .hide();
  private server = '';
  private nodes: State['nodes'] = [];

  show(server: string, state: State | undefined): void {
    const { areas = [], bypasses = [], faults = [], nodes = [], more = 0 } = state ?? {};
    [this.server, this.nodes] = [server, nodes];
    // Two nodes may watch the same door.
    const nodeName = (id: string, name: string): string | undefined =>
      nodes.find((node) => node.id === id && node.name !== name && node.name !== id)?.name;
    const today = new Date().toDateString();
    const item = (id: string, shown: object, draw: () => JQuery): Item => ({
      id: `${server} ${id}`,
      state: JSON.stringify([today, shown]),
      draw,
    });
    this.list.show([
      ...areas.map(({ secondsLeft: _, ...area }) => item(`area ${area.name}`, area, () => areaRow(server, area))),
      ...bypasses.map((bypass) =>
        item(`bypass ${bypass.id}`, bypass, () => {
          const { id, node, until, by, reason } = bypass;
          const name = alarmLabel(bypass);
          const end = iconButton(t('guard.unbypass'), name, 'undo', () =>
            sendCommand(server, { id, command: 'unbypass' }),
          );
          const words = element('span', '', t('guard.bypassedUntil', { time: shortTime(until) }));
          return row('bypass', 'ban', name, words, [nodeName(node, name), by, reason], end);
        }),
      ),
      ...faults.map((fault) =>
        item(`fault ${fault.id}`, fault, () => {
          const press = iconButton(t('guard.bypass'), alarmLabel(fault), 'ban', () => askToBypass(server, fault));
          const words = element('span', '', t('guard.faulty'));
          return row('fault', 'wrench', alarmLabel(fault), words, [nodeName(fault.node, fault.name)], press);
        }),
      ),
    ]);
    this.list.view.find('.gevi-countdown').each((at, node) => {
      const seconds = areas[at]?.secondsLeft ?? null;
      $(node).text(seconds === null ? '' : `, ${seconds} s`);
    });
    this.remark.text(more > 0 ? t('andMore', { number: more }) : '');
    const canBypass = nodes.length > 0 && mayCommand();
    this.bypass.toggle(canBypass);
    this.view.toggle(canBypass || areas.length + bypasses.length + faults.length > 0);
  }
}
