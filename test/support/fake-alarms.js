const { AlarmGroup } = require('#src/control/alarms/alarm-group');
const { fakeSite } = require('./fake-site');
const { fakeClock } = require('./lifecycle');

const NO_ACTIONS = { start: [], acknowledge: [], escalate: [], stop: [] };

/** Alarms on a fake link and a fake clock. `after` lets time pass, and gives the lines sent since its last call. */
function startAlarms(clock = fakeClock(), config, record) {
  const { site, control, link, faults } = fakeSite(config, record);
  const after = async (ms = 0) => (await clock.tickAsync(ms), link.take());
  const parts = { ...site, ...control };
  function alarm(camera, { eventType, foreignKey, ...settings } = {}) {
    const id = `alarm ${camera}`;
    const handle = { timed: [], failures: [] };
    const note = ({ change, delivered }) => (delivered.catch((error) => handle.failures.push(error)), change);
    const event = eventType && { recordings: control.recordings, type: eventType, foreignKey };
    const defaults = { id, name: 'Door', priority: 'medium', cameras: [camera], monitors: [1], actions: NO_ACTIONS };
    control.alarms.users.add(id);
    control.recordings.users.add(id);
    const unasked = (transition) => handle.timed.push(note(transition));
    const all = { ...defaults, keepManual: false, event, ...settings };
    const group = (handle.group = new AlarmGroup(parts, all, (name) => ({ name }), { unasked }));
    for (const delivered of group.resume()) note({ delivered });
    handle.it = group.unkeyed;
    for (const command of ['start', 'acknowledge', 'stop']) {
      handle[command] = (by = null, cause = { node: { id } }) => {
        const source = { by, cause };
        return (command === 'start' ? group.start(null, source) : group.command(command, null, source)).map(note)[0];
      };
    }
    return handle;
  }
  return { site, control, link, faults, clock, after, alarm };
}

module.exports = { NO_ACTIONS, startAlarms };
