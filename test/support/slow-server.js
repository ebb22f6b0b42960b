const { GeviError } = require('../..');

/**
 * Makes a fake link's server work off one command at a time. `taken` has each line with when it was carried out, and
 * `busyFor` stalls it.
 */
function slowServer(link, { msPerCommand = 20, roundTripMs = 0 } = {}) {
  let freeAt = 0;
  const server = {
    msPerCommand,
    roundTripMs,
    taken: [],
    underWay: 0,
    lines: () => server.taken.map(({ text }) => text),
    timeOf: (line) => server.taken.find(({ text }) => text === line)?.at,
    busyFor: (ms) => (freeAt = performance.now() + ms),
  };
  link.deliver = ({ command: { text }, succeed, fail }) => {
    if (!link.isReady) throw new GeviError('LINK_DOWN', `${text} was not sent.`);
    const now = performance.now();
    freeAt = Math.max(freeAt, now + server.roundTripMs / 2) + server.msPerCommand;
    const at = freeAt;
    server.underWay++;
    setTimeout(
      () => {
        const code = link.failWith(text);
        server.underWay--;
        server.taken.push({ text, at });
        if (code) fail(new GeviError(code, `${text} failed.`));
        else succeed({ confirmed: true });
      },
      Math.round(at + server.roundTripMs / 2 - now),
    );
  };
  return server;
}

module.exports = { slowServer };
