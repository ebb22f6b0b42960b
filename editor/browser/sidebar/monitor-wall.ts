import type { MonitorView } from '../../../src/control/queries';
import { element } from '../dom';
import { t } from '../red';

function tile({ number, name, camera, cameraName, stale, alarm }: MonitorView): JQuery {
  const picture = camera === null ? '–' : (cameraName ?? t('cameraNumber', { number: camera }));
  const box = element('div', 'gevi-tile').append(
    element('div', 'gevi-faint', name ?? t('monitorNumber', { number })),
    element('div', 'gevi-picture', picture),
  );
  box
    .attr('title', [`${number} ← ${camera ?? '–'}`, stale ? t('stale') : ''].join(' ').trim())
    .toggleClass('gevi-stale', stale);
  return alarm
    ? box
        .addClass(`gevi-alarm gevi-${alarm.priority} gevi-${alarm.state}`)
        .append(element('div', 'gevi-alarm-name', alarm.name))
    : box;
}

/** Which camera is on which monitor. */
export class MonitorWall {
  readonly view = element('div', 'gevi-wall');
  private shown = '';

  show(monitors: MonitorView[]): void {
    const state = JSON.stringify(monitors);
    if (state === this.shown) return;
    this.shown = state;
    this.view
      .empty()
      .append(monitors.length > 0 ? monitors.map(tile) : element('div', 'gevi-faint gevi-wide', t('noMonitors')));
  }
}
