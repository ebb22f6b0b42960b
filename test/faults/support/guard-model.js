// What docs/building/alarms.md says of areas and doors, counted second by second. It shares nothing with the state machine.

class GuardModel {
  now = 0;
  mode = 'armed';
  /** Seconds left of the exit or entry delay. */
  left = 0;
  /** While the alarm nodes are away, a run's own time does not begin. */
  isAway = false;

  /** `rules` are in seconds, by node. */
  constructor(area, rules, keys) {
    this.area = area;
    this.doors = Object.keys(rules).flatMap((node) => keys.map((key) => ({ node, key, ...rules[node], starts: 0 })));
  }

  door(node, key) {
    return this.doors.find((door) => door.node === node && door.key === key);
  }

  mayAlarm(door) {
    return !door.bypassLeft && (!door.inArea || this.mode === 'armed' || this.mode === 'entry');
  }

  on(door) {
    const isBounce = door.isOpen && door.closedFor !== undefined;
    if (!door.isOpen || door.wasStopped) door.openFor = 0;
    Object.assign(door, { isOpen: true, closedFor: undefined, wasStopped: isBounce && door.wasStopped });
    if (!door.run || door.run.isStale || door.wasStopped || !this.mayAlarm(door)) return;
    if (door.run.isOver) door.run.notBefore = this.now + Math.max(0, door.delay - door.openFor) + door.stopAfter;
    door.run.isOver = false;
  }

  off(door) {
    if (door.isOpen) door.closedFor ??= 0;
    else if (door.run) door.run.isOver = true;
  }

  acknowledge(door) {
    if (door.run) door.run.isAcknowledged = true;
  }

  stop(door) {
    if (!door.run) return;
    Object.assign(door.run, { isOver: true, needsAnswer: false });
    door.wasStopped = door.isOpen;
  }

  arm() {
    if (this.mode === 'disarmed') [this.mode, this.left] = [this.area.exit ? 'arming' : 'armed', this.area.exit];
  }

  disarm() {
    [this.mode, this.left] = ['disarmed', 0];
  }

  /** Node-RED has been off for too long. */
  forget() {
    [this.mode, this.left] = ['armed', 0];
    for (const door of this.doors) {
      Object.assign(door, { isOpen: false, closedFor: undefined, wasStopped: false, bypassLeft: 0, isEntering: false });
      if (door.run) door.run.isStale = true;
    }
  }

  second() {
    this.now++;
    const hasEnded = this.left > 0 && --this.left === 0;
    const hasEntryEnded = hasEnded && this.mode === 'entry';
    if (hasEnded) this.mode = 'armed';
    for (const door of this.doors) {
      door.openFor++;
      if (door.closedFor !== undefined) door.closedFor++;
      if (door.bypassLeft) door.bypassLeft--;
      if (door.run && !door.run.isLate) door.run.age++;
      door.mustStart = door.isEntering && hasEntryEnded;
    }
    this.settle();
  }

  /** The nodes are back. */
  resume() {
    this.isAway = false;
    for (const { run } of this.doors) if (run) run.isLate = false;
  }

  settle() {
    // A run that ends may make room for the next.
    for (let pass = 0; pass < 3; pass++) for (const door of this.doors) this.#settle(door);
  }

  #settle(door) {
    if (!this.mayAlarm(door)) {
      Object.assign(door, { isEntering: false, wasStopped: false });
      if (door.run) Object.assign(door.run, { isOver: true, needsAnswer: false });
    }
    if (door.closedFor >= door.debounce) {
      Object.assign(door, { isOpen: false, closedFor: undefined, wasStopped: false });
      if (door.run) door.run.isOver = true;
    }
    if (door.run?.isOver && (door.run.isAcknowledged || !(door.latch || door.run.needsAnswer))) door.run = undefined;
    const isOpen = door.isOpen && door.closedFor === undefined;
    const isFree = !door.isEntering && !(door.run && !door.run.isStale) && !door.wasStopped;
    if (door.mustStart) this.#start(door, { isOver: !door.isOpen, needsAnswer: !isOpen });
    else if (isOpen && isFree && door.openFor >= door.delay && this.mayAlarm(door)) this.#intrude(door);
    const { run } = door;
    const hasRunOut = run && door.stopAfter && run.age >= door.stopAfter && this.now >= (run.notBefore ?? 0);
    if (hasRunOut && (!run.isOver || run.needsAnswer)) {
      Object.assign(run, { isOver: true, needsAnswer: false });
      door.wasStopped ||= door.isOpen && !run.isStale;
    }
  }

  #intrude(door) {
    if (!door.inArea || !this.area.entry) return this.#start(door, {});
    if (this.mode === 'armed') [this.mode, this.left] = ['entry', this.area.entry];
    door.isEntering = true;
  }

  #start(door, marks) {
    Object.assign(door, { isEntering: false, mustStart: false, run: { age: 0, isLate: this.isAway, ...marks } });
    door.starts++;
  }
}

module.exports = { GuardModel };
