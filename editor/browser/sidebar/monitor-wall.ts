import type { LiveState } from '../../api/api-types';
import { checkbox, element, textInput, textOf } from '../dom';
import { t } from '../red';
import { KeptList } from './kept-list';
import { Thumbnails } from './thumbnails';
import { alarmTile, monitorTile } from './tiles';

const PICTURES_SETTING = 'gevi-thumbnails';
/** A wall with no more than this needs no filter. */
const FEW = 4;

/** Which camera is on which monitor, with its picture. Alarms come first. */
export class MonitorWall {
  private readonly tiles = element('div', 'gevi-wall');
  private readonly search = textInput('', t('filterWall'))
    .addClass('gevi-wall-filter')
    .attr('aria-label', t('filterWall'));
  private readonly pictures = checkbox(t('thumbnails'), localStorage.getItem(PICTURES_SETTING) !== 'false');
  private readonly remark = element('div', 'gevi-faint');
  readonly view = element('div', 'gevi-monitors').append(
    element('div', 'gevi-bar').append(this.search.addClass('gevi-grow'), this.pictures.row),
    this.tiles,
    this.remark,
  );
  private readonly thumbnails = new Thumbnails(() => this.drawThumbnails());
  private readonly list = new KeptList(this.tiles);

  constructor() {
    this.pictures.row.on('change', () => {
      localStorage.setItem(PICTURES_SETTING, String(this.pictures.isChecked()));
      this.reset();
    });
  }

  get filter(): string {
    return textOf(this.search).trim();
  }

  reset(): void {
    this.thumbnails.reset();
    this.drawThumbnails();
  }

  show(
    server: string,
    { monitors, alarms, more, isSimulator }: Pick<LiveState, 'monitors' | 'alarms' | 'more' | 'isSimulator'>,
  ): void {
    const tiles = [
      ...monitors.map((monitor) => ({
        id: [monitor.number, monitor.alarm?.id, monitor.alarm?.startedAt],
        state: monitor,
        urgency: monitor.alarm?.urgency ?? -1,
        draw: () => monitorTile(server, monitor),
      })),
      ...alarms.map((alarm) => ({
        id: [alarm.id, alarm.startedAt],
        state: alarm,
        urgency: alarm.urgency,
        draw: () => alarmTile(server, alarm),
      })),
    ].sort((a, b) => b.urgency - a.urgency);
    this.list.show(
      tiles.map(({ id, state, draw }) => ({ id: JSON.stringify([server, id]), state: JSON.stringify(state), draw })),
    );
    const absence = this.filter === '' ? 'noMonitors' : 'noMonitorFits';
    this.remark.text(more > 0 ? t('moreOnWall', { number: more }) : tiles.length === 0 ? t(absence) : '');
    this.search.toggleClass('gevi-hidden', tiles.length <= FEW && this.filter === '' && !this.search.is(':focus'));
    const mayFetch = RED.user.hasPermission('gevi.write');
    this.pictures.row.toggle(mayFetch && monitors.length > 0);
    if (mayFetch && this.pictures.isChecked()) this.thumbnails.refresh(server, this.camerasInView(), isSimulator);
    this.drawThumbnails();
  }

  private camerasInView(): number[] {
    const wall = this.tiles[0]?.getBoundingClientRect() ?? new DOMRect();
    return this.tiles
      .find('.gevi-thumbnail')
      .toArray()
      .filter((box) => {
        const { top, bottom } = (box.parentElement ?? box).getBoundingClientRect();
        return bottom > wall.top && top < wall.bottom;
      })
      .map((box) => Number(box.dataset.camera));
  }

  private drawThumbnails(): void {
    this.tiles.find('.gevi-thumbnail').each((_, node) => {
      const box = $(node);
      const { dataUrl, problem } = this.thumbnails.of(Number(node.dataset.camera));
      if (box.data('shown') === (dataUrl ?? problem ?? '')) return;
      box.data('shown', dataUrl ?? problem ?? '').attr('title', problem ?? null);
      if (dataUrl === undefined) box.text(problem === undefined ? '' : t('noPicture'));
      else if (box.children('img').attr('src', dataUrl).length === 0)
        box.empty().append(element('img').attr({ src: dataUrl, alt: '' }));
    });
  }
}
