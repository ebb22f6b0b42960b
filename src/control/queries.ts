import { z } from 'zod';
import { DEVICE_OF_STATE, STATE_KINDS } from '../actions/device-kinds';
import { getOrCreate } from '../common/collections';
import { GeviError } from '../common/errors';
import { numeric, validate } from '../common/validation';
import { withRecordersRows } from '../inventory/camera-rows';
import { referenceSchema } from '../inventory/references';
import { serverlessAudit } from '../site/audit';
import { findEvents, findRecordings, historyFields, pageFromNewest } from '../site/history-query';
import type { Site } from '../site/site';
import { momentSchema } from '../common/moments';
import { mediaChannelOf } from '../video/channel';
import { streamAddress, streamSourceOf } from '../video/stream-address';
import { nodeOf, type AlarmSummary } from './alarms/state';
import type { Control } from './control';
import { reportSchema } from './journal/report/report';
import { QUERY_TEXTS } from './query-texts';
import type { OwedCommand } from './state/orders';

export const SITE_VIEWS = [
  'cameras',
  'monitors',
  'routes',
  'alarms',
  'running_alarms',
  'status',
  'owed',
  'audit',
  'stream',
  'states',
  'events',
  'recordings',
  'contacts',
  'areas',
  'bypassed',
  'journal',
  'report',
] as const;
export type SiteView = (typeof SITE_VIEWS)[number];

const limitSchema = z.object({ limit: numeric(z.int().min(1).optional()) });
const streamSchema = z.object({ camera: referenceSchema, start: momentSchema, end: momentSchema });

interface CameraView {
  number: number;
  name: string | null;
  location: string | null;
  ptz: boolean | null;
  channel: number | null;
  /** `null` until the server has said. */
  online: boolean | null;
}

export interface MonitorView {
  number: number;
  name: string | null;
  location: string | null;
  camera: number | null;
  cameraName: string | null;
  stale: boolean;
  /** The alarm that has the monitor. */
  alarm: { name: string; priority: string; state: string } | null;
}

function cameraViews({ inventory, states }: Site): CameraView[] {
  return inventory.list('camera').map(({ number, name, location = null, ptz = null, channel = null }) => ({
    number,
    name: name || null,
    location,
    ptz,
    channel,
    online: states.isOnline(number),
  }));
}

export function monitorViews({ inventory, routes }: Site, { arbiter, alarms }: Control): MonitorView[] {
  return inventory.list('monitor').map(({ number, name, location = null }) => {
    const { camera = null, stale = false } = routes.get(number) ?? {};
    const summary = alarms.summary(arbiter.alarmOn(number) ?? '');
    const alarm = summary ? { name: summary.name, priority: summary.priority, state: summary.state } : null;
    return {
      number,
      name: name || null,
      location,
      camera,
      cameraName: inventory.nameOf('camera', camera),
      stale,
      alarm,
    };
  });
}

/** Those of the inventory, and those that have been heard. `on` is the contact's own state, before `invert`. */
function contactViews({ inventory, states }: Site): object[] {
  const table = states.of('contact');
  const numbers = new Set([...inventory.list('contact'), ...table.list()].map(({ number }) => number));
  return [...numbers]
    .sort((a, b) => a - b)
    .map((number) => {
      const [row, state] = [inventory.device('contact', number), table.get(number)];
      return {
        number,
        name: inventory.nameOf('contact', number),
        location: row?.location ?? null,
        cameras: [...(row?.cameras ?? (row?.camera === undefined ? [] : [row.camera]))],
        preset: row?.preset ?? null,
        instruction: row?.instruction ?? null,
        invert: row?.invert ?? null,
        on: !state || state.stale ? null : state.value,
      };
    });
}

function stateViews({ states, inventory }: Site): object[] {
  return STATE_KINDS.flatMap((kind) => {
    const device = DEVICE_OF_STATE[kind];
    return states
      .of(kind)
      .list()
      .map(({ number, ...state }) => ({
        kind,
        number: device ? number : null,
        name: device ? inventory.nameOf(device, number) : null,
        ...state,
      }));
  });
}

function linkStatus({ link, traffic, settings }: Site, owed: OwedCommand[]): object {
  const { state, problem = null, capabilities } = link;
  const { product, transport } = settings;
  return {
    state,
    connected: state === 'connected',
    problem,
    owed,
    product,
    transport,
    capabilities: { ...capabilities },
    ...(link.active && { active: link.active }),
    counters: traffic.counters,
  };
}

function stream({ site, recorders }: Queried, args: unknown): string {
  const { inventory, traffic } = site;
  const { camera: reference, start, end } = validate(streamSchema, args, 'BAD_INPUT', 'msg.payload');
  if (reference === undefined) throw new GeviError('BAD_INPUT', QUERY_TEXTS.streamWithoutCamera());
  const camera = inventory.numberOf('camera', reference);
  const recorder = recorders?.of(camera)?.site ?? site;
  const streamSource = streamSourceOf(recorder.settings);
  if (!streamSource) throw new GeviError('NOT_SUPPORTED', QUERY_TEXTS.noRtsp());
  const rows = withRecordersRows(inventory, recorder.inventory);
  return streamAddress(streamSource, mediaChannelOf({ traffic, inventory: rows }, camera), start, end);
}

interface Queried {
  site: Site;
  control: Control;
  recorders?: { of(camera: number): { site: Site } | undefined };
  owed(): OwedCommand[];
}

function alarmViews(server: Queried, summaries: AlarmSummary[]): object[] {
  const owedByNode = new Map<string | null, OwedCommand[]>();
  for (const command of server.owed()) getOrCreate(owedByNode, command.node, () => []).push(command);
  const { arbiter } = server.control;
  const seen = new Set<string>();
  return summaries.map((alarm) => {
    const node = nodeOf(alarm.id);
    // What a node owes is listed once, with its first alarm.
    const owed = seen.has(node) ? [] : (owedByNode.get(node) ?? []);
    seen.add(node);
    return { ...alarm, shownOn: arbiter.monitorsShowing(alarm.id), owed };
  });
}

/** The fields of `args` that the view reads. */
export function fieldsOfView(view: SiteView, args: Record<string, unknown> = {}): string[] {
  if (view === 'events' || view === 'recordings' || view === 'journal') return historyFields(args);
  if (view === 'report') return Object.keys(reportSchema.shape);
  if (view === 'routes' || view === 'audit') return Object.keys(limitSchema.shape);
  return view === 'stream' ? Object.keys(streamSchema.shape) : [];
}

/** The journal and its report are read from files, in `journal/query.ts`. */
export function querySite(
  server: Queried,
  view: Exclude<SiteView, 'journal' | 'report'>,
  args: Record<string, unknown>,
): unknown {
  const { site, control } = server;
  const newest = <T>(items: T[]): T[] =>
    items.slice(-(validate(limitSchema, args, 'BAD_INPUT', 'msg.payload').limit ?? items.length));
  switch (view) {
    case 'cameras':
      return cameraViews(site);
    case 'monitors':
      return monitorViews(site, control);
    case 'routes':
      return { current: site.routes.list(), history: newest(site.routes.history()) };
    case 'alarms':
      return alarmViews(server, control.alarms.summaries());
    case 'running_alarms':
      return alarmViews(
        server,
        control.alarms.summaries().filter(({ state }) => state !== 'idle'),
      );
    case 'contacts':
      return contactViews(site);
    case 'areas':
      return control.areas.summaries();
    case 'bypassed':
      return control.alarms.bypasses();
    case 'status':
      return linkStatus(site, server.owed());
    case 'owed':
      return server.owed();
    case 'audit':
      return newest(site.audit.list(serverlessAudit));
    case 'states':
      return stateViews(site);
    case 'events':
      return pageFromNewest(findEvents(site, args), args);
    case 'recordings':
      return pageFromNewest(findRecordings(site, args), args);
    case 'stream':
      return stream(server, args);
  }
}
