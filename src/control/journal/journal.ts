import { EventEmitter } from 'node:events';
import { hostname } from 'node:os';
import { Ring } from '../../common/collections';
import { asGeviError, GeviError } from '../../common/errors';
import { setting, type Message } from '../../common/messages';
import type { Site } from '../../site/site';
import { nodeOf } from '../alarms/state';
import type { ControlTransition } from '../alarms/transitions';
import type { Control } from '../control';
import { ALIVE_MS, DAY_MS, isEntry, iso, LONGEST_SILENCE_MS } from './entries';
import type { JournalEntry, JournalLine, Untimed } from './entries';
import { deleteMonthsBefore, monthFiles, readBackward } from './month-files';
import { Observer } from './observer';
import { PlateNodes } from './plates';
import { JOURNAL_TEXTS } from './texts';
import { JournalWriter, type WriterEvents } from './writer';

const RECENT_ENTRIES = 50;
/** A start looks no further back for recent entries. */
const TAIL_LINES = 3000;
/** Not at once: a machine may boot with a wrong clock, by which all files would be old. */
const FIRST_PRUNING_BEAT = 3;
const BEATS_PER_PRUNING = 12;

const dayOf = (time: number): number => Math.floor(time / DAY_MS);

/** The newest line, and the newest entries. */
async function tailOf(folders: readonly string[]): Promise<{ last?: JournalLine; entries: JournalEntry[] }> {
  const lines: JournalLine[] = [];
  let seen = 0;
  for await (const batch of readBackward(await monthFiles(folders))) {
    lines.push(...batch.filter((line) => typeof line !== 'string'));
    if ((seen += batch.length) >= TAIL_LINES || lines.filter(isEntry).length >= RECENT_ENTRIES) break;
  }
  return { last: lines[0], entries: lines.filter(isEntry).slice(0, RECENT_ENTRIES).reverse() };
}

/** One server's journal. It emits `entry` for each change, and `recovered` when it can be written again. */
export class Journal extends EventEmitter<{ entry: [entry: JournalEntry]; recovered: [news: Message] }> {
  private readonly writer: JournalWriter | undefined;
  private readonly observer: Observer;
  private readonly plateNodes: PlateNodes;
  private newest = new Ring<JournalEntry>(RECENT_ENTRIES);
  /** The time of the last line. Absent while the journal does not run. */
  private lastTime: number | undefined;
  /** The names in the last state line. Absent until the saved record is taken up. */
  private names: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private beats = 0;
  private hasPruningFailed = false;
  private switching = Promise.resolve();

  /** It writes into the first of `folders`, and reads the others too. Without any, it keeps only the recent entries. */
  constructor(
    private readonly site: Site,
    control: Control,
    readonly folders: readonly string[],
    private readonly nameOfNode: (id: string) => string | undefined,
  ) {
    super();
    const [folder] = folders;
    const events: WriterEvents = {
      failed: (error) => this.fault(error),
      recovered: (lost) => this.recover(lost),
      gone: (error) => {
        this.fault(error);
        this.addState();
      },
    };
    this.writer = folder === undefined ? undefined : new JournalWriter(folder, events);
    this.plateNodes = new PlateNodes(folder);
    this.observer = new Observer(site, control, this.plateNodes, nameOfNode, (entry) => this.add(entry));
    control.on('transition', (transition) => this.note(transition));
  }

  get isOn(): boolean {
    return this.site.settings.journalDays > 0;
  }

  /** Why entries do not reach the disk, though they should. */
  get problem(): Message | undefined {
    if (!this.isOn) return undefined;
    return this.writer ? this.writer.failure?.problem : JOURNAL_TEXTS.noFolder();
  }

  /** Also for the changes in a record of the server node's former address. */
  note(transition: ControlTransition): void {
    if (this.lastTime !== undefined) this.add(this.observer.entryFor(transition), transition.time);
    this.audit(transition);
  }

  /** While the flows are stopped the link still hears, but no alarm can start. */
  noteFlows(change: 'flows_stopped' | 'flows_started'): void {
    this.add({ kind: 'system', change });
  }

  /** For a server that records some of this site's cameras. */
  noteRecorder(name: string, isLost: boolean): void {
    this.observer.noteRecorder(name, isLost);
  }

  /** Ends the outage of any other, which the inventory names no longer. */
  keepRecorders(names: string[]): void {
    for (const name of this.observer.lostRecorders) if (!names.includes(name)) this.noteRecorder(name, false);
  }

  /** Oldest first. */
  recent(): JournalEntry[] {
    return this.newest.list();
  }

  /** Before anything acts, and whenever the settings have changed. Never rejects. */
  open(): Promise<void> {
    return (this.switching = this.switching.then(() => {
      if (this.isOn === (this.lastTime !== undefined)) return;
      return this.isOn ? this.start() : this.stop();
    }));
  }

  /** Once the saved record is taken up, and after each deploy. Writes the state if the server or its cameras have new names. */
  noteState(): void {
    const { settings, inventory } = this.site;
    const names = JSON.stringify([settings.name, inventory.list('camera').map(({ number, name }) => [number, name])]);
    if (names === this.names) return;
    this.names = names;
    this.addState();
  }

  /** Brings the files up to this moment, for a reader. Throws if there is no journal. */
  async flush(): Promise<void> {
    if (!this.isOn) throw new GeviError('NOT_SUPPORTED', JOURNAL_TEXTS.isOff({ name: setting('journalDays') }));
    if (!this.writer) throw new GeviError('NOT_SUPPORTED', JOURNAL_TEXTS.noFolder());
    await this.switching;
    await this.writer.flush();
  }

  /** Notes that all time up to now was observed. */
  markAlive(): void {
    this.add({ kind: 'alive' });
  }

  close(): Promise<void> {
    return (this.switching = this.switching.then(() => this.stop()));
  }

  private async start(): Promise<void> {
    const reading = this.plateNodes.load().then(() => tailOf(this.folders));
    const { last, entries } = await reading.catch((error: unknown) => {
      this.fault(asGeviError(error));
      return { last: undefined, entries: [] };
    });
    this.newest = new Ring(RECENT_ENTRIES);
    for (const entry of entries) this.newest.add(entry);
    const hasCrashed = last !== undefined && !(last.kind === 'system' && last.change === 'stopped');
    const change = hasCrashed ? 'crashed' : 'started';
    this.write({ kind: 'system', change, ...(last && { since: last.time }), host: hostname() }, Date.now());
    this.addState();
    this.timer = setInterval(() => this.beat(), ALIVE_MS).unref();
  }

  private async stop(): Promise<void> {
    this.add({ kind: 'system', change: 'stopped' });
    this.lastTime = undefined;
    clearInterval(this.timer);
    await this.writer?.close();
  }

  private beat(): void {
    this.markAlive();
    if (this.names !== undefined) this.noteState();
    if (++this.beats % BEATS_PER_PRUNING !== FIRST_PRUNING_BEAT || !this.isOn) return;
    deleteMonthsBefore(this.folders, Date.now() - this.site.settings.journalDays * DAY_MS).then(
      () => (this.hasPruningFailed = false),
      (error: unknown) => {
        if (!this.hasPruningFailed) this.fault(asGeviError(error));
        this.hasPruningFailed = true;
      },
    );
  }

  private addState(): void {
    if (this.names !== undefined && this.lastTime !== undefined) this.add(this.observer.state());
  }

  /** `time` is for what has happened earlier than it is told. */
  private add(line: Untimed<JournalLine>, time = Infinity): void {
    const [last, now] = [this.lastTime, Date.now()];
    if (last === undefined) return;
    const isBreak = Math.abs(now - last) > LONGEST_SILENCE_MS;
    if (isBreak) this.write({ kind: 'system', change: 'resumed', since: iso(last) }, now);
    // A day's state is dated midnight, so that no part of a month lies before the first state in its file.
    if (this.names !== undefined && (isBreak || dayOf(now) > dayOf(last)))
      this.write(this.observer.state(), isBreak ? now : dayOf(now) * DAY_MS);
    this.write(line, Math.min(time, now));
    this.lastTime = now;
  }

  private write(untimed: Untimed<JournalLine>, time: number): void {
    const line: JournalLine = { time: iso(time), ...untimed };
    this.lastTime = time;
    this.writer?.append(line);
    if (!isEntry(line)) return;
    this.newest.add(line);
    this.emit('entry', line);
  }

  private recover(lost: number): void {
    this.emit('recovered', JOURNAL_TEXTS.writtenAgain({ count: lost }));
    if (lost === 0) return;
    this.add({ kind: 'system', change: 'lost', count: lost });
    this.addState();
  }

  private fault(error: GeviError): void {
    this.site.traffic.emit('fault', error);
  }

  /** Whether or not the journal is on. */
  private audit(transition: ControlTransition): void {
    if (transition.kind === 'area' || (transition.change !== 'acknowledged' && transition.change !== 'remarked'))
      return;
    const { id, name, by, reason = '', change } = transition;
    const action = change === 'remarked' ? 'remark' : 'acknowledge';
    const cause = { node: { id: nodeOf(id), name: this.nameOfNode(nodeOf(id)) }, user: by ?? undefined };
    this.site.audit.note({ action, target: name, detail: reason }, cause, change);
  }
}
