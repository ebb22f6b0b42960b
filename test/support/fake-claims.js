const { inWords } = require('#src/common/messages');
const { fakeSite } = require('./fake-site');
const { fakeClock } = require('./lifecycle');

/** What alarms ask of a server, on a fake link and clock. `after` lets time pass, and gives the lines sent since its last call. */
function startClaims({ clock = fakeClock(), config, record } = {}) {
  const { site, control, link, faults } = fakeSite(config, record);
  const [warnings, failures, requests] = [[], [], new Map()];
  site.traffic.on('warning', (warning) => warnings.push(inWords(warning)));
  const note = (outcomes) => outcomes.forEach((outcome) => outcome.catch(({ code }) => failures.push(code)));
  const causeOf = (id) => ({ node: { id, name: id }, rank: 1 });
  const claim = (id, request) => {
    requests.set(id, request);
    note(control.arbiter.claim(id, request, causeOf(id)));
  };
  let order = 0;
  return {
    ...{ site, control, link, faults, clock, warnings, failures },
    after: async (ms = 0) => (await clock.tickAsync(ms), link.take()),
    start(id, camera, { monitor = 1, pool, preset, ...more } = {}) {
      const place = pool ? { pool: { monitors: pool, cameras: [camera] } } : {};
      const cameraByMonitor = new Map(pool || monitor === null ? [] : [[monitor, camera]]);
      const aim = preset && { camera, preset };
      claim(id, { name: id, rank: 1, order: ++order, keepManual: false, cameraByMonitor, aim, ...place, ...more });
    },
    acknowledge: (id) => claim(id, { ...requests.get(id), hold: false, isAcknowledged: true }),
    stop: (id) => claim(id, undefined),
    want: (id, contacts, isStale) => note(control.alarmOutputs.want(id, contacts, causeOf(id), isStale)),
  };
}

module.exports = { startClaims };
