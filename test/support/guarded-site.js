const { AlarmGroup } = require('#src/control/alarms/alarm-group');
const { commandArea } = require('#src/control/commands/area');
const { PAYLOAD_WORDS } = require('#src/control/commands/front');
const { recordSchema } = require('#src/control/state/record');
const { NO_ACTIONS } = require('./fake-alarms');
const { fakeSite } = require('./fake-site');

const FRONT = { words: PAYLOAD_WORDS, warn: () => undefined };

/**
 * A site on a fake link and clock, with the area `Hall` and an alarm node for each entry of `nodes`. It deploys and
 * restarts as Node-RED does. `log` has every transition, also those before a restart.
 */
class GuardedSite {
  log = [];
  warnings = [];
  groups = {};

  constructor(clock, area, nodes) {
    Object.assign(this, { clock, area, nodes });
    this.#boot();
  }

  /** The transitions since the last call, in short. */
  take() {
    return this.log.splice(0).map(({ kind, key, change, state }) => (kind === 'area' ? state : `${key} ${change}`));
  }

  async after(ms) {
    await this.clock.tickAsync(ms);
    return this.take();
  }

  /** `type` is `on`, `off`, `start`, `bypass`, or another command. */
  door(type, key, { node = 'doors', forMs, ...more } = {}) {
    const [group, source] = [this.groups[node], { by: 'test', cause: {}, ...more }];
    const isStart = type === 'on' || type === 'start';
    const transitions = isStart
      ? group.start(key, source, {}, type === 'on')
      : type === 'bypass'
        ? group.bypass(key, forMs, source)
        : group.command(type, key, source);
    for (const { delivered } of transitions) delivered.catch(() => undefined);
  }

  tell(value, topic) {
    return commandArea(this.control, { area: 'Hall', topic }, value, FRONT, {});
  }

  stopNodes() {
    for (const group of Object.values(this.groups)) group.close();
    this.control.areas.users.clear();
    this.control.alarms.users.clear();
  }

  /** `backlog` gives them what they have missed. */
  startNodes(backlog = () => undefined) {
    const { control, site } = this;
    const release = control.timers.hold();
    if (this.area) control.areas.define('Hall', 'area', { exitMs: 0, entryMs: 0, ...this.area });
    const unasked = ({ delivered }) => delivered.catch(() => undefined);
    for (const [id, rules] of Object.entries(this.nodes)) {
      const settings = { id, name: id, priority: 'medium', cameras: [], monitors: [], actions: NO_ACTIONS, ...rules };
      control.alarms.users.add(id);
      this.groups[id] = new AlarmGroup({ ...site, ...control }, settings, (name) => ({ name }), { unasked });
      void Promise.allSettled(this.groups[id].resume());
    }
    control.endOrphans();
    backlog();
    release();
  }

  /** Nothing but the record is left, as it was when its last change was announced. */
  async kill(downMs) {
    const { control, clock } = this;
    const saved = { time: Date.now(), run: 'killed', tick: performance.now() };
    const record = JSON.parse(JSON.stringify({ ...this.record, saved }));
    control.removeAllListeners();
    control.timers.close();
    await clock.tickAsync(downMs);
    this.#boot(record);
  }

  #boot(record) {
    const { site, control, link } = fakeSite();
    Object.assign(this, { site, control, link });
    control.on('transition', (transition) => this.log.push(transition));
    site.traffic.on('warning', (warning) => this.warnings.push(String(warning)));
    if (record) control.restore(recordSchema.parse(record));
    this.record = control.save();
    // The real store also takes its snapshot a moment later.
    control.on('changed', () => queueMicrotask(() => this.control === control && (this.record = control.save())));
    this.startNodes();
  }
}

module.exports = { GuardedSite };
