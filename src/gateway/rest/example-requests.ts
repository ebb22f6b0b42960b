// A request for each route, to paste into a POSIX shell. None overwrites or deletes what the reader has not named.
import { EVENTS_PATH } from '../../links/gateway/contract';
import { API, type Route } from './route';

interface Example {
  /** A parameter that is not given is 1. */
  params?: Record<string, string>;
  query?: string;
  body?: object;
}

const crossSwitch = (camera: number, monitor: number): object => ({
  action: 'CrossSwitch',
  parameters: { VideoInput: String(camera), VideoOutput: String(monitor) },
});
const mapping = (name: string): object => ({
  name,
  input_actions: [crossSwitch(901, 91)],
  output_actions: [crossSwitch(902, 92)],
});
/** The simulator's camera 1 is fixed. */
const DOME = { id: '3' };
const RECORDER = { product: 'gcore', id: 'example' };

/** By the route's id. */
const EXAMPLES: Record<string, Example> = {
  login: { body: { username: 'YOUR_NAME', password: 'YOUR_PASSWORD' } },
  refresh: { body: { refresh_token: 'YOUR_REFRESH_TOKEN' } },
  crossSwitch: { body: { camera_id: 1, monitor_id: 1 } },
  clearMonitor: { body: { monitor_id: 1 } },
  listSwitches: { query: 'monitor_id=1&limit=10' },
  sendAction: { body: { text: 'CustomAction(1,"Hello")' } },
  listPresets: { params: DOME },
  callPreset: { params: DOME },
  steerCamera: { params: DOME, body: { command: 'pan_left', speed: 30, duration: 500 } },
  savePreset: { params: { ...DOME, preset: 'YOUR_PRESET' } },
  clearPreset: { params: { ...DOME, preset: 'YOUR_PRESET' } },
  // It may be a door or a siren.
  setContact: { params: { id: 'YOUR_CONTACT' }, body: { pulse: 1000 } },
  listEvents: { query: 'limit=10' },
  acknowledgeEvent: { params: { id: 'YOUR_EVENT' } },
  listRecordings: { query: 'camera_id=1' },
  listAudit: { query: 'limit=10' },
  createMapping: { body: mapping('Example') },
  updateMapping: { params: { id: 'YOUR_MAPPING' }, body: mapping('Changed example') },
  deleteMapping: { params: { id: 'YOUR_MAPPING' } },
  createServer: { body: { alias: RECORDER.id, host: 'recorder.example', enabled: false } },
  updateServer: { params: RECORDER, body: { host: 'other.example' } },
  deleteServer: { params: RECORDER },
};

const AUTHORIZATION = '-H "Authorization: Bearer $TOKEN"';

const inQuotes = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

export function exampleRequest({ id, method, path, role, needsRevision, reply }: Route, origin: string): string {
  const { params = {}, query, body } = EXAMPLES[id] ?? {};
  const filled = path.replace(/\{(\w+)\}/g, (_, name: string) => params[name] ?? '1');
  const request = [
    `curl ${method === 'GET' ? '' : `-X ${method} `}${inQuotes(origin + filled + (query ? `?${query}` : ''))}`,
    role !== 'anyone' && AUTHORIZATION,
    needsRevision && '-H "If-Match: $REVISION"',
    body && `-d ${inQuotes(JSON.stringify(body))}`,
    reply === 'image/jpeg' && '--fail -o picture.jpg',
  ];
  const revision = [
    `REVISION=$(curl -sI ${inQuotes(`${origin}${API}/configuration/servers`)}`,
    `${AUTHORIZATION} | grep -i '^etag:' | cut -d '"' -f 2)`,
  ];
  return [...(needsRevision ? [revision] : []), request]
    .map((parts) => parts.filter(Boolean).join(' \\\n  '))
    .join('\n');
}

export function exampleListener(origin: string): string {
  const address = `${origin.replace(/^http/, 'ws')}${EVENTS_PATH}?actions=CrossSwitch`;
  const script = [
    `const socket = new WebSocket(${JSON.stringify(address)}, ["bearer." + process.env.TOKEN]);`,
    'socket.onmessage = ({ data }) => console.log(data);',
    'socket.onerror = () => console.error("No connection. Check the address and the token.");',
    'socket.onclose = ({ code, reason }) => console.error("Closed:", code, reason);',
  ];
  return `TOKEN=$TOKEN node --experimental-websocket -e ${inQuotes(`\n${script.join('\n')}\n`)}`;
}
