import type { Node, NodeAPI } from 'node-red';
import { z } from 'zod';
import { Control } from '../src/control/control';
import { removeFrom } from '../src/common/collections';
import type { Departed } from '../src/control/state/left-ends';
import { recordOfDeparted, withRolesSwapped } from '../src/control/state/pair-records';
import { canGoStale, isOfThisRun, isUnfinished, recordSchema, type ServerRecord } from '../src/control/state/record';
import { legacyMonitorsSchema, legacyStopsSchema, recordFromLegacy } from '../src/control/state/legacy';
import { SavedState } from '../src/files/saved-state';
import type { StatePlace } from '../src/files/state-copies';
import { shortHash } from '../src/common/hash';
import type { Message } from '../src/common/messages';
import { PAIR_SETTING_NAMES } from '../src/links/pair/settings';
import type { Site } from '../src/site/site';
import { installationOf, installationSchema, isSameInstallation, type Installation } from './installation';
import { DOUBTS } from './record-texts';
import { keyOf, readLegacy, statePlace, type Log } from './state-place';

/** Tours switch all day, and a flash disk should not be written for each switch. */
const PROMPT_ROUTES_PER_MINUTE = 20;
const ROUTES_PAUSE_MS = 30_000;

/** A record that can go stale is saved this often even if nothing changes, so that its age is known. */
const HEARTBEAT_MS = { least: 100, most: 60_000, shareOfStaleAfter: 0.1 };

const keptSchema = z.object({
  ...recordSchema.shape,
  /** The id of the server node. */
  node: z.string(),
  /** Node-REDs with different flow files can share a user folder, and must leave each other's records alone. */
  flowFile: z.string(),
  /** Absent in version 1. */
  installation: installationSchema.optional(),
  /** What reaches the server without its node. Absent where that takes a token or TLS, which are not saved. */
  link: z.record(z.string(), z.unknown()).optional(),
});
export type KeptRecord = z.infer<typeof keptSchema>;

export type Owner = Pick<KeptRecord, 'node' | 'flowFile' | 'link'>;

export const RECORD_FILE = /^(server-\w+-[\da-f]{16})\.json(?:\.recent)?$/;

const LINK_SETTINGS = [
  ...['name', 'product', 'transport', 'host', 'port', 'argumentForm', 'replyDeadline', 'catalogFile', 'auditFile'],
  ...['terminator', 'encoding', 'replyMode', 'replyPattern', 'protoDir', 'bindings'],
  ...['staleAfter', ...PAIR_SETTING_NAMES],
];

export function linkSettingsOf(config: Record<string, unknown>): Owner['link'] {
  return Object.fromEntries(LINK_SETTINGS.map((name) => [name, config[name]]));
}

/** A server node that is pointed at another address gets another record. */
export function recordName(nodeId: string, address: string): string {
  return `server-${keyOf(nodeId).slice(-100)}-${shortHash(`${nodeId} ${address}`)}`;
}

export function flowFileOf(RED: NodeAPI): string {
  return (RED.settings as { flowFile?: string }).flowFile ?? '';
}

/** Where one record is kept. */
export class RecordStore extends SavedState<KeptRecord> {
  private installation: Installation | undefined;

  constructor(
    private readonly RED: NodeAPI,
    place: StatePlace,
  ) {
    super(place, keptSchema);
  }

  get ownInstallation(): Installation {
    return (this.installation ??= installationOf(this.RED));
  }

  isOwn({ installation }: KeptRecord): boolean {
    return installation !== undefined && isSameInstallation(installation, this.ownInstallation);
  }

  /** Why the loaded record may be outdated, however young it is. */
  doubtAbout({ saved }: ServerRecord): Message | undefined {
    if (!this.isFromFallback) return this.doubt;
    return isOfThisRun(saved) ? undefined : DOUBTS.fromContext();
  }
}

export function openRecord(RED: NodeAPI, name: string, node: Node | undefined, log: Log): RecordStore {
  return new RecordStore(RED, statePlace(RED, name, node, log));
}

/** Tells each running alarm, recording and owed command from any later one. */
function workIn({ alarms, recordings, owed }: ServerRecord): string[] {
  return [
    ...alarms.flatMap(({ outline, state }) => (state.state === 'idle' ? [] : `${outline.id} ${state.startedAt}`)),
    ...recordings.running.map(({ alarm, key }) => `${alarm} ${key}`),
    ...owed.map(({ text, since }) => `${text} ${since}`),
  ];
}

const isOnlyOwing = (record: ServerRecord): boolean =>
  record.handover === undefined && record.alarms.length === 0 && !isUnfinished({ ...record, owed: [] });

/** Whether the site has gone on in the standby's record since its own was saved. */
function holdsSite(other: ServerRecord, own: ServerRecord | undefined): boolean {
  if (!own) return true;
  if (isUnfinished({ ...own, owed: [] }) || isOnlyOwing(other)) return false;
  return isOnlyOwing(own) || other.saved.time > own.saved.time;
}

/** The record of a server that has left the pair of `site`. */
export function keptRecordOf(departed: Departed, { node, flowFile, installation, link }: KeptRecord): KeptRecord {
  const [, host, port] = /^(.*):(\d+)$/.exec(departed.address) ?? [];
  const single = {
    host,
    port: Number(port),
    ...Object.fromEntries(PAIR_SETTING_NAMES.map((name) => [name, undefined])),
  };
  return { node, flowFile, installation, link: link && { ...link, ...single }, ...recordOfDeparted(departed) };
}

/** A site's control, with its record saved after every change. */
export class KeptControl {
  readonly control: Control;
  /** Why the record that it has taken up may be outdated, however young. */
  doubt: Message | undefined;
  private readonly snapshot: () => KeptRecord;
  /** Another installation's record stays that one's for as long as any of its work is unfinished. */
  private inherited: { installation: Installation; work: Set<string> } | undefined;
  private canGoStale = false;
  private heartbeat: NodeJS.Timeout | undefined;
  private minute = { ends: 0, switches: 0 };

  constructor(
    private readonly site: Site,
    private readonly state: RecordStore,
    owner: Owner,
  ) {
    this.control = new Control(site);
    this.snapshot = () => {
      const record = this.control.save();
      this.canGoStale = canGoStale(record);
      return { ...owner, installation: this.installationFor(record), ...record };
    };
  }

  /**
   * Takes up the saved record, or else what release 0.1 kept for `node`. `ofStandby` is where the node kept its record
   * while the standby was its primary: that is the same site.
   */
  async load(node: Node, ofStandby?: RecordStore): Promise<void> {
    const [own, other] = await Promise.all([this.state.load(), ofStandby?.load()]);
    const isSwapped = other !== undefined && holdsSite(other, own);
    const record = isSwapped ? withRolesSwapped(other, this.site.link.address) : own;
    const [monitors, stops] = await Promise.all([
      readLegacy(node, 'monitors', legacyMonitorsSchema),
      readLegacy(node, 'stops', legacyStopsSchema),
    ]);
    const hasLegacy = monitors !== undefined || stops !== undefined;
    const fromLegacy = (): ServerRecord =>
      recordFromLegacy(monitors?.value ?? [], stops?.value ?? [], this.site.traffic);
    if (record?.installation && !this.state.isOwn(record))
      this.inherited = { installation: record.installation, work: new Set(workIn(record)) };
    this.resume(record ?? (hasLegacy ? fromLegacy() : undefined), { from: isSwapped ? ofStandby : undefined });
    const isMerged = other !== undefined && !isSwapped && isOnlyOwing(other);
    if (isMerged) this.control.handover.leaveOnStandby(other.owed);
    if (isSwapped && own)
      this.control.reconciler.restore(own.owed.filter(({ guarantee }) => guarantee === 'until-delivered'));
    if (!hasLegacy && !isSwapped && !isMerged) return;
    this.state.save(this.snapshot);
    await this.saved();
    await Promise.all([monitors?.clear(), stops?.clear(), isSwapped || isMerged ? ofStandby?.remove() : undefined]);
  }

  /** Hands the servers that have left the pair to `finishWith`, which saves their records. */
  async dismiss(finishWith: (record: KeptRecord) => Promise<void>): Promise<void> {
    const { departed } = this.control.handover;
    for (let [first] = departed; first; [first] = departed) {
      await finishWith(keptRecordOf(first, this.snapshot()));
      removeFrom(departed, first);
      this.state.save(this.snapshot);
    }
  }

  resume(
    record: ServerRecord | undefined,
    { from = this.state, isEnding = false }: { from?: RecordStore; isEnding?: boolean } = {},
  ): void {
    if (record?.address === this.site.link.address) {
      this.doubt = from.doubtAbout(record);
      this.control.restore(record, this.doubt, { isEnding });
      if (canGoStale(record)) this.state.save(this.snapshot);
    }
    this.keepAlive();
    this.control.on('changed', () => this.state.save(this.snapshot));
    this.site.routes.on('switched', () => this.saveRoutes());
  }

  saved(): Promise<void> {
    return this.state.flush();
  }

  /** Ends once the record is saved. From then on it belongs to whoever loads it next. */
  async close(): Promise<void> {
    await this.control.close();
    clearTimeout(this.heartbeat);
    if (this.canGoStale || this.control.handover.save()) this.state.save(this.snapshot);
    this.control.removeAllListeners('changed');
    this.site.routes.removeAllListeners('switched');
    await this.saved();
  }

  private installationFor(record: ServerRecord): Installation {
    const { inherited } = this;
    if (inherited && workIn(record).some((each) => inherited.work.has(each))) return inherited.installation;
    this.inherited = undefined;
    return this.state.ownInstallation;
  }

  private keepAlive(): void {
    const { least, most, shareOfStaleAfter } = HEARTBEAT_MS;
    const ms = Math.min(Math.max(least, this.site.settings.staleAfter * 1000 * shareOfStaleAfter), most);
    this.heartbeat = setTimeout(() => {
      if (this.canGoStale) this.state.save(this.snapshot);
      this.keepAlive();
    }, ms).unref();
  }

  private saveRoutes(): void {
    const now = performance.now();
    if (now > this.minute.ends) this.minute = { ends: now + 60_000, switches: 0 };
    this.state.save(this.snapshot, ++this.minute.switches > PROMPT_ROUTES_PER_MINUTE ? ROUTES_PAUSE_MS : undefined);
  }
}
