const { startPeer } = require('./peer');

/** A scripted GeViSoft that keeps its monitors, contacts and recordings, with no code of the product. */
async function startSitePeer() {
  const site = { monitors: {}, closed: new Set(), recordings: new Set(), needlessStops: [] };
  const effects = {
    CrossSwitch: (camera, monitor) => (site.monitors[monitor] = camera),
    ClearVideoOutput: (monitor) => delete site.monitors[monitor],
    CloseContact: (contact) => site.closed.add(contact),
    OpenContact: (contact) => site.closed.delete(contact),
    StartEvent: (type, key) => site.recordings.add(`${type} ${key}`),
    StopEvent: (type, key) => site.recordings.delete(`${type} ${key}`) || site.needlessStops.push(`${type} ${key}`),
  };
  const carryOut = (line) => {
    const [name, ...args] = line.match(/\w+/g);
    effects[name]?.(...args.map(Number));
  };
  const peer = await startPeer({ answer: (line) => (carryOut(line), `4;${line}\r\n${line}\r\n`) });
  return Object.assign(peer, {
    needlessStops: site.needlessStops,
    /** An operator switches. */
    operate(camera, monitor) {
      site.monitors[monitor] = camera;
      peer.push(`CrossSwitch(${camera},${monitor},0)`);
    },
    /** `recording` has the type of each running event. */
    state: () => ({
      monitors: { ...site.monitors },
      closed: [...site.closed].sort(),
      recording: [...site.recordings].map((event) => parseInt(event)).sort(),
    }),
  });
}

module.exports = { startSitePeer };
