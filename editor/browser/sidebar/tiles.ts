import type { WallAlarm, WallMonitor } from '../../api/api-types';
import { post } from '../api';
import { button, element, showError } from '../dom';
import { t } from '../red';

const ICONS = { acknowledge: 'check', stop: 'stop' };

function alarmButton(server: string, { id, name }: WallAlarm, command: keyof typeof ICONS): JQuery {
  const send = async (): Promise<void> => {
    const { changed } = await post<{ changed: boolean }>(`servers/${encodeURIComponent(server)}/alarm`, {
      id,
      command,
    });
    if (!changed) RED.notify(element('p', '', t('alarmUnchanged')), { type: 'warning' });
  };
  const press = button('', ICONS[command], () => {
    press.prop('disabled', true);
    void send()
      .catch(showError)
      .then(() => press.prop('disabled', false));
  });
  return press.addClass(`gevi-${command}`).attr({ title: t(command), 'aria-label': `${t(command)}: ${name}` });
}

function withAlarm(tile: JQuery, server: string, alarm: WallAlarm): JQuery {
  const commands = alarm.state === 'active' ? (['acknowledge', 'stop'] as const) : (['stop'] as const);
  const buttons = RED.user.hasPermission('gevi.write') ? commands.map((each) => alarmButton(server, alarm, each)) : [];
  tile
    .children()
    .eq(1)
    .after(
      element('div', 'gevi-alarm-name', alarm.name).attr('title', alarm.name),
      alarm.stale
        ? element('div', 'gevi-faint', t('records.staleAlarm')).attr('title', t('records.staleAlarmHint'))
        : [],
      element('div', 'gevi-alarm-buttons').append(buttons),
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
