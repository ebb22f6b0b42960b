const { startPeer } = require('../../support/peer');

const SLOW_MS = 15;

/**
 * - `silent`: it has devices of its own, and tells only of what it is sent.
 * - `repeating`: it shares the primary's devices, and both tell of everything.
 * - `passive`: it shares them, and refuses commands while the primary is up.
 * - `refusing`: it refuses every command.
 * - `waking`: like `silent`, but after a failover it ignores commands until it is woken.
 * - `copied`: like `silent`, and the server node sends to both.
 */
const STANDBY_KINDS = ['silent', 'repeating', 'passive', 'refusing', 'waking', 'copied'];
const WITH_OWN_DEVICES = ['silent', 'waking', 'copied'];

const newDevices = () => ({ monitors: {}, closed: new Set(), recordings: new Set(), moving: new Set() });

/** A scripted GeViSoft, alone or with a standby. It shares no code with the product. */
class SiteServers {
  /** What has been carried out, by either. */
  lines = [];
  needlessStops = [];
  isSlow = false;
  refusesContacts = false;
  isStandbyAsleep = false;

  static async start(standbyKind) {
    const site = Object.assign(new SiteServers(), { standbyKind });
    site.primary = await site.#startServer(newDevices());
    if (standbyKind) site.standby = await site.#startServer(site.hasOwnDevices ? newDevices() : site.primary.devices);
    return site;
  }

  get hasOwnDevices() {
    return WITH_OWN_DEVICES.includes(this.standbyKind);
  }

  /** A new server, whose monitors show `pictures`, takes the standby's place. Returns the old one. */
  async replaceStandby(pictures) {
    const former = this.standby;
    this.standby = await this.#startServer({ ...newDevices(), monitors: pictures });
    return former;
  }

  get all() {
    return this.standby ? [this.primary, this.standby] : [this.primary];
  }

  get inCharge() {
    return this.primary.server.listening ? this.primary : this.standby;
  }

  /** `recording` has the type of each running event. */
  state(server = this.inCharge) {
    const { monitors, closed, recordings, moving } = server.devices;
    const recording = [...recordings].map((event) => parseInt(event)).sort();
    return { monitors: { ...monitors }, closed: [...closed].sort(), recording, moving: [...moving] };
  }

  /** Something happens on the site. */
  happen(line) {
    this.#carryOut(this.inCharge, line);
    this.#tell(this.inCharge, line);
  }

  /** A technician sets the other server's devices like those of the one in charge. */
  align() {
    for (const { devices } of this.all) Object.assign(devices, structuredClone(this.inCharge.devices));
  }

  async #startServer(devices) {
    let turn = Promise.resolve();
    const answer = (line, socket) => {
      if (this.isStandbyAsleep && server === this.standby) return;
      turn = turn.then(async () => {
        if (this.isSlow) await new Promise((resolve) => setTimeout(resolve, SLOW_MS));
        if (socket.destroyed) return;
        const isRefused = this.#refuses(server, line);
        socket.write(`${isRefused ? 3 : 4};${line}\r\n`);
        if (isRefused) return;
        this.lines.push(line);
        this.#carryOut(server, line);
        this.#tell(server, line);
      });
    };
    const server = Object.assign(await startPeer({ answer }), { devices });
    return server;
  }

  #refuses(server, line) {
    if (this.refusesContacts && line.includes('Contact')) return true;
    if (server === this.primary) return false;
    return this.standbyKind === 'refusing' || (this.standbyKind === 'passive' && this.primary.server.listening);
  }

  #tell(server, line) {
    for (const each of this.standbyKind === 'repeating' ? this.all : [server]) each.push(line);
  }

  #carryOut({ devices: { monitors, closed, recordings, moving } }, line) {
    const [name, ...args] = line.match(/\w+/g);
    const effects = {
      CrossSwitch: (camera, monitor) => (monitors[monitor] = camera),
      ClearVideoOutput: (monitor) => delete monitors[monitor],
      CloseContact: (contact) => closed.add(contact),
      OpenContact: (contact) => closed.delete(contact),
      StartEvent: (type, key) => recordings.add(`${type} ${key}`),
      StopEvent: (type, key) => recordings.delete(`${type} ${key}`) || this.needlessStops.push(line),
      PanLeft: (camera) => moving.add(camera),
      PanStop: (camera) => moving.delete(camera),
    };
    effects[name]?.(...args.map(Number));
  }
}

module.exports = { SiteServers, STANDBY_KINDS };
