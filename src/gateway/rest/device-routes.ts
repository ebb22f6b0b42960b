import { z } from 'zod';
import type { Camera, Device } from '../../actions/devices';
import { GeviError } from '../../common/errors';
import { isWithin } from '../../actions/camera-limit';
import { requireAllCameras, requireCamera, type Grant } from '../access';
import type { GatewayContext } from '../context';
import { API, BY_ID, pageOf, paging, route, type Route } from './route';
import { REST_TEXTS } from './texts';

const device = z.object({ id: z.int(), name: z.string(), description: z.string() });
const camera = device.extend({
  has_ptz: z.boolean().describe('True where the inventory says so.'),
  has_video_sensor: z.boolean().describe('True once the camera has told of motion.'),
  status: z.enum(['online', 'offline', 'unknown']),
});
const monitor = device.extend({
  status: z.enum(['active', 'idle']),
  current_camera_id: z.int().nullable(),
  known: z
    .boolean()
    .describe('False until a switch has been heard on the present link. Status and camera may then be wrong.'),
});
const contact = device.extend({ state: z.boolean().nullable().describe('Of the input; null while it is not known.') });
const monitorsReply = z.object({ monitors: z.array(monitor), total: z.int() });

const named = (kind: string, { number, name, location = '' }: Device): z.infer<typeof device> => ({
  id: number,
  name: name || `${kind} ${number}`,
  description: location,
});

export function deviceRoutes({ site: { inventory, states, routes } }: GatewayContext): Route[] {
  const cameraOf = (listed: Camera): z.infer<typeof camera> => {
    const isOnline = states.isOnline(listed.number);
    return {
      ...named('Camera', listed),
      has_ptz: listed.ptz === true,
      has_video_sensor: states.of('motion').get(listed.number) !== undefined,
      status: isOnline === null ? 'unknown' : isOnline ? 'online' : 'offline',
    };
  };
  const monitorsFor = ({ cameras }: Grant): z.infer<typeof monitor>[] =>
    inventory.list('monitor').map((listed) => {
      const { camera: shown = null, stale = true } = routes.get(listed.number) ?? {};
      return {
        ...named('Monitor', listed),
        status: shown === null ? 'idle' : 'active',
        current_camera_id: isWithin(cameras, [shown]) ? shown : null,
        known: !stale,
      };
    });
  return [
    route({
      id: 'listCameras',
      method: 'GET',
      path: `${API}/cameras`,
      role: 'viewer',
      isCompatible: true,
      summary: 'The cameras of the inventory, and those that were heard of',
      query: paging(),
      reply: z.object({ cameras: z.array(camera), total: z.int() }),
      answer({ query, caller }) {
        const all = inventory.list('camera').filter(({ number }) => isWithin(caller.grant.cameras, [number]));
        return { cameras: pageOf(all, query).map(cameraOf), total: all.length };
      },
    }),
    route({
      id: 'getCamera',
      method: 'GET',
      path: `${API}/cameras/{id}`,
      role: 'viewer',
      isCompatible: true,
      summary: 'One camera',
      params: BY_ID,
      reply: camera,
      answer({ params: { id }, caller }) {
        requireCamera(caller.grant, id);
        const found = inventory.device('camera', id) ?? inventory.list('camera').find(({ number }) => number === id);
        if (!found) throw new GeviError('NOT_FOUND', REST_TEXTS.unknownCamera({ camera: id }));
        return cameraOf(found);
      },
    }),
    route({
      id: 'listPresets',
      method: 'GET',
      path: `${API}/cameras/{id}/presets`,
      role: 'viewer',
      summary: "A camera's presets in the inventory",
      params: BY_ID,
      query: paging(),
      reply: z.object({ presets: z.array(device), total: z.int() }),
      answer({ params: { id }, query, caller }) {
        requireCamera(caller.grant, id);
        const all = [
          ...new Map(inventory.presetsOf(id).map((preset) => [preset.number, named('Preset', preset)])).values(),
        ];
        return { presets: pageOf(all, query), total: all.length };
      },
    }),
    ...([false, true] as const).map((isFiltered) =>
      route({
        id: isFiltered ? 'listAvailableMonitors' : 'listMonitors',
        method: 'GET',
        path: `${API}/monitors${isFiltered ? '/filter/available' : ''}`,
        role: 'viewer',
        isCompatible: true,
        summary: isFiltered ? 'The monitors that are not known to show a camera' : 'The monitors, with their cameras',
        query: paging(),
        reply: monitorsReply,
        answer({ query, caller }) {
          const all = monitorsFor(caller.grant).filter(({ status }) => !isFiltered || status === 'idle');
          return { monitors: pageOf(all, query), total: all.length };
        },
      }),
    ),
    route({
      id: 'listContacts',
      method: 'GET',
      path: `${API}/contacts`,
      role: 'viewer',
      summary: 'The contacts, with their states',
      query: paging(),
      reply: z.object({ contacts: z.array(contact), total: z.int() }),
      answer({ query, caller }) {
        requireAllCameras(caller.grant);
        const all = inventory.list('contact');
        const contacts = pageOf(all, query).map((listed) => {
          const state = states.of('contact').get(listed.number);
          return { ...named('Contact', listed), state: !state || state.stale ? null : state.value === true };
        });
        return { contacts, total: all.length };
      },
    }),
  ];
}
