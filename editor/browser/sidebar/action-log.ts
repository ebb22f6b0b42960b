import { GAP_NOTE, type RecordedLine } from '../../../src/actions/recorded-line';
import type { Worded } from '../../../src/common/messages';
import type { LiveState, LogLine } from '../../api/api-types';
import { serverNodes } from '../api';
import { button, element, textInput, textOf } from '../dom';
import { filtersFor } from '../filter-form';
import { outputDefaultsOn } from '../mappings/canvas';
import { download } from '../mappings/files';
import { t } from '../red';
import { saveAsTest } from '../tests/save-as-test';

const LINES_KEPT = 300;
const LINES_RECORDED = 50_000;

/** The actions of one server as they happen, newest first. A click makes a node of one. */
export class ActionLog {
  readonly view = element('div', 'gevi-log');
  /** The number of the newest action that has been seen. */
  position = 0;
  private readonly list = element('div', 'gevi-lines');
  private readonly filter = textInput('', t('filter'));
  private isPaused = false;
  /** Those in the list, the oldest first. */
  private listed: LogLine[] = [];
  private recording: RecordedLine[] = [];

  constructor(private readonly serverId: () => string) {
    const pause = button('', 'pause', () => pause.toggleClass('selected', (this.isPaused = !this.isPaused)))
      .addClass('toggle gevi-pause')
      .attr('title', t('pause'));
    const clear = button('', 'trash', () => this.clear()).attr('title', t('clear'));
    const save = button('', 'download', () => this.save())
      .addClass('gevi-save-log')
      .attr('title', t('saveLog'));
    const asTest = button('', 'check-square-o', () => this.saveAsTest())
      .addClass('gevi-log-to-test')
      .attr('title', t('tests.save'));
    this.view.append(
      element('div', 'gevi-bar').append(element('div', 'gevi-grow').append(this.filter), pause, clear, save, asTest),
      this.list.attr('data-hint', t('logHint')),
    );
    this.filter.searchBox({ change: () => this.applyFilter(this.list.children()), delay: 100 });
  }

  reset(): void {
    this.position = 0;
    this.clear();
  }

  add({ lines, seq }: Worded<LiveState>): void {
    const unseen = this.position === 0 ? 0 : seq - this.position - lines.length;
    this.position = seq;
    this.record(lines, unseen > 0);
    if (this.isPaused) return;
    if (unseen > 0) this.list.prepend(element('div', 'gevi-line gevi-faint', t('unseen', { number: unseen })));
    for (const line of lines) this.list.prepend(this.applyFilter(this.row(line)));
    this.listed = [...this.listed, ...lines].slice(-LINES_KEPT);
    this.list.children().slice(LINES_KEPT).remove();
  }

  private clear(): void {
    this.recording = [];
    this.listed = [];
    this.list.empty();
  }

  private record(lines: LogLine[], hasGap: boolean): void {
    const gap = { text: '', note: GAP_NOTE };
    if (hasGap) this.recording.push({ time: new Date(lines[0]?.time ?? Date.now()).toISOString(), ...gap });
    // A line that was too long to show has been cut.
    for (const { time, text } of lines)
      this.recording.push({ time: new Date(time).toISOString(), ...(text.endsWith('…') ? gap : { text }) });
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
    return rows.each((_, row) => void $(row).toggleClass('gevi-hidden', !$(row).text().toLowerCase().includes(wanted)));
  }
}
