const assert = require('node:assert/strict');
const { readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { Histories, Sidebar } = require('../support/history');
const { afterTest, tempFile, until } = require('../support/lifecycle');
const { pan, partsOf, siteWith } = require('../support/mapping-flows');
const { startPeer } = require('../support/peer');
const { dir, edited, file, local, mappingsOf, rule, server } = require('../support/set-bytes');

const FIRST = siteWith(rule(1, 1, [local(1, 11, 1)]), rule(2, 2, [local(1, 12, 1)]));
const rename = (id, caption) => ({ op: 'update-mapping', id, mapping: { caption } });
const captionsOf = (bytes) => mappingsOf(bytes).map(({ caption }) => caption);

describe('the nodes of a server with a history', () => {
  async function start({ hasFile = true, namesFile = false, first = FIRST } = {}) {
    const [histories, peer] = [new Histories(), await startPeer()];
    afterTest(() => histories.remove());
    const setupFile = hasFile ? tempFile('site.set', first) : '';
    const nodes = [serverAt(peer, { setupFile }), gevi('mappings', 'mappings', { mode: 'run' }, 'records')];
    if (hasFile) nodes.push(gevi('config-write', 'write', namesFile ? { file: setupFile } : {}, 'written'));
    const flow = await startFlow(nodes, { settings: { userDir: histories.userDir } });
    histories.RED.nodes.getNode = (id) => flow.node(id);
    const sidebar = new Sidebar(histories, 'server');
    await (hasFile ? sidebar.commit({ tool: 'server' }) : sidebar.upload(FIRST));
    await peer.connected();
    let running;
    const { runningSetup } = flow.node('server').getServer().site;
    afterTest(runningSetup.watch({ changed: (snapshot) => (running = snapshot), failed: () => (running = undefined) }));
    const runs = (...captions) =>
      until(
        () =>
          running
            ?.mappings()
            .map(({ caption }) => caption)
            .join() === captions.join(),
      );
    const tools = async () => (await sidebar.ask('state')).revisions.map(({ tool }) => tool).reverse();
    const write = async (edit) => {
      await flow.input('write', { payload: edit });
      return (await flow.received('written')).at(-1).payload;
    };
    return { histories, flow, peer, sidebar, setupFile, runs, tools, write };
  }

  for (const hasFile of [true, false])
    it(`run the revision that is marked as on the server, ${hasFile ? 'and leave the setup file alone' : 'without a setup file'}`, async () => {
      const { flow, peer, sidebar, setupFile } = await start({ hasFile });
      const { revision } = await sidebar.upload(edited(FIRST, rename(1, 'new')));
      peer.push('CrossSwitch(1,1,0)');
      await flow.received('records', 1);
      await sidebar.ask('mark', { revision });
      peer.push('CrossSwitch(1,2,0)');
      assert.deepEqual(
        (await flow.received('records', 2)).map(({ topic }) => topic),
        ['camera 1', 'new'],
      );
      if (hasFile) assert.deepEqual(readFileSync(setupFile), FIRST);
    });

  it('do not miss the output of a mirrored mapping before its revision is on the server', async () => {
    const { flow, peer, sidebar } = await start({ hasFile: false });
    const { revision } = await sidebar.upload(edited(FIRST, rename(1, 'new')));
    sidebar.flows = [serverAt(peer)];
    await sidebar.import([1]);
    const {
      input,
      outputs: [{ action, params, mapping }],
    } = partsOf(sidebar.flows, 1);
    const mirror = gevi('action-out', 'out', {
      action,
      params,
      mapping,
      ignorePayload: true,
      mirror: true,
      mirrorWindow: 10,
    });
    await flow.deploy([
      serverAt(peer),
      gevi('action-in', 'in', { action: input.action }, 'out'),
      { ...mirror, wires: [[], ['verdicts']] },
    ]);
    await until(() => flow.node('server').getServer().site.link.state === 'connected');
    peer.push('CrossSwitch(1,1,0)');
    await until(() => flow.statuses('out').some(({ text }) => /not on the server/.test(text)));
    await sidebar.ask('mark', { revision });
    peer.push('CrossSwitch(1,2,0)');
    const [{ payload }] = await flow.received('verdicts');
    assert.deepEqual([payload.verdict, payload.missing, payload.trigger], ['missing', 1, 'CrossSwitch(1,2,0)']);
  });

  it('make a changed setup file the next revision', async () => {
    const { sidebar, setupFile, runs, tools } = await start();
    writeFileSync(setupFile, edited(FIRST, rename(2, 'outside')));
    await runs('camera 1', 'outside');
    assert.deepEqual([await tools(), (await sidebar.ask('state')).onServer], [['server', 'server'], 2]);
  });

  it('run a changed setup file at once, but ask before it replaces changes that are not on the server', async () => {
    const { sidebar, setupFile, runs } = await start();
    await sidebar.upload(edited(FIRST, rename(1, 'waiting')));
    writeFileSync(setupFile, edited(FIRST, rename(2, 'outside')));
    await runs('camera 1', 'outside');
    const { serverHasChanged, revisions } = await sidebar.ask('state');
    assert.deepEqual([serverHasChanged, revisions.length], [true, 2]);
    await sidebar.commit({ tool: 'server', carryOver: true });
    assert.deepEqual(
      [captionsOf(await sidebar.file()), (await sidebar.ask('state')).serverHasChanged],
      [['waiting', 'outside'], false],
    );
    await runs('camera 1', 'outside');
  });

  it('record a config write once, and keep the changes that wait', async () => {
    const { sidebar, setupFile, runs, tools, write } = await start();
    await sidebar.upload(edited(FIRST, rename(2, 'waiting')));
    assert.deepEqual((await write({ op: 'delete-mapping', id: 1 })).warnings, []);
    await runs('camera 2');
    assert.deepEqual(
      [await tools(), captionsOf(await sidebar.file())],
      [['server', 'upload', 'write', 'carry'], ['waiting']],
    );
    assert.deepEqual(await sidebar.file((await sidebar.ask('state')).onServer), readFileSync(setupFile));
  });

  const refusalOf = async (flow, payload, more) => {
    const count = flow.errors('write').length;
    await flow.input('write', { payload, ...more }).catch(() => undefined);
    await until(() => flow.errors('write').length > count);
    return flow.errors('write').at(-1).message;
  };

  describe('and changes that wait', () => {
    const first = siteWith(rule(1, 1, [pan(1, 1)]), rule(2, 2, [pan(1, 2)]));
    const rules = dir('MappingRules', rule(1, 1, [pan(1, 1)]), rule(2, 2, [pan(1, 2)]));
    const ofCore = (values) => ({ op: 'update-server', id: 'core', server: values });
    const retarget = { op: 'retarget', from: 'core', to: 'off' };
    const clone = { op: 'clone', id: 1, from: 1, to: 5 };
    const outputs = [{ product: 'gcore', server: 'core', name: 'PanLeft', params: { Camera: 9 } }];
    const repoint = { op: 'update-mapping', id: 2, mapping: { outputs } };
    const anew = { ...repoint, mapping: { caption: 'other', input: { params: { VideoInput: 9 } }, outputs } };
    const saved = (edit) => (sidebar) => sidebar.upload(edited(first, edit));
    const move = (sidebar) => sidebar.move([2]);

    for (const [name, [wait, edit, cause]] of Object.entries({
      'renames an edited mapping': [saved(repoint), rename(2, 'written'), /"camera 2"/],
      'deletes an edited mapping': [saved(repoint), { op: 'delete-mapping', id: 2 }, /"camera 2"/],
      'renames the recorder of an edited mapping': [saved(repoint), ofCore({ alias: 'new' }), /"camera 2"/],
      'renames the recorder of an added mapping': [saved(clone), ofCore({ alias: 'new' }), /"core"/],
      'uses a renamed recorder': [saved(ofCore({ alias: 'new' })), clone, /"core"/],
      'retargets a moved mapping': [move, retarget, /"camera 2"/],
      'changes all of a moved mapping': [move, anew, /"camera 2"/],
      'changes a deleted mapping': [saved({ op: 'delete-mapping', id: 2 }), rename(2, 'written'), /"camera 2"/],
      'replaces an edited mapping': [
        saved(repoint),
        { op: 'replace', setup: edited(first, rename(2, 'x')) },
        /"camera 2"/,
      ],
      'sets a changed entry': [saved(ofCore({ host: 'a' })), ofCore({ host: 'b' }), /Host/],
      'changes a recorder whose number another has taken': [
        (sidebar) => sidebar.upload(file(dir('GeViGCoreServer', server(1, 'off'), server(2, 'core')), rules)),
        ofCore({ password: 'new' }),
        /GeViGCoreServer/,
      ],
    }))
      it(`refuse a write that ${name}`, async () => {
        const { flow, sidebar, setupFile, tools } = await start({ first });
        await wait(sidebar);
        for (const dryRun of [true, false]) {
          const refusal = await refusalOf(flow, edit, { dryRun });
          assert.match(refusal, /Nothing was written.*revision 2/);
          assert.match(refusal, cause);
        }
        assert.deepEqual([readFileSync(setupFile), (await tools()).length], [first, 2]);
      });

    it('do not double an added mapping when the newest revision is written', async () => {
      const { sidebar, tools, write } = await start({ first });
      await saved(clone)(sidebar);
      const setup = await sidebar.file();
      await write({ op: 'replace', setup });
      assert.deepEqual([await sidebar.file(), (await tools()).at(-1)], [setup, 'write']);
    });

    it('keep a move, and warn of a written mapping that doubles it', async () => {
      const { sidebar, write } = await start({ first });
      await move(sidebar);
      const mapping = { caption: 'again', input: {} };
      assert.match((await write({ op: 'create-mapping', copyOf: 2, mapping })).warnings.join(), /"again".*"camera 2"/);
      const { moved, mappings } = await sidebar.ask('view');
      assert.deepEqual(
        [...mappings, ...moved].map(({ caption }) => caption),
        ['camera 1', 'again', 'camera 2'],
      );
    });
  });

  it('refuse to write a setup file that is behind the revision on the server, until it is replaced', async () => {
    const { flow, sidebar, setupFile, tools, write } = await start();
    const newer = edited(FIRST, { op: 'delete-mapping', id: 1 });
    await sidebar.upload(newer, { isOnServer: true });
    for (const dryRun of [true, false])
      assert.match(await refusalOf(flow, rename(1, 'written'), { dryRun }), /not revision 2/);
    assert.deepEqual([readFileSync(setupFile), await tools()], [FIRST, ['server', 'upload']]);
    await write({ op: 'replace', setup: edited(newer, rename(1, 'written')) });
    assert.deepEqual(captionsOf(readFileSync(setupFile)), ['written']);
    assert.deepEqual(await sidebar.file((await sidebar.ask('state')).onServer), readFileSync(setupFile));
  });

  it('treat a write that names the setup file like any other', async () => {
    const { flow, sidebar, tools, write } = await start({ namesFile: true });
    await write(rename(1, 'written'));
    assert.deepEqual(await tools(), ['server', 'write']);
    await sidebar.upload(edited(FIRST, rename(2, 'newer')), { isOnServer: true });
    assert.match(await refusalOf(flow, rename(1, 'again')), /not revision 3/);
  });

  it('say that the setup file is not the marked revision, until it is', async () => {
    const { sidebar, setupFile } = await start();
    const { revision } = await sidebar.upload(edited(FIRST, rename(1, 'new')));
    assert.deepEqual((await sidebar.ask('state')).warnings, []);
    assert.match((await sidebar.ask('mark', { revision })).warnings.join(), /setup file is not revision 2/);
    writeFileSync(setupFile, await sidebar.file());
    const { warnings, onServer, revisions } = await sidebar.ask('state');
    assert.deepEqual([warnings, onServer, revisions.length], [[], 2, 2]);
  });

  it('ask before an edited setup file that was behind takes back what is on the server', async () => {
    const { sidebar, setupFile, tools, write } = await start();
    const newer = edited(FIRST, rename(1, 'newer'));
    await sidebar.upload(newer, { isOnServer: true });
    writeFileSync(setupFile, edited(FIRST, rename(2, 'outside')));
    assert.deepEqual([(await sidebar.ask('state')).serverHasChanged, await tools()], [true, ['server', 'upload']]);
    assert.match((await write(rename(2, 'written'))).warnings.join(), /lacks changes that its history has/);
    writeFileSync(setupFile, edited(newer, rename(2, 'from the server')));
    const { serverHasChanged, onServer } = await sidebar.ask('state');
    assert.deepEqual([serverHasChanged, onServer], [false, 3]);
  });

  it('refuse a number that is another mapping in the sidebar, unless it comes from a read', async () => {
    const { flow, sidebar, setupFile } = await start();
    await sidebar.upload(edited(FIRST, { op: 'delete-mapping', id: 1 }));
    for (const edit of [
      { op: 'delete-mapping', id: 1 },
      { op: 'delete', path: 'MappingRules/1' },
      { op: 'clone', id: '1-2', from: 1, to: 5 },
      { op: 'create-mapping', copyOf: 1, mapping: { input: { params: { VideoInput: 9 } } } },
    ])
      assert.match(await refusalOf(flow, edit), /mapping 1 is .*camera 1.* sidebar shows another/);
    assert.deepEqual(readFileSync(setupFile), FIRST);
    const { revision } = await flow.node('server').getServer().site.setup.read();
    await flow.input('write', { payload: { op: 'delete-mapping', id: 1 }, revision });
    await flow.received('written');
    assert.deepEqual(captionsOf(readFileSync(setupFile)), ['camera 2']);
  });

  it('write although the history is damaged, and say so', async () => {
    const { histories, setupFile, write } = await start();
    const folder = join(histories.userDir, 'gevi-history');
    writeFileSync(join(folder, readdirSync(folder)[0], 'index.json'), '');
    assert.match((await write(rename(2, 'written'))).warnings.join(), /could not record that.*damaged/);
    assert.deepEqual(captionsOf(readFileSync(setupFile)), ['camera 1', 'written']);
  });
});
