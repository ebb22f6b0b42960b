import { z } from 'zod';
import { EVENT_TYPES, SEVERITIES } from '../../actions/event-types';
import { BoundedMap } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { SiteEvent } from '../../site/events';
import { findEvents, findRecordings } from '../../site/history-query';
import { isWithin } from '../../actions/camera-limit';
import { type Grant } from '../access';
import type { GatewayContext } from '../context';
import { API, deviceNumber, pageOf, paging, route, time, type Route } from './route';
import { REST_TEXTS } from './texts';

const FILTER = { ...paging(100), camera_id: deviceNumber.optional(), start: time, end: time };
const nullableText = z.string().nullable();

const event = z.object({
  id: z.string(),
  type: z.enum(EVENT_TYPES),
  severity: z.enum(SEVERITIES),
  camera_id: z.int().nullable(),
  timestamp: z.string(),
  data: z.record(z.string(), z.unknown()),
  acknowledged_at: nullableText,
  acknowledged_by: nullableText,
});
const recording = z.object({
  id: z.unknown(),
  type: z.unknown(),
  foreign_key: z.unknown(),
  camera_ids: z.array(z.int()),
  start: nullableText,
  end: nullableText,
  known: z.boolean(),
});
const record = z.object({
  time: z.string(),
  address: nullableText,
  user: nullableText,
  action: z.string(),
  target: z.string(),
  outcome: z.string(),
  detail: z.string(),
});

export function historyRoutes({ site }: GatewayContext): Route[] {
  const startedAt = new Date().toISOString();
  const acknowledged = new BoundedMap<string, { at: string; by: string }>(LIMITS.history);
  const eventsFor = ({ cameras }: Grant, filter: Record<string, unknown>): SiteEvent[] =>
    findEvents(site, filter)
      .filter(({ camera }) => isWithin(cameras, [camera]))
      .reverse();
  const eventOf = ({ id, type, severity, camera, timestamp, data }: SiteEvent): z.infer<typeof event> => {
    const { at = null, by = null } = acknowledged.get(id) ?? {};
    return { id, type, severity, camera_id: camera, timestamp, data, acknowledged_at: at, acknowledged_by: by };
  };
  return [
    route({
      id: 'listEvents',
      method: 'GET',
      path: `${API}/events`,
      role: 'viewer',
      summary: 'The last 10,000 events, newest first',
      query: { ...FILTER, type: z.enum(EVENT_TYPES).optional(), acknowledged: z.enum(['true', 'false']).optional() },
      reply: z.object({
        events: z.array(event),
        total: z.int(),
        kept_since: z.string().describe('Earlier events are not known, or have been dropped.'),
      }),
      answer({ query, caller }) {
        const { camera_id: camera, start, end, type } = query;
        const isMeant = ({ id }: SiteEvent): boolean =>
          query.acknowledged === undefined || query.acknowledged === String(acknowledged.has(id));
        const all = eventsFor(caller.grant, { camera, start, end, type }).filter(isMeant);
        const kept = site.history.kept.events.list();
        const since = (kept.length >= LIMITS.history ? kept[0]?.timestamp : undefined) ?? startedAt;
        return { events: pageOf(all, query).map(eventOf), total: all.length, kept_since: since };
      },
    }),
    route({
      id: 'acknowledgeEvent',
      method: 'POST',
      path: `${API}/events/{id}/acknowledge`,
      role: 'operator',
      summary: 'Note in the gateway who has seen an event; the server is not told',
      params: { id: z.string().max(100) },
      reply: event,
      answer({ params: { id }, caller: { grant, cause } }) {
        const found = site.history.kept.events.list().findLast((each) => each.id === id);
        if (!found || !isWithin(grant.cameras, [found.camera]))
          throw new GeviError('NOT_FOUND', REST_TEXTS.unknownEvent());
        if (!acknowledged.has(id)) acknowledged.set(id, { at: new Date().toISOString(), by: grant.name });
        site.audit.note(
          { action: 'acknowledgeEvent', target: id, detail: `${found.type} at ${found.timestamp}` },
          cause,
          'confirmed',
        );
        return eventOf(found);
      },
    }),
    route({
      id: 'listRecordings',
      method: 'GET',
      path: `${API}/recordings`,
      role: 'viewer',
      summary: "The recorder's events that overlap a period, newest first",
      query: FILTER,
      reply: z.object({ recordings: z.array(recording), total: z.int() }),
      answer({ query, caller }) {
        const { camera_id: camera, start, end } = query;
        const all = findRecordings(site, { camera, start, end })
          .filter(({ cameras }) => isWithin(caller.grant.cameras, cameras))
          .reverse();
        const recordings = pageOf(all, query).map((each) => ({
          id: each.id,
          type: each.type,
          foreign_key: each.foreignKey,
          camera_ids: each.cameras,
          start: each.start,
          end: each.end,
          known: !each.stale,
        }));
        return { recordings, total: all.length };
      },
    }),
    route({
      id: 'listAudit',
      method: 'GET',
      path: `${API}/audit`,
      role: 'administrator',
      summary: 'The last 1,000 audit records, newest first; the audit file has all',
      query: { ...paging(100), user: z.string().optional() },
      reply: z.object({ records: z.array(record), total: z.int() }),
      answer({ query }) {
        const all = site.audit
          .list()
          .filter(({ user }) => user === (query.user ?? user))
          .reverse();
        const records = pageOf(all, query).map(({ time: at, node, user, action, target, outcome, detail }) => ({
          time: at,
          address: node,
          user,
          action,
          target,
          outcome,
          detail,
        }));
        return { records, total: all.length };
      },
    }),
  ];
}
