const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { userInfo } = require('node:os');
const { join } = require('node:path');
const { connectAsync } = require('mqtt');
const { afterTest, tempFolder, until } = require('./lifecycle');
const { freePort } = require('./ports');
const { startProgram } = require('./processes');
const { describeWith, findProgram } = require('./programs');
const { TLS_FILES } = require('./video');

const describeWithMosquitto = describeWith('Mosquitto', () => findProgram('mosquitto'));

/** A client that hears `filter`. `retained` is what it would take for the present state. */
async function watch(url, filter = '#') {
  const client = await connectAsync(url, { protocolVersion: 5, reconnectPeriod: 0 });
  afterTest(() => client.end(true));
  const [heard, retained] = [[], {}];
  client.on('error', () => {});
  client.on('message', (topic, bytes, { retain }) => {
    heard.push({ topic, bytes, retain });
    if (retain && bytes.length === 0) delete retained[topic];
    else if (retain) retained[topic] = String(bytes);
  });
  await client.subscribeAsync(filter, { qos: 0, rap: true });
  return {
    client,
    heard,
    retained,
    on: (wanted) => heard.filter(({ topic }) => topic === wanted).map(({ bytes }) => String(bytes)),
    publish: (topic, payload, options) =>
      client.publishAsync(topic, typeof payload === 'object' ? JSON.stringify(payload) : payload, {
        qos: 1,
        ...options,
      }),
  };
}

/** Mosquitto on loopback, which keeps nothing over a restart. `url` is open to all, `limits` are lines of its configuration, and the other options guard `guardedPort`. */
async function startMosquitto({ login, tls, acl, limits = [] } = {}) {
  const folder = tempFolder();
  const [port, guardedPort] = [await freePort(), await freePort()];
  const path = (name) => join(folder, name);
  if (login) execFileSync('mosquitto_passwd', ['-c', '-b', path('users'), login.user, login.password]);
  if (acl) writeFileSync(path('acl'), acl);
  const lines = [
    ...[`user ${userInfo().username}`, 'per_listener_settings true', 'set_tcp_nodelay true'],
    ...[`listener ${port} 127.0.0.1`, 'allow_anonymous true'],
    ...['max_queued_messages 1000000', ...limits],
    `listener ${guardedPort} 127.0.0.1`,
    login ? `password_file ${path('users')}` : 'allow_anonymous true',
    ...(tls ? [`certfile ${TLS_FILES.cert}`, `keyfile ${TLS_FILES.key}`] : []),
    ...(acl ? [`acl_file ${path('acl')}`] : []),
  ];
  writeFileSync(path('conf'), `${lines.join('\n')}\n`);
  let run;
  const start = () => (run = startProgram(findProgram('mosquitto'), ['-c', path('conf')])).prints(/running/);
  await start();
  const url = `mqtt://127.0.0.1:${port}`;
  /** Mosquitto reads its files again on SIGHUP, before it serves the next client. */
  async function setAcl(text) {
    const reloads = () => run.stderr.split('Reloading config').length;
    const before = reloads();
    writeFileSync(path('acl'), text);
    run.child.kill('SIGHUP');
    await until(() => reloads() > before);
  }
  return {
    url,
    port,
    guardedPort,
    start,
    setAcl,
    kill: () => run.stop('SIGKILL'),
    watch: (filter) => watch(url, filter),
  };
}

module.exports = { describeWithMosquitto, startMosquitto };
