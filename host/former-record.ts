import type { Node, NodeAPI } from 'node-red';
import { GeviError, problemOf } from '../src/common/errors';
import { inWords, type Message } from '../src/common/messages';
import { excerpt, ITEMS_SHOWN, someOf } from '../src/common/wording';
import type { OwedCommand } from '../src/control/state/orders';
import { leftEndsIn, msSince, owedIn } from '../src/control/state/record';
import { ageInWords } from '../src/control/state/stale';
import { Site } from '../src/site/site';
import { endRecord } from './ended-alarms';
import { stateFolders } from './folder';
import type { HeldRecord } from './held-record';
import { KeptControl, keptRecordOf, type KeptRecord, type RecordStore } from './kept-control';
import { TEXTS } from './record-texts';
import { workingFolder } from './server-node';
import type { Log } from './state-place';
import { withUploads } from './uploads';

/** A server that is there has had all by then, and nothing needs to be said. */
const QUIET_MS = 2000;

/** A server node, and what it takes to reach its server again without it. */
export interface Reach {
  recordName: string;
  node: Node;
  address: string;
  createSite(): Site;
}

interface Found {
  name: string;
  record: KeptRecord;
  store: RecordStore;
  /** Where its server node has run in this process. */
  own: Reach | undefined;
}

/** The record of an address that no server node has any more, for as long as something is owed there. */
export class FormerRecord {
  private kept: KeptControl | undefined;
  private waiting: Pick<HeldRecord, 'reason' | 'canDeliver'> | undefined;
  private warning: NodeJS.Timeout | undefined;

  constructor(
    private readonly RED: NodeAPI,
    private readonly found: Found,
    private readonly log: Log,
    private readonly on: { changed(): void; settled(): void },
  ) {}

  get nodeId(): string {
    return this.found.record.node;
  }

  owed(): OwedCommand[] {
    return this.kept?.control.reconciler.owed() ?? owedIn(this.found.record);
  }

  /** Nothing while it is being delivered without trouble. */
  view(): HeldRecord | undefined {
    if (!this.waiting) return undefined;
    const { name: id, record } = this.found;
    const owed = this.owed();
    const commands = owed.slice(0, ITEMS_SHOWN).map(({ command }) => excerpt(command));
    return { id, address: record.address, ...this.waiting, commands, count: owed.length };
  }

  /** Delivers a record of this installation, and holds any other. */
  async begin(): Promise<void> {
    const { record, store } = this.found;
    const site = this.site();
    const isOwn = store.isOwn(record);
    if (site && (isOwn || site.simulator)) {
      this.open(site);
      return;
    }
    // The flows go on without it, so it must not count as fresh if its address comes back.
    await store.markOutdated();
    if (!site) this.wait(isOwn ? TEXTS.unreachable() : TEXTS.unreachable().and(this.whose()), false);
    else this.wait(this.whose(), true);
  }

  /** At the word of `user`, whoever wrote it. */
  deliver(user: string): void {
    if (this.kept) return;
    const { address } = this.found.record;
    const site = this.site();
    if (!site) throw new GeviError('NOT_SUPPORTED', TEXTS.noWayThere({ address }));
    this.log.log(inWords(TEXTS.released({ user, address })));
    this.open(site, user);
  }

  async discard(user: string): Promise<void> {
    const { record, store } = this.found;
    const [{ address }, commands] = [record, this.commands()];
    await this.stop();
    await store.remove();
    if (await store.load())
      throw new GeviError('FILE_ERROR', TEXTS.notRemoved({ address, folder: stateFolders(this.RED).join(', ') }));
    this.log.warn(inWords(TEXTS.discarded({ user, address, commands })));
  }

  /** Once it is settled. Of a pair, the server that was not in charge may still be owed ends, and gets a record for them. */
  async end(): Promise<KeptRecord[]> {
    const { record, store } = this.found;
    const handover = this.kept?.control.handover;
    handover?.dismissAll();
    const owner = { ...record, installation: store.ownInstallation };
    const departed = handover?.departed.map((each) => keptRecordOf(each, owner)) ?? [];
    await this.stop();
    if (departed.length > 0) await store.remove();
    return departed;
  }

  async stop(): Promise<void> {
    const { kept } = this;
    clearTimeout(this.warning);
    this.kept = undefined;
    await kept?.close();
  }

  private commands(): Message {
    return someOf(this.owed().map(({ command }) => command));
  }

  private whose(): Message {
    const { installation, saved } = this.found.record;
    const owner = installation
      ? TEXTS.foreign({ folder: excerpt(installation.folder), host: excerpt(installation.host) })
      : TEXTS.ownerUnknown();
    return owner.and(TEXTS.age({ age: ageInWords(Math.max(0, msSince(saved))) }));
  }

  private wait(reason: Message, canDeliver: boolean): void {
    this.waiting = { reason, canDeliver };
    const problem = TEXTS.stillOwed({ address: this.found.record.address, commands: this.commands() });
    this.log.warn(inWords(problem.and(reason, canDeliver ? TEXTS.deliverOrDiscard() : TEXTS.discard())));
  }

  /** Its link is not open yet. */
  private site(): Site | undefined {
    const { record, own } = this.found;
    const { link, address } = record;
    try {
      const site = own?.createSite() ?? (link && new Site(withUploads(this.RED, link), workingFolder(this.RED)));
      return site?.link.address === address ? site : undefined;
    } catch (error) {
      this.log.warn(inWords(TEXTS.cannotReach({ address, problem: problemOf(error) })));
      return undefined;
    }
  }

  /** `user` has asked for it. */
  private open(site: Site, user?: string): void {
    const { log } = this;
    const { record, store } = this.found;
    const { node, flowFile, link, address } = record;
    const kept = (this.kept = new KeptControl(site, store, { node, flowFile, link }));
    const { control } = kept;
    const onChange = (): void => {
      this.on.changed();
      if (!control.reconciler.isSettled) return;
      control.off('changed', onChange);
      clearTimeout(this.warning);
      if (leftEndsIn(control.save()).length === 0) log.log(inWords(TEXTS.settled({ address })));
      this.on.settled();
    };
    this.waiting = undefined;
    this.warning = setTimeout(() => this.wait(TEXTS.delivering(), false), QUIET_MS);
    site.traffic.on('fault', ({ problem }) => log.warn(inWords(problem.at(address))));
    site.traffic.on('warning', (warning) => log.warn(inWords(warning)));
    endRecord(this.RED, control, record, () => kept.resume(record, { isEnding: true }), log, user);
    control.on('changed', onChange);
    site.link.open();
    onChange();
  }
}
