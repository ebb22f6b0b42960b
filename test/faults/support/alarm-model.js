/** What a site should look like, by the rules in docs/state.md. It shares no code with the product. */
class AlarmModel {
  isUp = true;
  closed = new Set();
  #starts = 0;
  #owed = [];

  /** Each alarm has `rank`, `cameras` by monitor, `number` (its contact and event type), `catchUp` and `keepManual`. */
  constructor(alarms, pictures) {
    this.alarms = alarms.map((alarm) => ({ ...alarm, isDeployed: true, started: 0 }));
    this.monitors = Object.entries(pictures).map(([number, picture]) => ({ number, picture, earlier: picture }));
  }

  start(alarm) {
    if (alarm.started) return;
    alarm.started = ++this.#starts;
    if (this.isUp || alarm.catchUp) this.#owed.push({ alarm, closes: true });
    this.#settle();
  }

  stop(alarm) {
    if (!alarm.started) return;
    alarm.started = 0;
    this.#owed = [...this.#owed.filter((command) => command.alarm !== alarm), { alarm, closes: false }];
    this.#settle();
  }

  operate(monitor, camera) {
    monitor.picture = camera;
    if (monitor.winner && !monitor.winner.keepManual) return;
    monitor.earlier = camera;
    monitor.isManual = true;
  }

  setUp(isUp) {
    this.isUp = isUp;
    if (!isUp) for (const monitor of this.monitors) monitor.isDue ||= Boolean(monitor.winner) && !monitor.isManual;
    this.#settle();
  }

  state() {
    return {
      monitors: Object.fromEntries(this.monitors.map(({ number, picture }) => [number, picture])),
      closed: [...this.closed].sort(),
      recording: this.alarms.flatMap(({ started, number }) => (started ? number : [])),
    };
  }

  #settle() {
    for (const monitor of this.monitors) {
      const rivals = this.alarms.filter(({ started, cameras }) => started && cameras[monitor.number]);
      const winner = rivals.sort((a, b) => a.rank - b.rank || a.started - b.started).at(-1);
      monitor.isDue ||= winner !== monitor.winner;
      monitor.winner = winner;
      if (!this.isUp || !monitor.isDue) continue;
      Object.assign(monitor, {
        picture: winner?.cameras[monitor.number] ?? monitor.earlier,
        isDue: false,
        isManual: false,
      });
    }
    if (!this.isUp) return;
    for (const { alarm, closes } of this.#owed.splice(0)) this.closed[closes ? 'add' : 'delete'](alarm.number);
  }
}

module.exports = { AlarmModel };
