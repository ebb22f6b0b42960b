import type { WallAlarm, WallMonitor } from '../../api/api-types';
import { element } from '../dom';
import { t } from '../red';
import { askToAcknowledge, askToBypass } from './command-dialogs';
import { alarmLabel, iconButton, mayCommand, sendCommand } from './commands';

function alarmButtons(server: string, alarm: WallAlarm): JQuery[] {
  const { id, state, startedAt, retriggers } = alarm;
  const name = alarmLabel(alarm);
  const direct = (command: 'acknowledge' | 'stop', icon: string): JQuery =>
    iconButton(t(command), name, icon, () => sendCommand(server, { id, command, startedAt, retriggers })).addClass(
      `gevi-${command}`,
    );
  const acknowledging = [
    direct('acknowledge', 'check'),
    iconButton(t('guard.withReason'), name, 'commenting-o', () => askToAcknowledge(server, alarm)),
  ];
  return [
    ...(state === 'active' ? acknowledging : []),
    iconButton(t('guard.bypass'), name, 'ban', () => askToBypass(server, alarm)),
    direct('stop', 'stop'),
  ];
}

function withAlarm(tile: JQuery, server: string, alarm: WallAlarm): JQuery {
  const line = (className: string, text: string | undefined, title = text): JQuery[] =>
    text === undefined ? [] : [element('div', className, text).attr('title', title ?? '')];
  tile
    .children()
    .eq(1)
    .after(
      line('gevi-alarm-name', alarmLabel(alarm)),
      line('gevi-faint', alarm.origin),
      line('gevi-faint', alarm.stale && t('records.staleAlarm'), t('records.staleAlarmHint')),
      line('gevi-faint', alarm.latched && t('guard.latched'), t('guard.latchedHint')),
      line(
        'gevi-instruction',
        alarm.retriggers === undefined ? undefined : t('guard.retriggered', { number: alarm.retriggers }),
      ),
      line('gevi-instruction', alarm.instruction),
      line('gevi-faint', alarm.reason),
      element('div', 'gevi-alarm-buttons').append(mayCommand() ? alarmButtons(server, alarm) : []),
    );
  return tile.addClass(`gevi-alarm gevi-${alarm.priority} gevi-${alarm.state}`);
}

export function monitorTile(server: string, { number, name, camera, cameraName, stale, alarm }: WallMonitor): JQuery {
  const picture = camera === null ? '–' : (cameraName ?? t('cameraNumber', { number: camera }));
  const tile = element('div', 'gevi-tile')
    .append(
      element('div', 'gevi-faint', name ?? t('monitorNumber', { number })),
      element('div', 'gevi-picture', picture),
      camera === null ? [] : element('div', 'gevi-thumbnail').attr('data-camera', camera),
    )
    .attr('title', [`${number} ← ${camera ?? '–'}`, stale ? t('stale') : ''].join(' ').trim())
    .toggleClass('gevi-stale', stale);
  return alarm ? withAlarm(tile, server, alarm) : tile;
}

/** Of an alarm that waits for a monitor, or wants none. */
export function alarmTile(server: string, alarm: WallAlarm): JQuery {
  const tile = element('div', 'gevi-tile').append(element('div', 'gevi-faint', t('noMonitor')), element('div'));
  return withAlarm(tile, server, alarm);
}
