const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { INVENTORY_PATH } = require('../support/fake-site');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { becomes, tempFolder, until } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');

async function start() {
  const [peer, userDir] = [await startPeer(), tempFolder()];
  const nodes = (server) => [
    serverAt(peer, { inventoryFile: INVENTORY_PATH, auditFile: join(userDir, 'audit.jsonl'), ...server }),
    gevi('query', 'query'),
    gevi('query', 'monthly', { select: 'report', format: 'csv', language: 'de' }),
    gevi('area', 'hall', { area: 'Hall' }),
    gevi('alarm', 'doors', { name: 'Intrusion', contacts: '3', area: 'Hall' }),
  ];
  const flow = await startFlow(nodes(), { settings: { userDir } });
  await peer.connected();
  const ask = async (select, more) => (await flow.input('query', { payload: { select, ...more } })).payload;
  const openDoor = async () => {
    peer.push('InputContact(3,1)');
    await until(async () => (await ask('running_alarms')).length === 1);
  };
  const changes = async (types) => (await ask('journal', { types })).map(({ change }) => change);
  return { flow, userDir, nodes, ask, openDoor, changes };
}

describe('the journal in a flow', () => {
  it('keeps who and why, in the audit file too', async () => {
    const { flow, userDir, ask, openDoor } = await start();
    await openDoor();
    await flow.input('doors', { payload: { command: 'acknowledge', key: 3, by: 'anna', reason: 'cleaner' } });
    await flow.input('hall', { payload: { command: 'disarm', by: 'ben', reason: 'day shift' } });
    await flow.input('doors', { payload: { command: 'bypass', key: 3, for: 60, by: 'cleo', reason: 'repair' } });
    const entries = (await ask('journal')).filter(({ reason, change }) => reason && change !== 'stopped');
    assert.deepEqual(
      entries.map(({ change, name, by, reason }) => [change, name, by, reason]),
      [
        ['acknowledged', 'Side door', 'anna', 'cleaner'],
        ['disarmed', 'Hall', 'ben', 'day shift'],
        ['bypassed', 'Side door', 'cleo', 'repair'],
      ],
    );
    assert.deepEqual(
      (await ask('areas')).map(({ name, state }) => [name, state]),
      [['Hall', 'disarmed']],
    );
    assert.deepEqual(
      (await ask('bypassed')).map(({ name, by }) => [name, by]),
      [['Side door', 'cleo']],
    );
    assert.deepEqual(
      (await ask('contacts')).map(({ number, name, on }) => [number, name, on]),
      [[3, 'Side door', true]],
    );
    await flow.deploy([]);
    const records = readFileSync(join(userDir, 'audit.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      records.map(({ nodeName, user, action, target, detail }) => [nodeName, user, action, target, detail]),
      [['Intrusion', 'anna', 'acknowledge', 'Side door', 'cleaner']],
    );
  });

  it('gives a report that a mail or file node takes as it is', async () => {
    const { flow, openDoor } = await start();
    await openDoor();
    await flow.input('doors', { payload: { command: 'acknowledge', key: 3, by: 'anna', reason: 'Katze' } });
    const msg = await flow.input('monthly', { topic: '', payload: { start: Date.now() - 3600_000 } });
    assert.match(msg.payload.toString(), /;Side door \(Intrusion\);Hall;mittel;\d+;anna;Katze;läuft noch/);
    assert.match(msg.filename, /^alarms-main-.*\.csv$/);
    assert.match(msg.description, /1 Alarm, 1 quittiert/);
    assert.equal(msg.topic, 'Alarmbericht · main');

    const lastMonth = await flow.input('monthly', { topic: 'mine', payload: Date.now() });
    assert.equal(lastMonth.topic, 'mine');
    assert.match(flow.warnings('monthly').at(-1), /not known what happened/);
    await flow.input('monthly', { payload: '2026-01' });
    assert.match(flow.warnings('monthly').join(), /msg\.payload is not used/);
    await assert.rejects(flow.input('monthly', { payload: { month: 'March' } }), /a month such as 2026-03/);
  });

  it('runs through a deploy, and is switched off and on without touching the link', async () => {
    const { flow, nodes, ask, changes } = await start();
    await becomes(() => changes('link'), ['connected']);
    await flow.deploy(nodes());
    assert.deepEqual(await changes('system'), ['started']);
    await flow.deploy(nodes({ journalDays: '0' }));
    await assert.rejects(ask('journal'), { code: 'NOT_SUPPORTED' });
    await flow.deploy(nodes({ journalDays: '30' }));
    assert.deepEqual(await changes('system,link'), ['started', 'connected', 'stopped', 'started']);
  });

  it('goes on at a new address, with the end of the alarm that ran at the old one', async () => {
    const { flow, nodes, openDoor, changes } = await start();
    await openDoor();
    await flow.deploy(nodes({ port: (await startPeer()).port }));
    await becomes(() => changes('alarm'), ['started', 'stopped']);
    assert.deepEqual(await changes('system'), ['started', 'stopped', 'started']);
  });
});
