// Random days of doors, guards, deploys and kills, against a model.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { carryOutArea } = require('#src/control/commands/area');
const { GuardedSite } = require('../support/guarded-site');
const { fakeClock, runCleanUps } = require('../support/lifecycle');
const { GuardModel } = require('./support/guard-model');

const [NODES, KEYS] = [
  ['a', 'b'],
  ['1', '2'],
];
const SIREN = 9;
const STALE_SECONDS = 3700;

const maybe = (...seconds) => fc.constantFrom(0, ...seconds);
const rules = fc.record({
  inArea: fc.constantFrom(true, true, false),
  latch: fc.boolean(),
  debounce: maybe(2, 5),
  delay: maybe(0, 3, 8),
  stopAfter: maybe(0, 7, 20),
  outputsUntil: fc.constantFrom('stop', 'acknowledge'),
});
const ofDoor = (...types) =>
  fc.record({
    type: fc.constantFrom(...types),
    node: fc.constantFrom(...NODES),
    key: fc.constantFrom(...KEYS),
    seconds: fc.integer({ min: 1, max: 15 }),
  });
const of = (type, more) => fc.record({ type: fc.constant(type), ...more });
const wait = of('wait', { seconds: fc.integer({ min: 1, max: 9 }) });
/** What the server reports, and so what can wait in the backlog of a deploy. */
const heard = fc.oneof(
  ofDoor('on', 'off'),
  ofDoor('on', 'off'),
  wait,
  wait,
  fc.oneof(of('arm'), of('arm'), of('disarm')),
);
const anyStep = fc.oneof(
  { arbitrary: heard, weight: 12 },
  { arbitrary: ofDoor('acknowledge', 'stop', 'bypass', 'unbypass'), weight: 5 },
  { arbitrary: of('deploy', { meanwhile: fc.array(heard, { maxLength: 5 }) }), weight: 2 },
  { arbitrary: of('kill', { seconds: fc.constantFrom(0, 1, 2, 4, 6, 15, 40, STALE_SECONDS) }), weight: 2 },
  { arbitrary: of('setClock', { seconds: fc.constantFrom(-7200, 86_400) }), weight: 1 },
);

class Day {
  constructor(clock, area, byNode) {
    this.model = new GuardModel(area, byNode, KEYS);
    const settingsOf = ({ inArea, latch, debounce, delay, stopAfter, outputsUntil }) => ({
      ...{ area: inArea ? 'hall' : undefined, latch, outputs: [SIREN], outputsUntil },
      ...{ debounceMs: debounce * 1000, delayMs: delay * 1000, stopAfterMs: stopAfter * 1000 || undefined },
    });
    const nodes = Object.fromEntries(NODES.map((node) => [node, settingsOf(byNode[node])]));
    this.site = new GuardedSite(clock, { exitMs: area.exit * 1000, entryMs: area.entry * 1000 }, nodes);
  }

  async take(step) {
    const { model, site } = this;
    if (step.type === 'deploy') await this.#deploy(step.meanwhile);
    else if (step.type === 'kill') await this.#kill(step.seconds);
    else if (step.type === 'setClock') site.clock.setSystemTime(Date.now() + step.seconds * 1000);
    else (await this.#happen(step))?.();
    model.resume();
    await site.clock.tickAsync(1000);
    model.second();
    await site.clock.tickAsync(0);
  }

  check() {
    const { model, site } = this;
    const { alarms, areas } = site.control;
    const bypassed = alarms.bypasses().map(({ id }) => id);
    const actual = model.doors.map(({ node, key }) => {
      const id = `${node}#${key}`;
      const { state = 'idle', stale = false } = alarms.summary(id) ?? {};
      const starts = site.log.filter((each) => each.id === id && each.change === 'started').length;
      return { id, state, stale, starts, isBypassed: bypassed.includes(id) };
    });
    const expected = model.doors.map(({ node, key, run, starts, bypassLeft }) => ({
      id: `${node}#${key}`,
      state: run ? (run.isAcknowledged ? 'acknowledged' : 'active') : 'idle',
      stale: Boolean(run?.isStale),
      starts,
      isBypassed: bypassLeft > 0,
    }));
    const sounds = model.doors.some(
      ({ run, outputsUntil }) => run && !run.isStale && !(outputsUntil === 'acknowledge' && run.isAcknowledged),
    );
    assert.deepEqual(
      [areas.summary('Hall').state, site.control.alarmOutputs.isWanted(SIREN), actual],
      [model.mode, sounds, expected],
    );
    const last = site.link.lines.at(-1);
    if (last) assert.equal(last, `${sounds ? 'Close' : 'Open'}Contact(${SIREN})`);
  }

  /** Changes the model, and returns the function that tells the site. */
  async #happen({ type, node, key, seconds }) {
    const { model, site } = this;
    const tick = performance.now();
    if (type === 'wait') {
      for (let at = 0; at < seconds; at++) model.second();
      return void (await site.clock.tickAsync(seconds * 1000));
    }
    const door = model.door(node, key);
    if (type.endsWith('bypass')) door.bypassLeft = type === 'bypass' ? seconds : 0;
    else model[type](door);
    model.settle();
    if (!door) return () => carryOutArea(site.control, { area: 'Hall', command: type }, {}, tick);
    return () => site.door(type, key, { node, forMs: seconds * 1000, tick });
  }

  async #deploy(meanwhile) {
    const backlog = [];
    this.site.stopNodes();
    this.model.isAway = true;
    for (const step of meanwhile) backlog.push(await this.#happen(step));
    this.site.startNodes(() => backlog.forEach((tell) => tell?.()));
  }

  async #kill(seconds) {
    const { model, site } = this;
    model.isAway = true;
    if (seconds === STALE_SECONDS) model.forget();
    for (let at = 0; at < Math.min(seconds, 100); at++) model.second();
    await site.kill(seconds * 1000);
  }
}

describe('areas and doors', () => {
  it('do what the model says, through deploys, kills and steps of the clock', async function () {
    this.timeout(0);
    const clock = fakeClock();
    const area = fc.record({ exit: maybe(4, 10), entry: maybe(5, 12) });
    const steps = fc.array(anyStep, { minLength: 10, maxLength: 60, size: 'max' });
    const day = fc.asyncProperty(area, fc.record({ a: rules, b: rules }), steps, async (delays, byNode, all) => {
      const today = new Day(clock, delays, byNode);
      try {
        for (const step of all) {
          await today.take(step);
          today.check();
        }
      } finally {
        await runCleanUps();
      }
    });
    await fc.assert(day);
  });
});
