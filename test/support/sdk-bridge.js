// A stand-in for the third-party SDK bridge, on made-up .proto files. It shares no code with the client.
const { once } = require('node:events');
const { readdirSync } = require('node:fs');
const { join } = require('node:path');
const grpc = require('@grpc/grpc-js');
const { loadSync } = require('@grpc/proto-loader');
const { WebSocketServer } = require('ws');
const { Simulator } = require('#src/simulator/simulator');
const { afterTest } = require('./lifecycle');

const definition = (action, params) => ({
  action,
  parameters: Object.entries(params).map(([name, value]) => ({ name, value: String(value) })),
});

const listedMapping = (camera) => ({
  name: `camera ${camera}`,
  input_actions: [definition('CrossSwitch', { VideoInput: camera })],
  output_actions: [definition('PanLeft', { GCoreServer: 'core', Camera: camera, Odd: '007' })],
});

function handlersFor(state, simulator) {
  const done = (success = true, message = 'no') => ({ success, message, Success: success, Message: message });
  const carryOut = (gevisoft, recorder) => {
    let reply;
    simulator.receive(
      simulator.product === 'gevisoft' ? gevisoft : recorder,
      (refusal) => (reply = done(!refusal, refusal)),
    );
    return reply;
  };
  const show = (camera, monitor) =>
    carryOut(`CrossSwitch(${camera},${monitor},0)`, `ViewerConnectLive(${monitor},${camera})`);
  const clear = (monitor) => carryOut(`ClearVideoOutput(${monitor})`, `ViewerClear(${monitor})`);
  const withMaps = (actions) =>
    actions.map(({ action, parameters }) => ({
      action,
      parameters: Object.fromEntries(parameters.map(({ name, value }) => [name, value])),
    }));
  const serverAt = (id) => state.servers.findIndex((server) => server.id === id);
  return {
    ListCameras: () => ({
      cameras: [
        { id: 7, name: 'Yard', has_ptz: true, status: 'online' },
        { id: 8, name: 'Door', status: 'offline' },
      ],
    }),
    ListMonitors: () => ({ monitors: [{ id: 2, name: 'Wall', current_camera_id: 8 }] }),
    ExecuteCrossSwitch: (request) => show(request.camera_id, request.monitor_id),
    Switch: (request) => show(request.CameraId, request.MonitorId),
    ClearMonitor: (request) => clear(request.monitor_id ?? request.screen),
    ReadActionMappings: () => ({
      ...done(),
      mappings: state.mappings,
      items: state.mappings.map((item) => ({
        ...item,
        input_actions: withMaps(item.input_actions),
        output_actions: withMaps(item.output_actions),
      })),
    }),
    CreateActionMapping: ({ mapping }) => (mapping.input_actions && state.mappings.push(mapping), done()),
    UpdateActionMapping: ({ mapping_id: id, mapping }) => ((state.mappings[id - 1] = mapping), done()),
    DeleteActionMapping: (request) =>
      done(state.mappings.splice((request.mapping_id ?? request.id) - 1, 1).length === 1),
    ReadServers: () => ({ servers: state.servers }),
    CreateServer: ({ server }) => (server && state.servers.push(server), done()),
    UpdateServer: ({ server }) => ((state.servers[serverAt(server.id)] = server), done()),
    DeleteServer: ({ server_id: id }) => (state.servers.splice(serverAt(id), 1), done()),
  };
}

/** `calls` records each request; `intercept` may answer one itself, or return null to never answer. */
async function startSdkBridge(protoSet, { simulator = new Simulator('gevisoft') } = {}) {
  const protoDir = join(__dirname, '../fixtures/protos', protoSet);
  const files = readdirSync(protoDir, { recursive: true }).filter((name) => name.endsWith('.proto'));
  const definitions = loadSync(files, { includeDirs: [protoDir], keepCase: true, longs: Number, defaults: true });
  const bridge = { simulator, calls: [], intercept: () => undefined, mappings: [1, 2, 3, 4].map(listedMapping) };
  bridge.servers = [
    {
      id: '1',
      alias: 'core',
      host: 'core.example',
      user: 'admin',
      password: 'hunter2',
      enabled: true,
      deactivate_echo: true,
    },
  ];
  const handlers = handlersFor(bridge, simulator);
  const server = new grpc.Server();
  for (const service of Object.values(definitions).filter((entry) => !('format' in entry))) {
    const serve = (name) => (call, reply) => {
      bridge.calls.push({ name, request: call.request, hasDeadline: call.getDeadline() !== Infinity });
      const intercepted = bridge.intercept(name, call.request);
      if (intercepted !== null) reply(null, intercepted ?? handlers[name](call.request));
    };
    server.addService(service, Object.fromEntries(Object.keys(service).map((name) => [name, serve(name)])));
  }
  bridge.port = await new Promise((resolve) =>
    server.bindAsync('127.0.0.1:0', grpc.ServerCredentials.createInsecure(), (_, port) => resolve(port)),
  );

  const events = new WebSocketServer({ host: '127.0.0.1', port: 0, path: '/ws/events' });
  await once(events, 'listening');
  bridge.eventsPort = events.address().port;
  bridge.broadcast = (text) => events.clients.forEach((client) => client.send(text));
  simulator.on('action', ({ name, params }) =>
    bridge.broadcast(JSON.stringify({ timestamp: new Date(), server: 'x', action: name, params })),
  );
  afterTest(() => (server.forceShutdown(), events.clients.forEach((client) => client.terminate()), events.close()));
  bridge.config = {
    transport: 'sdk-bridge',
    host: '127.0.0.1',
    port: bridge.port,
    eventsUrl: `ws://127.0.0.1:${bridge.eventsPort}/ws/events`,
    protoDir,
  };
  bridge.writes = () => bridge.calls.filter(({ name }) => !/^(Read|List)/.test(name));
  return bridge;
}

module.exports = { startSdkBridge, listedMapping };
