const { WebSocket } = require('ws');
const { afterTest } = require('./lifecycle');

/** Collects what a running Node-RED tells its editor: `debug` msgs, and the newest `status` by node id. */
function watchEditor(url) {
  const seen = { debug: [], status: {} };
  const socket = new WebSocket(`${url.replace('http', 'ws')}comms`);
  socket.on('open', () => socket.send(JSON.stringify({ subscribe: 'status/#' }))).on('error', () => socket.terminate());
  socket.on('message', (text) => {
    for (const { topic, data } of JSON.parse(text)) {
      if (topic === 'debug')
        seen.debug.push({ ...data, value: /^(Object|array)/.test(data.format) ? JSON.parse(data.msg) : data.msg });
      else if (topic.startsWith('status/')) seen.status[topic.slice('status/'.length)] = data;
    }
  });
  afterTest(() => socket.terminate());
  return seen;
}

module.exports = { watchEditor };
