import type { Node, NodeAPI } from 'node-red';
import { z } from 'zod';
import { Control } from '../src/control/control';
import { recordSchema, type ServerRecord } from '../src/control/state/record';
import { legacyMonitorsSchema, legacyStopsSchema, recordFromLegacy } from '../src/control/state/legacy';
import { SavedState } from '../src/files/saved-state';
import { shortHash } from '../src/common/hash';
import type { Site } from '../src/site/site';
import { keyOf, readLegacy, statePlace, type Log } from './state-place';

/** Tours switch all day, and a flash disk should not be written for each switch. */
const PROMPT_ROUTES_PER_MINUTE = 20;
const ROUTES_PAUSE_MS = 30_000;

const keptSchema = z.object({
  ...recordSchema.shape,
  /** The id of the server node. */
  node: z.string(),
  /** Node-REDs with different flow files can share a user folder, and must leave each other's records alone. */
  flowFile: z.string(),
  /** What reaches the server without its node. Absent where that takes a token or TLS, which are not saved. */
  link: z.record(z.string(), z.unknown()).optional(),
});
export type KeptRecord = z.infer<typeof keptSchema>;

export type Owner = Pick<KeptRecord, 'node' | 'flowFile' | 'link'>;

export const RECORD_FILE = /^(server-\w+-[\da-f]{16})\.json(?:\.recent)?$/;

const LINK_SETTINGS = [
  ...['name', 'product', 'transport', 'host', 'port', 'argumentForm', 'replyDeadline', 'catalogFile', 'auditFile'],
  ...['terminator', 'encoding', 'replyMode', 'replyPattern', 'protoDir', 'bindings'],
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

export function openRecord(RED: NodeAPI, name: string, node: Node | undefined, log: Log): SavedState<KeptRecord> {
  return new SavedState(statePlace(RED, name, node, log), keptSchema);
}

/** A site's control, with its record saved after every change. */
export class KeptControl {
  readonly control: Control;
  private readonly snapshot: () => KeptRecord;
  private minute = { ends: 0, switches: 0 };

  constructor(
    private readonly site: Site,
    private readonly state: SavedState<KeptRecord>,
    owner: Owner,
  ) {
    this.control = new Control(site);
    this.snapshot = () => ({ ...owner, ...this.control.save() });
  }

  /** Takes up the saved record, or else what release 0.1 kept for `node`. */
  async load(node: Node): Promise<void> {
    const record = await this.state.load();
    const [monitors, stops] = await Promise.all([
      readLegacy(node, 'monitors', legacyMonitorsSchema),
      readLegacy(node, 'stops', legacyStopsSchema),
    ]);
    const hasLegacy = monitors !== undefined || stops !== undefined;
    const fromLegacy = (): ServerRecord =>
      recordFromLegacy(monitors?.value ?? [], stops?.value ?? [], this.site.traffic);
    this.resume(record ?? (hasLegacy ? fromLegacy() : undefined));
    if (!hasLegacy) return;
    this.state.save(this.snapshot);
    await this.saved();
    await Promise.all([monitors?.clear(), stops?.clear()]);
  }

  resume(record: ServerRecord | undefined): void {
    if (record?.address === this.site.link.address) this.control.restore(record);
    this.control.on('changed', () => this.state.save(this.snapshot));
    this.site.routes.on('switched', () => this.saveRoutes());
  }

  saved(): Promise<void> {
    return this.state.flush();
  }

  /** Ends once the record is saved. From then on it belongs to whoever loads it next. */
  async close(): Promise<void> {
    await this.control.close();
    this.control.removeAllListeners('changed');
    this.site.routes.removeAllListeners('switched');
    await this.saved();
  }

  private saveRoutes(): void {
    const now = performance.now();
    if (now > this.minute.ends) this.minute = { ends: now + 60_000, switches: 0 };
    this.state.save(this.snapshot, ++this.minute.switches > PROMPT_ROUTES_PER_MINUTE ? ROUTES_PAUSE_MS : undefined);
  }
}
