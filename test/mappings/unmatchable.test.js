const assert = require('node:assert/strict');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { runGevi } = require('../support/processes');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { Histories, Sidebar } = require('../support/history');
const { afterTest, tempFile, tempFolder, until } = require('../support/lifecycle');
const { ofType, partsOf, siteWith } = require('../support/mapping-flows');
const { startPeer } = require('../support/peer');
const { bool, dir, int, local, remote, rule, str } = require('../support/set-bytes');

const contact = [str('@', 'gate'), int('@@', 210), int('GlobalContactID', 10)];
const SITE = siteWith(
  dir('1', bool('.GlobalContactID', true), ...contact, dir('Rules', local(1, 5, 1))),
  rule(2, 2, [local(1, 6, 1)]),
  rule(3, 3, [dir('1', ...contact)]),
);
const ENTRY = { name: 'InputContact', product: 'gevisoft', code: 210 };
const catalogOf = (entry) => tempFile('catalog.json', JSON.stringify([entry]));
const PAIRED = { ...ENTRY, params: [{ name: 'Contact', stored: 'GlobalContactID' }, { name: 'State' }] };
const NAMED = /Mapping 1 "gate" cannot fire here.*not paired/;

describe('a mapping whose parameter names are not paired', () => {
  const run = (entry, verb, ...args) =>
    runGevi('mappings', verb, tempFile('site.set', SITE), '--catalog', catalogOf(entry), ...args);

  for (const id of [1, 3])
    it(`is moved by the command only once they are, in its ${id === 1 ? 'input' : 'output'}`, async () => {
      const [output, flows] = ['less.set', 'moved.json'].map((name) => join(tempFolder(), name));
      const move = (entry) => run(entry, 'move', '--id', id, '-o', output, '--flows-out', flows);
      const { code, stderr } = await move(ENTRY);
      assert.deepEqual([code, existsSync(output), existsSync(flows)], [1, false, false]);
      assert.match(stderr, /could not run in Node-RED.*not paired/);
      assert.equal((await move(PAIRED)).code, 0);
      assert.equal(ofType(JSON.parse(readFileSync(flows)), 'gevi-action-in')[0].d, undefined);
    });

  it('is named and disabled by an import that runs', async () => {
    const { stdout, stderr } = await run(ENTRY, 'to-flows', '--run');
    assert.match(stderr, /Mapping 1 "gate" has a disabled node.*not paired/);
    assert.equal(partsOf(JSON.parse(stdout), 1).input.d, true);
  });

  it('is not moved by the sidebar, even with its nodes enabled and edited', async () => {
    const editor = sidebarWith(ENTRY);
    await editor.upload(SITE);
    await editor.import();
    const { input, group } = partsOf(editor.flows, 1);
    delete input.d;
    group.name = 'door';
    const { review, isUnchanged } = await editor.move([1]);
    assert.match(review.problems[0].text, /not paired/);
    assert.equal(isUnchanged, true);
  });

  function sidebarWith(entry) {
    const editor = new Sidebar(new Histories());
    afterTest(() => editor.histories.remove());
    const ask = editor.ask.bind(editor);
    editor.catalogFile = catalogOf(entry);
    editor.ask = (route, request, file) =>
      ask(route, { ...request, draft: { config: { catalogFile: editor.catalogFile } } }, file);
    return editor;
  }

  it('runs nowhere once it is moved and loses its pairing, which is then offered again', async () => {
    const editor = sidebarWith(PAIRED);
    await editor.upload(SITE);
    const { revision } = await editor.move([1, 3]);
    await editor.ask('mark', { revision });
    assert.deepEqual((await editor.status()).nowhere, []);
    editor.catalogFile = catalogOf(ENTRY);
    assert.deepEqual((await editor.status()).nowhere, ['gate', 'camera 3']);
    assert.deepEqual((await editor.ask('view')).unpaired[0].params, ['GlobalContactID']);
  });

  it("is moved only once the recorder's server node has the pairing of its output", async () => {
    const params = [{ name: 'Dome', aliases: ['Camera'] }, { name: 'Speed' }];
    const editor = sidebarWith({ name: 'PanLeft', product: 'gcore', params });
    await editor.upload(siteWith(rule(1, 1, [remote(1, 'GCore', 9294, '@ PanLeft (Dome: 4, Speed: 3)', 'core')])));
    await editor.import();
    assert.match((await editor.move([1])).review.problems[0].text, /give that catalog to the server node of "core"/);
    ofType(editor.flows, 'gevi-server').find(({ name }) => name === 'core').catalogFile = editor.catalogFile;
    assert.deepEqual((await editor.move([1])).review.problems, []);
  });

  it('keeps the mappings node yellow, while the others fire', async () => {
    const peer = await startPeer();
    const files = { setupFile: tempFile('site.set', SITE), catalogFile: catalogOf(ENTRY) };
    const flow = await startFlow([serverAt(peer, files), gevi('mappings', 'all', { mode: 'run' }, 'records')]);
    await peer.connected();
    await until(() => flow.warnings('all').some((text) => NAMED.test(text)));
    peer.push('CrossSwitch(2,1,0)');
    await flow.received('records');
    await until(() => flow.statuses('all').at(-1).fill === 'yellow');
    assert.equal(flow.statuses('all').at(-1).text, '1 of 3 cannot fire');
  });

  it('is named by a simulator that plays the setup', async () => {
    const files = { setupFile: tempFile('site.set', SITE), catalogFile: catalogOf(ENTRY) };
    const server = serverAt({ port: '' }, { transport: 'simulator', ...files });
    const flow = await startFlow([server, gevi('action-in', 'in', {}, 'heard')]);
    await until(() => flow.warnings('server').length > 0);
    assert.match(flow.warnings('server').join(), NAMED);
  });
});
