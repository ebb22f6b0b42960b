import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { numeric } from '../../common/validation';
import type { Front } from '../../control/commands/front';
import { readSwitch } from '../../control/commands/switch';
import type { Receipt } from '../../links/link';
import { isWithin } from '../../actions/camera-limit';
import type { Caller, GatewayContext } from '../context';
import { RouteHistory, type Showing } from '../route-history';
import { restFront } from './command-routes';
import { API, commandReply, deviceNumber, pageOf, paging, route, sent, type Route } from './route';

const row = z.object({
  id: z.string(),
  camera_id: z.int(),
  monitor_id: z.int(),
  mode: z.int(),
  executed_at: z.string(),
  executed_by: z.string().nullable().describe('Null where it was not switched through this gateway.'),
  is_active: z.boolean(),
  cleared_at: z.string().nullable(),
  known: z.boolean().describe('False where the link has been down since, so that it may have ended unheard.'),
});

export function switchRoutes({ site, commands }: GatewayContext): Route[] {
  const history = new RouteHistory(site);
  const send = (value: object, caller: Caller, warn: Front['warn']): Promise<Receipt> =>
    commands.switch(caller, readSwitch(value, {}, site.inventory, restFront(warn)));
  const rowOf = ({ id, camera, monitor, mode, start, end, by }: Showing): z.infer<typeof row> => ({
    id,
    camera_id: camera,
    monitor_id: monitor,
    mode,
    executed_at: start,
    executed_by: by,
    is_active: end === null,
    cleared_at: end,
    known: end !== null || site.routes.get(monitor)?.stale === false,
  });
  return [
    route({
      id: 'crossSwitch',
      method: 'POST',
      path: `${API}/crossswitch`,
      role: 'operator',
      isCompatible: true,
      summary: 'Put a camera on a monitor',
      body: z.object({ camera_id: deviceNumber, monitor_id: deviceNumber, mode: numeric(z.int32().default(0)) }),
      reply: commandReply.extend({ route: row.pick({ id: true, camera_id: true, monitor_id: true }) }),
      async answer({ body: { camera_id: camera, monitor_id: monitor, mode }, caller, warn }) {
        const receipt = await send({ camera, monitor, mode }, caller, warn);
        const showing = history.current.get(monitor);
        // Another switch may have followed at once.
        return {
          ...sent(receipt),
          route: { id: showing?.camera === camera ? showing.id : randomUUID(), camera_id: camera, monitor_id: monitor },
        };
      },
    }),
    route({
      id: 'clearMonitor',
      method: 'POST',
      path: `${API}/crossswitch/clear`,
      role: 'operator',
      isCompatible: true,
      summary: 'Clear a monitor',
      body: z.object({ monitor_id: deviceNumber }),
      reply: commandReply,
      answer: async ({ body, caller, warn }) =>
        sent(await send({ command: 'clear', monitor: body.monitor_id }, caller, warn)),
    }),
    route({
      id: 'listRouting',
      method: 'GET',
      path: `${API}/crossswitch/routing`,
      role: 'viewer',
      isCompatible: true,
      summary: 'What the monitors show',
      query: paging(),
      reply: z.object({ routes: z.array(row), total: z.int() }),
      answer({ query, caller }) {
        const all = [...history.current.values()].filter(({ camera }) => isWithin(caller.grant.cameras, [camera]));
        return {
          routes: pageOf(
            all.sort((a, b) => a.monitor - b.monitor),
            query,
          ).map(rowOf),
          total: all.length,
        };
      },
    }),
    route({
      id: 'listSwitches',
      method: 'GET',
      path: `${API}/crossswitch/history`,
      role: 'viewer',
      isCompatible: true,
      summary: 'The switches since the gateway started, newest first',
      query: { ...paging(100), camera_id: deviceNumber.optional(), monitor_id: deviceNumber.optional() },
      reply: z.object({ history: z.array(row), total: z.int() }),
      answer({ query, caller }) {
        const isMeant = ({ camera, monitor }: Showing): boolean =>
          isWithin(caller.grant.cameras, [camera]) &&
          camera === (query.camera_id ?? camera) &&
          monitor === (query.monitor_id ?? monitor);
        const all = history.past.list().filter(isMeant).reverse();
        return { history: pageOf(all, query).map(rowOf), total: all.length };
      },
    }),
  ];
}
