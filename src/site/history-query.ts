import { z } from 'zod';
import { valueKey } from '../actions/compare';
import { EVENT_TYPES } from '../actions/event-types';
import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { instantsShowing, momentSchema, type Moment } from '../common/moments';
import { choice, listOf, numeric, validate, isBlank } from '../common/validation';
import { DeviceSet } from '../inventory/device-list';
import type { Inventory } from '../inventory/inventory';
import { referenceListSchema } from '../inventory/references';
import type { SiteEvent } from './events';
import type { History, PastRecording } from './history';
import { HISTORY_TEXTS } from './history-texts';

const USUAL_PAGE = 100;

export const pageSchema = z.object({
  camera: referenceListSchema,
  start: momentSchema,
  end: momentSchema,
  limit: numeric(z.int().min(1).max(LIMITS.history).default(USUAL_PAGE)),
  offset: numeric(z.int().min(0).default(0)),
});
const sliceSchema = pageSchema.pick({ limit: true, offset: true });
const eventsSchema = pageSchema.extend({ types: listOf(choice(EVENT_TYPES)) });
const recordingsSchema = pageSchema.extend({ types: listOf(numeric(z.union([z.int(), z.string().trim()]))) });
type Page = z.infer<typeof pageSchema>;

interface Source {
  history: History;
  inventory: Inventory;
  settings: { rtspTimeZone?: string };
}

/** Other names for a filter, which would give everything if they were ignored. */
const ALIASES = { camera: 'cameras', types: 'type', start: 'from', end: 'to' };

/** The fields of `args` that a query reads. An alias counts only where the usual name is empty. */
export function historyFields(args: Record<string, unknown>): string[] {
  const aliases = Object.entries(ALIASES).flatMap(([name, alias]) => (isBlank(args[name]) ? alias : []));
  return [...Object.keys(eventsSchema.shape), ...aliases];
}

export function withUsualNames(args: Record<string, unknown>): Record<string, unknown> {
  const filters = Object.entries(ALIASES).map(
    ([name, alias]) => [name, args[isBlank(args[name]) ? alias : name]] as const,
  );
  return { ...args, ...Object.fromEntries(filters) };
}

/** A time that the clock shows twice is taken so that the period covers both. */
export function periodOf(
  { start, end }: { start?: Moment; end?: Moment },
  timeZone: string | undefined,
): [from: number, to: number] {
  const instants = (moment: Moment): number[] => {
    const times = typeof moment === 'string' ? instantsShowing(moment, timeZone) : [moment.getTime()];
    if (times.length === 0) throw new GeviError('BAD_INPUT', HISTORY_TEXTS.skippedTime({ time: String(moment) }));
    return times;
  };
  const [from, to] = [start ? Math.min(...instants(start)) : -Infinity, end ? Math.max(...instants(end)) : Infinity];
  if (to < from) throw new GeviError('BAD_INPUT', HISTORY_TEXTS.endBeforeStart());
  return [from, to];
}

export function camerasOf({ camera }: Page, inventory: Inventory): DeviceSet {
  const cameras = new DeviceSet(inventory, 'camera', camera);
  for (const check of cameras.nameChecks) check();
  return cameras;
}

/** The offset counts back from the newest. */
export function pageFromNewest<T>(items: T[], args: Record<string, unknown>): T[] {
  const { limit, offset } = validate(sliceSchema, args, 'BAD_INPUT', 'msg.payload');
  const end = Math.max(0, items.length - offset);
  return structuredClone(items.slice(Math.max(0, end - limit), end));
}

/** All that match, whatever the page. Oldest first, and shared. */
export function findEvents({ history, inventory, settings }: Source, args: Record<string, unknown>): SiteEvent[] {
  const { types, ...page } = validate(eventsSchema, withUsualNames(args), 'BAD_INPUT', 'msg.payload');
  const [[from, to], cameras] = [periodOf(page, settings.rtspTimeZone), camerasOf(page, inventory)];
  const isWanted = ({ type, camera, timestamp }: SiteEvent): boolean =>
    (types.length === 0 || types.includes(type)) &&
    cameras.has(camera) &&
    Date.parse(timestamp) >= from &&
    Date.parse(timestamp) <= to;
  return history.kept.events.list().filter(isWanted);
}

/** Those that overlap the period. */
export function findRecordings(
  { history, inventory, settings }: Source,
  args: Record<string, unknown>,
): PastRecording[] {
  const { types, ...page } = validate(recordingsSchema, withUsualNames(args), 'BAD_INPUT', 'msg.payload');
  const [[from, to], wanted] = [periodOf(page, settings.rtspTimeZone), camerasOf(page, inventory)];
  const typeKeys = new Set(types.map(valueKey));
  const isWanted = ({ type, cameras, start, end }: PastRecording): boolean =>
    (types.length === 0 || typeKeys.has(valueKey(type))) &&
    [null, ...cameras].some((camera) => wanted.has(camera)) &&
    Date.parse(start ?? end ?? '') <= to &&
    (end === null || Date.parse(end) >= from);
  return history.kept.recordings.list().filter(isWanted);
}
