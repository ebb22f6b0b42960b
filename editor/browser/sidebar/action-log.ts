import { GAP_NOTE, type RecordedLine } from '../../../src/actions/recorded-line';
import type { Worded } from '../../../src/common/messages';
import type { LiveState, LogLine } from '../../api/api-types';
import { serverNodes } from '../api';
import { button, element, textInput, textOf } from '../dom';
import { filtersFor } from '../filter-form';
import { keepingFocus } from '../focus';
import { outputDefaultsOn } from '../mappings/canvas';
import { download } from '../mappings/files';
import { t } from '../red';
import { saveAsTest } from '../tests/save-as-test';

const LINES_KEPT = 300;
const LINES_RECORDED = 50_000;

/** So many actions were not seen; `null` where that is not known. */
interface Gap {
  missed: number | null;
}

const isGap = (entry: LogLine | Gap): entry is Gap => 'missed' in entry;

const actionsIn = (entries: (LogLine | Gap)[]): number =>
  entries.reduce((sum, entry) => sum + (isGap(entry) ? (entry.missed ?? 0) : 1), 0);

const gapRow = ({ missed }: Gap): JQuery =>
  element('div', 'gevi-line gevi-gap gevi-faint', missed === null ? t('notWatched') : t('unseen', { number: missed }));

/** The actions of one server as they happen, newest first. A click makes a node of one. */
export class ActionLog {
  readonly view = element('div', 'gevi-log');
  /** The number of the newest action that has been seen. */
  position: number | undefined;
  private readonly list = element('div', 'gevi-lines');
  private readonly filter = textInput('', t('filter'));
  private readonly pauseNote = element('div', 'gevi-faint gevi-paused');
  /** During a pause: the newest of what has come, and the number of all its actions. */
  private held: { entries: (LogLine | Gap)[]; count: number; dropped: number } | undefined;
  private isInterrupted = false;
  /** Those in the list, the oldest first. */
  private listed: LogLine[] = [];
  private recording: RecordedLine[] = [];

  constructor(private readonly serverId: () => string) {
    const pause = button('', 'pause', () => {
      const isPaused = this.togglePause();
      pause.toggleClass('selected', isPaused).attr('aria-pressed', String(isPaused));
    })
      .addClass('toggle gevi-pause')
      .attr({ title: t('pause'), 'aria-pressed': 'false' });
    const clear = button('', 'trash', () => this.clear()).attr('title', t('clear'));
    const save = button('', 'download', () => this.save())
      .addClass('gevi-save-log')
      .attr('title', t('saveLog'));
    const asTest = button('', 'check-square-o', () => this.saveAsTest())
      .addClass('gevi-log-to-test')
      .attr('title', t('tests.save'));
    this.view.append(
      element('div', 'gevi-bar').append(element('div', 'gevi-grow').append(this.filter), pause, clear, save, asTest),
      this.pauseNote,
      this.list.attr('data-hint', t('logHint')),
    );
    this.filter.searchBox({ change: () => this.applyFilter(this.list.children()), delay: 100 });
  }

  reset(): void {
    [this.position, this.isInterrupted] = [undefined, false];
    this.clear();
  }

  /** The server could not be asked. Node-RED may restart meanwhile, and count from the beginning. */
  interrupt(): void {
    if (this.position === undefined || this.isInterrupted) return;
    this.isInterrupted = true;
    this.take([{ missed: null }]);
  }

  add({ lines, seq }: Worded<LiveState>): void {
    const missed = this.position === undefined || this.isInterrupted ? 0 : seq - this.position - lines.length;
    [this.position, this.isInterrupted] = [seq, false];
    this.take(missed > 0 ? [{ missed }, ...lines] : lines);
  }

  private take(entries: (LogLine | Gap)[]): void {
    this.record(entries);
    const { held } = this;
    if (!held) {
      this.draw(entries);
      return;
    }
    held.entries.push(...entries);
    held.count += actionsIn(entries);
    // One line is left for the mark of those that are dropped.
    held.dropped += actionsIn(held.entries.splice(0, held.entries.length - LINES_KEPT + 1));
    this.showPause();
  }

  private togglePause(): boolean {
    const { held } = this;
    this.held = held ? undefined : { entries: [], count: 0, dropped: 0 };
    if (held) this.draw(held.dropped > 0 ? [{ missed: held.dropped }, ...held.entries] : held.entries);
    this.showPause();
    return !held;
  }

  private showPause(): void {
    this.pauseNote.text(this.held ? t('pausedWith', { number: this.held.count }) : '');
  }

  private draw(entries: (LogLine | Gap)[]): void {
    for (const entry of entries) this.list.prepend(isGap(entry) ? gapRow(entry) : this.applyFilter(this.row(entry)));
    this.listed = [...this.listed, ...entries.flatMap((entry) => (isGap(entry) ? [] : entry))].slice(-LINES_KEPT);
    keepingFocus(this.list, () => this.list.children().slice(LINES_KEPT).remove());
  }

  private clear(): void {
    this.recording = [];
    this.listed = [];
    this.list.empty();
    this.held &&= { entries: [], count: 0, dropped: 0 };
    this.showPause();
  }

  private record(entries: (LogLine | Gap)[]): void {
    const gap = { text: '', note: GAP_NOTE };
    const firstTime = entries.find((entry): entry is LogLine => !isGap(entry))?.time ?? Date.now();
    for (const entry of entries) {
      const time = new Date(isGap(entry) ? firstTime : entry.time).toISOString();
      // A line that was too long to show has been cut.
      this.recording.push({ time, ...(isGap(entry) || entry.text.endsWith('…') ? gap : { text: entry.text }) });
    }
    this.recording.splice(0, this.recording.length - LINES_RECORDED);
  }

  private save(): void {
    const text = this.recording.map((line) => `${JSON.stringify(line)}\n`).join('');
    download(text, `recording-${new Date().toISOString().slice(0, 19).replaceAll(':', '-')}.jsonl`);
  }

  private saveAsTest(): void {
    const id = this.serverId();
    const name = RED.nodes.node(id)?.name;
    const isUnique = serverNodes().filter((server) => server.name === name).length === 1;
    const wanted = textOf(this.filter).toLowerCase();
    saveAsTest(name && isUnique ? name : id, this.listed, (line) =>
      this.row(line).text().toLowerCase().includes(wanted),
    );
  }

  private row(line: LogLine): JQuery {
    const { action, rows } = line;
    const send = button('', 'share', () =>
      this.place({
        type: 'gevi-action-out',
        action,
        ...outputDefaultsOn(RED.workspaces.active()),
        params: rows.map(({ name, value, type }) => ({ name, value, type })),
      }),
    );
    const text = element('button', 'gevi-line-text', line.text).attr({ type: 'button', title: t('makeListener') });
    text.on('click', () => this.place({ type: 'gevi-action-in', action, filters: filtersFor(line, true) }));
    const time = element('span', 'gevi-faint', new Date(line.time).toLocaleTimeString([], { hour12: false }));
    return element('div', 'gevi-line')
      .toggleClass('gevi-own', line.own)
      .append(
        time,
        element('div', 'gevi-grow').append(text, element('div', 'gevi-line-names gevi-faint', line.names.join(', '))),
        send.addClass('red-ui-button-small').attr('title', t('makeSender')),
      );
  }

  /** The node hangs on the pointer until it is dropped on the canvas. */
  private place(node: object): void {
    RED.view.focus();
    RED.view.importNodes(
      [{ id: RED.nodes.id(), name: '', server: this.serverId(), x: 0, y: 0, wires: [[]], ...node }],
      { generateIds: true },
    );
  }

  private applyFilter(rows: JQuery): JQuery {
    const wanted = textOf(this.filter).toLowerCase();
    // What is missing might have matched, so a gap's mark stays.
    rows
      .not('.gevi-gap')
      .each((_, row) => void $(row).toggleClass('gevi-hidden', !$(row).text().toLowerCase().includes(wanted)));
    return rows;
  }
}
