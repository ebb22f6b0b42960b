/** Where the rules leave open whether something is on, or what a monitor shows. */
const EITHER = 'either';
const PULSED_CONTACT = 3;
const MOVED_CAMERA = 2;

/** What a site should look like, by the rules in docs/site/outages.md and docs/site/restored-records.md. It shares no code with the product. */
class AlarmModel {
  isPrimaryUp = true;
  refusesContacts = false;
  isTouring = false;
  /** Each is true, false or EITHER. */
  isPulsing = false;
  isMoving = false;
  #starts = 0;
  #owed = [];

  /**
   * Each node has `number` (its contact and event type), `rank`, `catchUp`, `keepManual`, and `cameras` by monitor or
   * else `keys` with those of each.
   */
  constructor(nodes, pictures, standbyKind) {
    this.standbyKind = standbyKind;
    this.isStandbyUp = standbyKind !== undefined;
    this.nodes = nodes.map((node) => ({ ...node, isDeployed: true, isClosed: false }));
    this.alarms = this.nodes.flatMap((node) =>
      (node.keys ? Object.entries(node.keys) : [[null, node.cameras]]).map(([key, cameras]) => {
        return { node, key, cameras, started: 0, isStale: false };
      }),
    );
    this.monitors = Object.entries(pictures).map(([number, picture]) => ({ number, picture, earlier: picture }));
  }

  get inCharge() {
    return this.isPrimaryUp ? 'primary' : this.isStandbyUp ? 'standby' : undefined;
  }

  /** Whether commands are carried out. */
  get isUp() {
    return this.isPrimaryUp || (this.isStandbyUp && this.standbyKind !== 'refusing');
  }

  get running() {
    return this.alarms.filter(({ started }) => started);
  }

  start(alarm) {
    const { node } = alarm;
    if (alarm.started && !alarm.isStale) return;
    Object.assign(alarm, { started: ++this.#starts, isStale: false });
    node.wasStopRefused = false;
    if (this.isUp || node.catchUp) this.#owed.push({ node, closes: true });
    // It is lost, unless it had gone to a server before another took over.
    else if (this.standbyKind) this.#owed.push({ node, closes: EITHER });
    this.#settle();
  }

  stop(alarm) {
    const { node, started, isStale } = alarm;
    Object.assign(alarm, { started: 0, isStale: false });
    const others = this.running.filter((other) => other.node === node && (isStale || !other.isStale));
    if (started ? others.length === 0 : node.wasStopRefused) {
      node.wasStopRefused = false;
      this.#owed = [...this.#owed.filter((command) => command.node !== node), { node, closes: false }];
    }
    this.#settle();
  }

  toggleNode(node) {
    node.isDeployed = !node.isDeployed;
    for (const alarm of this.running) if (alarm.node === node) this.stop(alarm);
    node.wasStopRefused = false;
  }

  /** Returns whether that is the picture to return to. */
  operate(monitor, camera) {
    const { winner } = monitor;
    monitor.picture = camera;
    if (winner && !winner.node.keepManual && !winner.isStale) return false;
    monitor.earlier = camera;
    return (monitor.isManual = true);
  }

  toggleServer(role) {
    const before = this.inCharge;
    if (role === 'primary') this.isPrimaryUp = !this.isPrimaryUp;
    else this.isStandbyUp = !this.isStandbyUp;
    const isSpareBack = this.standbyKind === 'copied' && this.isPrimaryUp && this.isStandbyUp;
    if (this.inCharge !== before || isSpareBack) this.serve();
  }

  /** Another server is in charge, or one has come back that gets copies. */
  serve() {
    for (const monitor of this.monitors) {
      if (!monitor.winner?.isStale) monitor.isDue ||= Boolean(monitor.winner) && !monitor.isManual;
      else if (this.standbyKind) Object.assign(monitor, { picture: EITHER, isDue: monitor.isDue && EITHER });
    }
    // Pulses and moves are ended on both servers, but begun on one.
    if (this.standbyKind) this.isPulsing &&= EITHER;
    this.isMoving &&= this.inCharge ? EITHER : false;
    this.#settle();
  }

  /** The link is replaced, or Node-RED is killed. */
  endPulseAndMove() {
    this.isPulsing = this.isMoving = false;
  }

  backUp() {
    return { isTouring: this.isTouring, starts: this.alarms.map(({ started }) => started) };
  }

  /** For a site on which everything has been ended. Nothing starts again. */
  restore({ isTouring, starts }) {
    this.isTouring = isTouring;
    this.alarms.forEach((alarm, at) => Object.assign(alarm, { started: starts[at], isStale: starts[at] > 0 }));
    for (const monitor of this.monitors) Object.assign(monitor, { ...this.#winnerOn(monitor), isManual: false });
  }

  /** What the rules leave open is as in `actual`. */
  state(actual) {
    const listed = (list, number, isOn) => ((isOn === EITHER ? list.includes(number) : isOn) ? [number] : []);
    const contacts = [
      [PULSED_CONTACT, this.isPulsing],
      ...this.nodes.map(({ number, isClosed }) => [number, isClosed]),
    ];
    return {
      monitors: Object.fromEntries(
        this.monitors.map(({ number, picture }) => [number, picture === EITHER ? actual.monitors[number] : picture]),
      ),
      closed: contacts.flatMap((contact) => listed(actual.closed, ...contact)),
      recording: this.running.flatMap(({ node, isStale }) => (isStale ? [] : node.number)),
      moving: listed(actual.moving, MOVED_CAMERA, this.isMoving),
    };
  }

  #winnerOn({ number }) {
    const rivals = this.running.filter(({ cameras }) => cameras[number]);
    const winner = rivals
      .sort((a, b) => b.isStale - a.isStale || a.node.rank - b.node.rank || a.started - b.started)
      .at(-1);
    return { winner, since: winner?.started };
  }

  #settle() {
    for (const monitor of this.monitors) {
      const { winner, since } = this.#winnerOn(monitor);
      if (since !== monitor.since) monitor.isDue = this.standbyKind && !this.isUp && winner?.isStale ? EITHER : true;
      Object.assign(monitor, { winner, since });
      if (!this.isUp || !monitor.isDue) continue;
      const picture = monitor.isDue === EITHER ? EITHER : (winner?.cameras[monitor.number] ?? monitor.earlier);
      Object.assign(monitor, { picture, isDue: false, isManual: false });
    }
    if (!this.isUp) return;
    for (const { node, closes } of this.#owed.splice(0)) {
      if (this.refusesContacts) node.wasStopRefused = !closes && node.isDeployed;
      else node.isClosed = closes === EITHER ? node.isClosed || EITHER : closes;
    }
  }
}

module.exports = { AlarmModel, MOVED_CAMERA, PULSED_CONTACT };
