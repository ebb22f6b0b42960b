const assert = require('node:assert/strict');
const { worded } = require('#src/common/messages');
const { checkSite } = require('#src/doctor/site-checks');
const { startGatewayFor } = require('../support/gateway');
const { until } = require('../support/lifecycle');
const { newSite } = require('../support/links');
const { refuse, startPeers } = require('../support/pair');
const { absentPeer, answers } = require('../support/peer');

async function check(given) {
  const config = { replyDeadline: 250, ...given };
  const report = worded(await checkSite(newSite(config), config, { listenMs: 0, send: true }));
  const at = (wanted) =>
    report.findings.flatMap(({ level, topic, text }) => (level === wanted ? `${topic}: ${text}` : [])).join('\n');
  return { ...report, problems: at('problem'), notes: at('note'), oks: at('ok') };
}

describe('the doctor, on a pair', () => {
  it('checks both, gives both addresses, and advises a heartbeat', async () => {
    const { config } = await startPeers();
    const { problems, oks, notes, settings } = await check(config);
    assert.equal(problems, '');
    assert.match(oks, new RegExp(`\\(primary\\).*${config.port}[^]*\\(standby\\).*${config.standbyPort}`));
    assert.match(notes, /Without a heartbeat/);
    assert.deepEqual(settings, { ...settings, ...config, replyMode: 'required' });
  });

  for (const role of ['primary', 'standby'])
    it(`finds a dead ${role}, and keeps the addresses in their places`, async () => {
      const peers = await startPeers();
      await peers[role].stop();
      const { verdict, problems, settings } = await check(peers.config);
      assert.match(problems, new RegExp(`^Connection \\(${role}\\): .*refused the connection`));
      assert.deepEqual([verdict, settings], ['refused', { ...settings, ...peers.config }]);
    });

  for (const [kind, standby, note, replyMode] of [
    ['is silent', answers.never, /standby\): It accepts the connection and stays silent/, 'auto'],
    ['refuses', refuse, /standby\): It refuses the command that the primary accepts/, 'required'],
  ])
    it(`only notes a standby that ${kind}`, async () => {
      const { problems, notes, settings } = await check((await startPeers({ standby })).config);
      assert.match(notes, note);
      assert.deepEqual([problems, settings.replyMode], ['', replyMode]);
    });

  it('finds servers that need different settings', async () => {
    const { config } = await startPeers({ standby: (line) => `[${line}] => 4\r\n` });
    assert.match((await check(config)).problems, /Pair: The primary needs .*replyPattern.* set the servers up alike/);
  });

  it('finds the dead standby of a gateway', async () => {
    const { port } = await absentPeer();
    const gateway = await startGatewayFor(undefined, { site: { standbyHost: '127.0.0.1', standbyPort: port } });
    await until(() => gateway.site.link.standby.state === 'disconnected');
    const { problems } = await check({ ...gateway.config, replyDeadline: 5000 });
    assert.match(problems, new RegExp(`primary is in charge. 127.0.0.1:${port} cannot take over`));
  });
});
