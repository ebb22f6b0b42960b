const { Alarm } = require('#src/control/alarms/alarm');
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
    handle.it = new Alarm(parts, { ...defaults, keepManual: false, event, ...settings }, (transition) =>
      handle.timed.push(note(transition)),
    );
    note({ delivered: handle.it.resume() });
    for (const command of ['start', 'acknowledge', 'stop']) {
      handle[command] = (by = null, cause = { node: { id } }) => {
        const transition = handle.it.command(command, { by, cause });
        return transition && note(transition);
      };
    }
    return handle;
  }
  return { site, control, link, faults, clock, after, alarm };
}

module.exports = { NO_ACTIONS, startAlarms };
