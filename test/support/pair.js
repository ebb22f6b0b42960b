const { until } = require('./lifecycle');
const { openLink } = require('./links');
const { answers, startPeer } = require('./peer');

const refuse = (line) => `3;${line}\r\n`;
const commandsOf = ({ lines }) => lines.filter((line) => !line.includes('alive!'));

/** Two scripted servers, and the settings that name them. */
async function startPeers({ primary: first = answers.accept, standby: second = answers.accept } = {}) {
  const [primary, standby] = [await startPeer({ answer: first }), await startPeer({ answer: second })];
  const config = { host: '127.0.0.1', port: primary.port, standbyHost: '127.0.0.1', standbyPort: standby.port };
  return { primary, standby, config };
}

const areBothUp = (link) => until(() => link.state === 'connected' && link.standby?.state === 'connected');

/** `events` lists the link's takeovers, gaps and states from when both servers are connected. */
async function startPair(settings, peerAnswers) {
  const { primary, standby, config } = await startPeers(peerAnswers);
  const link = openLink({ ...config, replyDeadline: 10_000, failbackAfter: 3600, ...settings });
  await Promise.all([areBothUp(link), primary.connected(), standby.connected()]);
  await until(() => link.active === 'primary');
  const events = [];
  link.on('takeover', () => events.push(link.active)).on('state', (state) => events.push(state));
  link.on('gap', () => events.push('gap'));
  const failOver = async () => {
    await primary.stop();
    await until(() => link.active === 'standby');
  };
  return { primary, standby, link, events, failOver };
}

module.exports = { refuse, commandsOf, startPeers, startPair, areBothUp };
