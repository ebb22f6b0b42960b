// Writes test/fixtures/released/MAJOR.MINOR with this build. Usage: npm run freeze
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { join } = require('node:path');
const { recordName } = require('#host/kept-control');
const { saveUpload } = require('#host/uploads');
const { version } = require('../../package.json');
const { Histories, Sidebar } = require('../support/history');
const { runCleanUps, sleep, tempFolder, until } = require('../support/lifecycle');
const { startNodeRed, userFolder } = require('../support/node-red');
const { ROOT } = require('../support/paths');
const { startPeer } = require('../support/peer');
const { runGevi, startGevi } = require('../support/processes');
const { PASSWORD } = require('../support/rest');

const RELEASED = join(ROOT, 'test/fixtures/released');
const FROZEN_PORT = 47707;
const work = tempFolder();
const path = (...names) => join(work, ...names);
const earlier = (name) => join(RELEASED, '0.2', name);
const writeJson = (file, value) => fs.writeFileSync(file, `${JSON.stringify(value, null, 2)}\n`);

async function gevi(...args) {
  const { code, stdout, stderr } = await runGevi(...args);
  assert.equal(code, 0, stderr);
  return stdout;
}

async function writeSetupFiles() {
  const [setup, catalog, recording] = ['site.set', 'catalog.json', 'recording.jsonl'].map((name) => path(name));
  for (const name of ['site.set', 'inventory.csv']) fs.copyFileSync(earlier(name), path(name));
  await gevi('set', 'to-json', setup, '-o', path('site.json'));
  await gevi('mappings', 'to-flows', setup, '-o', path('mapping-flows.json'));
  for (const sheet of ['mappings.csv', 'mappings.xlsx']) await gevi('mappings', 'to-sheet', setup, '-o', path(sheet));
  await gevi('mappings', 'to-tests', setup, '-o', path('plan.xlsx'));
  await gevi('inventory', path('inventory.csv'), '-o', path('inventory.json'));
  const pairs = 'GlobalContactID=Contact,ChangedTo=State';
  await gevi('catalog', 'teach', 'InputContact(GlobalContactID:3,ChangedTo:true)', '--pair', pairs, '-o', catalog);

  const peer = await startPeer();
  const recorded = gevi('record', `127.0.0.1:${peer.port}`, '--seconds', 2, '-o', recording);
  await until(() => fs.existsSync(recording) && fs.readFileSync(recording, 'utf8').includes('connected'));
  peer.push('CrossSwitch(42,1,0)', 'CrossSwitch(7,2,0)', 'InputContact(3,true)');
  await recorded;
  await gevi(
    'mappings',
    'try',
    setup,
    '--traffic',
    recording,
    '--catalog',
    catalog,
    '--json',
    '-o',
    path('trial.json'),
  );
}

async function writeGatewayFiles() {
  const limits = { wall: ['viewer'], yard: ['operator', '--cameras', '7,8'], office: ['administrator'] };
  const tokens = {};
  for (const [name, limit] of Object.entries(limits))
    tokens[name] = (await gevi('token', 'create', name, '--tokens', path('tokens.json'), '--role', ...limit)).trim();
  writeJson(path('test-only-tokens.json'), tokens);
  const adding = startGevi('user', 'add', 'lodge', '--users', path('users.json'), '--role', ...limits.yard);
  adding.child.stdin.end(`${PASSWORD}\n`);
  assert.equal((await adding.ended).code, 0, adding.stderr);
}

/** Two revisions, of which the first is on the server, and the flows that the second has stamped. */
async function writeHistory() {
  const histories = new Histories();
  const sidebar = new Sidebar(histories);
  await sidebar.upload(fs.readFileSync(path('site.set')));
  await sidebar.import();
  sidebar.flows = JSON.parse(JSON.stringify(sidebar.flows).replace('"name":"Tür zum Hof"', '"name":"Hoftür"'));
  assert.equal((await sidebar.export()).revision, 2);
  fs.cpSync(histories.userDir, path('history'), { recursive: true });
  writeJson(path('history/flows.json'), sidebar.flows);
  fs.writeFileSync(path('history/newest.set'), await sidebar.file(2));
  histories.remove();
}

function siteFlows(port, inventoryFile) {
  const inject = (id, payload, to) => ({ id, type: 'inject', payload, payloadType: 'json', wires: [[to]] });
  const added = [
    { id: 'hall', type: 'gevi-area', server: 'server', area: 'Hall', wires: [[]] },
    { id: 'doors', type: 'gevi-alarm', name: 'Doors', server: 'server', contacts: '3', wires: [[]] },
    inject('disarm', '{"command":"disarm","by":"lodge"}', 'hall'),
    inject('bypass', '{"command":"bypass","key":"3","by":"lodge","reason":"Delivery"}', 'doors'),
    inject('acknowledge', '{"command":"acknowledge","by":"lodge","reason":"Drill"}', 'alarm'),
  ];
  return [
    ...JSON.parse(fs.readFileSync(earlier('killed/flows.json'), 'utf8')).map((node) =>
      node.id === 'server' ? { ...node, port: `${port}`, inventoryFile } : node,
    ),
    ...added.map((node, at) => ({ ...node, z: 'tab', x: 500, y: 60 + 50 * at })),
  ];
}

async function writeKilledSite() {
  const [peer, folder] = [await startPeer(), userFolder()];
  const RED = { settings: { userDir: folder }, nodes: { eachNode() {} } };
  const upload = await saveUpload(RED, 'inventory.csv', fs.readFileSync(path('inventory.csv')), 'server');
  const { post, run } = await startNodeRed({ folder, flows: siteFlows(peer.port, upload) });
  await post('inject/start');
  await until(() => peer.lines.includes('CloseContact(3)'));
  for (const id of ['disarm', 'bypass', 'acknowledge']) await post(`inject/${id}`);
  await sleep(1000);
  await run.stop('SIGKILL');

  for (const name of ['gevi-files', 'gevi-journal'])
    fs.cpSync(join(folder, name), path('killed', name), { recursive: true });
  writeJson(path('killed/flows.json'), siteFlows(FROZEN_PORT, upload));
  const fileFor = (port) => join('gevi-state', `${recordName('server', `127.0.0.1:${port}`)}.json`);
  const saved = fs.readFileSync(join(folder, fileFor(peer.port)), 'utf8');
  const record = JSON.parse(saved.replace(new RegExp(`\\b${peer.port}\\b`, 'g'), FROZEN_PORT));
  // Nothing in the repository should name the machine that wrote it.
  Object.assign(record.installation, { cards: [], host: 'site', folder: '/data' });
  fs.mkdirSync(path('killed/gevi-state'));
  fs.writeFileSync(path('killed', fileFor(FROZEN_PORT)), JSON.stringify(record));
  const journal = path('killed/gevi-journal/server');
  for (const file of fs.readdirSync(journal).map((name) => join(journal, name)))
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/"host":"[^"]*"/g, '"host":"site"'));
}

async function freeze() {
  const target = join(RELEASED, version.replace(/\.\d+$/, ''));
  assert.ok(!fs.existsSync(target), `${target} is frozen already.`);
  fs.mkdirSync(path('flows'));
  // The operator panel needs a dashboard, which the test of these flows does not install.
  const isFlow = (name) => name.endsWith('.json') && name !== 'Operator panel.json';
  for (const name of fs.readdirSync(join(ROOT, 'examples')).filter(isFlow))
    fs.copyFileSync(join(ROOT, 'examples', name), path('flows', name));
  for (const write of [writeSetupFiles, writeGatewayFiles, writeHistory, writeKilledSite]) await write();
  fs.cpSync(work, target, { recursive: true });
}

freeze()
  .catch((error) => {
    console.error(error);
    process.exitCode = 1;
  })
  .finally(runCleanUps);
