const { serverAt, startFlow } = require('./flows');
const { tempFolder, until } = require('./lifecycle');
const { answers, startPeer } = require('./peer');

/** Nodes on a scripted peer that accepts and repeats every command. */
async function startWired(nodes, server = {}, peer) {
  peer ??= await startPeer({ answer: answers.acceptAndPush });
  const all = (some) => [serverAt(peer, server), ...some];
  const flow = await startFlow(all(nodes), { settings: { userDir: tempFolder() } });
  await flow.shows('server', 'connected');
  return {
    peer,
    flow,
    send: (id, payload, more) => flow.input(id, { payload, ...more }),
    redeploy: (some = nodes, type = 'full') => flow.deploy(all(some), type),
    async cut() {
      await peer.stop();
      await until(() => flow.node('server').getServer().site.link.state !== 'connected');
    },
  };
}

module.exports = { startWired };
