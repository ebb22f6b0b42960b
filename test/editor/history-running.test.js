const assert = require('node:assert/strict');
const { Histories, Sidebar } = require('../support/history');
const { afterTest } = require('../support/lifecycle');
const { flowsOf, nodesOf, ofType, pan, partsOf, siteWith, withNewIds, without } = require('../support/mapping-flows');
const { edited, mappingsOf, remote, rule } = require('../support/set-bytes');

const cameras = (...numbers) => siteWith(...numbers.map((camera, at) => rule(at + 1, camera, [pan(1, camera)])));
const THREE = cameras(1, 2, 3);
const rename = (id, caption) => ({ op: 'update-mapping', id, mapping: { caption } });

function sidebar(server) {
  const histories = new Histories();
  afterTest(() => histories.remove());
  return new Sidebar(histories, server);
}

async function start(bytes = THREE) {
  const editor = sidebar();
  await editor.upload(bytes);
  return Object.assign(editor, { imported: await editor.import() });
}

const markNewest = async (editor) => editor.ask('mark', { revision: (await editor.ask('view')).revision });
const reportOf = async (editor) =>
  Buffer.from((await editor.ask('report', { flows: editor.flows })).file, 'base64').toString();

describe('an import whose action-in is switched to another GeViSoft', () => {
  const ORIGINS = {
    'in the sidebar': (north) => north.import(),
    'before its history was deleted': async (north) => {
      await north.import();
      await north.ask('forget');
      await north.upload(THREE);
    },
    'by the command': (north) => void (north.flows = flowsOf(THREE, { gevisoftId: 'north' })),
  };

  async function twoServers(importNorth, southFile) {
    const north = sidebar('north');
    await north.upload(THREE);
    await importNorth(north);
    const south = new Sidebar(north.histories, 'south', north.flows);
    await south.upload(southFile);
    await south.import();
    return [north, south];
  }

  for (const [origin, importNorth] of Object.entries(ORIGINS))
    for (const [which, southFile] of Object.entries({ another: cameras(7, 8), 'the same': THREE }))
      it(`is named by both and left alone, if made ${origin} and the other has ${which} file`, async () => {
        const [north, south] = await twoServers(importNorth, southFile);
        ofType(south.flows, 'gevi-action-in').find(({ server }) => server === 'north').server = 'south';
        const flows = structuredClone(south.flows);
        const { switched, behind } = await south.status();
        assert.match(switched.join(), /"camera 1".* was imported for another one/);
        const { cautions, isUnchanged } = await south.export({ tabs: ofType(flows, 'tab').map(({ id }) => id) });
        assert.deepEqual([behind, cautions, isUnchanged, south.flows], [[], switched, true, flows]);

        north.flows = flows;
        assert.match((await north.status()).switched.join(), /"camera 1".* but listens to server/);
        const { review } = await north.export();
        assert.deepEqual([review.problems.length, await north.file()], [1, THREE]);
        assert.match((await north.move([1])).review.problems[0].text, /but listens to/);
      });

  it('stays with its history although every node is switched', async () => {
    const [, south] = await twoServers(ORIGINS['in the sidebar'], cameras(7));
    for (const input of ofType(south.flows, 'gevi-action-in')) input.server = 'south';
    const flows = structuredClone(south.flows);
    assert.deepEqual([(await south.export()).cautions.length, south.flows], [3, flows]);
  });

  it('goes to the other server as a copy', async () => {
    const [, south] = await twoServers(ORIGINS['in the sidebar'], cameras(7));
    const input = ofType(south.flows, 'gevi-action-in').find(({ server }) => server === 'north');
    const copy = withNewIds(nodesOf(partsOf([input, ...south.flows], 1)));
    copy[1].server = 'south';
    south.flows.push(...copy);
    await south.export({ tabs: [input.z] });
    const captions = mappingsOf(await south.file()).map(({ caption }) => caption);
    assert.deepEqual([captions, ofType(south.flows, 'group').length], [['camera 7', 'camera 1'], 5]);
  });
});

describe('where a rule runs', () => {
  const faultsOf = async (editor) => {
    const { twice, nowhere } = await editor.status();
    return { ...(twice.length > 0 && { twice }), ...(nowhere.length > 0 && { nowhere }) };
  };
  const mirrors = ({ flows }, id) => partsOf(flows, id).outputs[0].mirror;

  for (const carryOver of [true, false])
    it(`is twice while a newer file from the server holds a moved one, ${carryOver ? 'with' : 'without'} carrying over`, async () => {
      const editor = await start();
      await editor.move([3]);
      await editor.upload(edited(THREE, rename(1, 'new')), { carryOver, isOnServer: true });
      assert.deepEqual(await faultsOf(editor), { twice: ['camera 3'] });
      assert.match(await reportOf(editor), /1 runs twice[^<]*camera 3/);
      await (carryOver ? markNewest(editor) : editor.update());
      assert.deepEqual([await faultsOf(editor), mirrors(editor, 3)], [{}, !carryOver]);
    });

  it('stays Node-RED after a restore from before the move, until the server has it again', async () => {
    const editor = await start();
    await editor.move([3]);
    await markNewest(editor);
    await editor.commit({ tool: 'restore', revision: 1 });
    for (const tool of ['update', 'export', 'import']) await editor[tool]();
    assert.deepEqual(
      [await faultsOf(editor), mirrors(editor, 3), ofType(editor.flows, 'group').length],
      [{}, false, 3],
    );
    await markNewest(editor);
    assert.deepEqual(await faultsOf(editor), { twice: ['camera 3'] });
    await editor.update();
    assert.deepEqual([await faultsOf(editor), mirrors(editor, 3)], [{}, true]);
    await editor.ask('mark', { revision: 2 });
    assert.deepEqual(await faultsOf(editor), { nowhere: ['camera 3'] });
  });

  const cameraOf = ({ flows }, id) => partsOf(flows, id).outputs[0].params.find(({ name }) => name === 'Camera');

  for (const [camera, twice] of [
    [3, true],
    [6, true],
    [7, false],
  ])
    it(`is ${twice ? 'twice' : 'once'} for one moved with an edit from 3 to 6, beside a new mapping for ${camera}`, async () => {
      const editor = await start();
      cameraOf(editor, 3).value = '6';
      await editor.move([3]);
      await markNewest(editor);
      const { revision } = await editor.ask('view');
      await editor.upload(siteWith(rule(1, 1, [pan(1, 1)]), rule(2, 2, [pan(1, camera)])));
      const edit = { op: 'clone', id: 2, from: 2, to: '3' };
      const { cautions } = await editor.commit({ tool: 'edit', revision: revision + 1, edit });
      assert.match(cautions.join(), /has the input .*of "camera 3", which is moved/);
      await markNewest(editor);
      assert.deepEqual(await faultsOf(editor), twice ? { twice: ['camera 3'] } : {});
      assert.equal(/1 runs twice[^<]*camera 3/.test(await reportOf(editor)), twice);
    });

  it('is twice for a moved one and a new mapping, although the recorder has another alias by now', async () => {
    const editor = await start();
    await editor.move([3]);
    const renamed = edited(cameras(1, 2), { op: 'update-server', id: 'core', server: { alias: 'new' } });
    await editor.upload(renamed, { isOnServer: true });
    await editor.update();
    assert.deepEqual(await faultsOf(editor), {});
    await editor.upload(edited(renamed, { op: 'clone', id: 2, from: 2, to: 3 }), { isOnServer: true });
    assert.deepEqual(await faultsOf(editor), { twice: ['camera 3'] });
  });

  it('is the server after one update, where a moved one comes back changed', async () => {
    const editor = await start();
    await editor.move([3]);
    await editor.upload(
      siteWith(rule(1, 1, [pan(1, 1)]), rule(2, 2, [pan(1, 2)]), rule(3, 3, [pan(1, 8), pan(2, 9)])),
      {
        isOnServer: true,
      },
    );
    await editor.update();
    const { behind, unexported } = await editor.status();
    assert.deepEqual([behind, unexported, await faultsOf(editor), cameraOf(editor, 3).value], [[], [], {}, '8']);
    assert.deepEqual(
      partsOf(editor.flows, 3).outputs.map(({ mirror }) => mirror),
      [true, true],
    );
  });

  for (const [tool, move] of Object.entries({
    sidebar: (editor) => editor.move([3]),
    command: (editor) => {
      editor.flows = flowsOf(THREE, { gevisoftId: editor.server, ids: [3], moved: true });
    },
  }))
    it(`is reported by its caption once the nodes that the ${tool} moved have left their group`, async () => {
      const editor = await start();
      await move(editor);
      const { group, input } = partsOf(editor.flows, 3);
      const count = async () => (await reportOf(editor)).split('camera 3').length;
      const before = await count();
      editor.flows = editor.flows.filter((node) => node !== group);
      Object.assign(input, { g: undefined, name: '' });
      assert.equal(await count(), before);
    });

  it('is said to need an inventory on a simulated recorder', async () => {
    const editor = await start();
    const core = ofType(editor.flows, 'gevi-server').find(({ name }) => name === 'core');
    const steps = async (settings) => {
      Object.assign(core, settings);
      const change = { tool: 'move', flows: editor.flows, identities: await editor.identities([3]) };
      return (await editor.preview(change)).steps.join();
    };
    assert.doesNotMatch(await steps({ transport: 'telnet' }), /inventory/);
    assert.match(await steps({ transport: 'simulator' }), /"core" is a simulator.*inventory/);
    assert.doesNotMatch(await steps({ inventoryFile: 'site.csv' }), /inventory/);
  });

  async function withDrawn() {
    const editor = await start();
    const [group, input, output] = withNewIds(nodesOf(partsOf(editor.flows, 1)));
    input.filters[0].value = '9';
    editor.flows.push(group, input, { ...output, mirror: false });
    await editor.export();
    return editor;
  }

  it('is twice for a drawn one that sends, from the mark until it mirrors', async () => {
    const editor = await withDrawn();
    assert.deepEqual(await faultsOf(editor), {});
    await markNewest(editor);
    assert.deepEqual(await faultsOf(editor), { twice: ['camera 9'] });
    partsOf(editor.flows, 4).outputs[0].mirror = true;
    assert.deepEqual(await faultsOf(editor), {});
  });

  it('is said to become nowhere by each tool that would remove its nodes', async () => {
    const editor = await withDrawn();
    await editor.commit({ tool: 'restore', revision: 1 });
    const { flows } = editor;
    for (const lines of [
      (await editor.status()).stops,
      (await editor.preview({ tool: 'export', flows, tabs: [] })).cautions,
      (await editor.preview({ tool: 'move', flows, identities: await editor.identities([1]) })).cautions,
      (await editor.import()).stops,
    ])
      assert.match(lines.join(), /"camera 9" runs only in these flows.*nowhere/);
  });

  for (const [fault, cause] of Object.entries({
    'a disabled action-in': ({ input }) => void (input.d = true),
    'a disabled output': ({ outputs }) => void (outputs[0].d = true),
    'an output that mirrors': ({ outputs }) => void (outputs[0].mirror = true),
    'a disabled tab': ({ input }, flows) => void (flows.find(({ id }) => id === input.z).disabled = true),
    'deleted nodes': (parts, flows) => without(flows, parts),
  }))
    it(`is nowhere for a moved one with ${fault}, also in the report`, async () => {
      const editor = await start();
      await editor.move([3]);
      await markNewest(editor);
      assert.match(await reportOf(editor), /1 more runs in Node-RED/);
      editor.flows = cause(partsOf(editor.flows, 3), editor.flows) ?? editor.flows;
      assert.deepEqual(await faultsOf(editor), { nowhere: ['camera 3'] });
      const report = await reportOf(editor);
      assert.match(report, /1 runs nowhere[^<]*camera 3/);
      assert.doesNotMatch(report, /more runs in Node-RED/);
    });

  it('is twice for one that the command moved, while the server has it', async () => {
    const editor = sidebar();
    await editor.upload(THREE);
    editor.flows = flowsOf(THREE, { gevisoftId: editor.server, ids: [2], moved: true });
    assert.deepEqual(await faultsOf(editor), { twice: ['camera 2'] });
  });
});

describe('a revision', () => {
  const withText = (text) => siteWith(rule(1, 1, [remote(1, 'GCore', 5, text, 'core')]));
  const rowOf = ({ flows }, at) => partsOf(flows, 1).outputs[0].params[at];

  for (const text of ['Show(Viewer: 1, Channel: 1)', '@ Show ( Viewer:1 ,Channel : 1 )', 'Show(1,1)'])
    it(`is as it was after an edit of ${text} is taken back`, async () => {
      const editor = await start(withText(text));
      for (const value of ['22', '1']) {
        rowOf(editor, 1).value = value;
        await editor.export();
        assert.deepEqual(await editor.file(), withText(text.replace(/1(?= ?\))/, value)));
      }
    });

  const carried = async (waiting, outside) => {
    const editor = await start();
    await editor.upload(waiting);
    const change = { tool: 'upload', name: 'site.set', carryOver: true };
    const { conflicts } = await editor.preview(change, outside);
    const choices = Object.fromEntries(conflicts.map(({ identity }) => [identity, 'theirs']));
    await editor.commit({ ...change, choices }, outside);
    return mappingsOf(await editor.file()).map(({ input }) => input.params.VideoInput);
  };

  it('keeps the place of a mapping that is carried over', async () => {
    assert.deepEqual(await carried(edited(THREE, rename(2, 'waiting')), cameras(1, 3)), [1, 2, 3]);
    assert.deepEqual(await carried(cameras(1, 7, 2, 3, 8), cameras(1, 2, 3, 9)), [1, 7, 2, 3, 9, 8]);
  });

  it('keeps an order that waits', async () => {
    assert.deepEqual(await carried(cameras(3, 1, 2), cameras(1, 2, 3, 9)), [3, 1, 2, 9]);
  });

  it('shows my whole side of a conflict whose recorder it has renamed', async () => {
    const editor = await start();
    await editor.upload(edited(THREE, { op: 'update-server', id: 'core', server: { alias: 'new' } }));
    rowOf(editor, 1).value = '6';
    const [{ mine }] = (await editor.status()).conflicts;
    assert.match(mine.input, /VideoInput: 1.*"core"/);
    assert.match(mine.outputs[0].text, /PanLeft.*Camera: 6.*core/);
  });

  it('shows a change that is only in the spelling', async () => {
    const editor = await start(withText('Show(Viewer: 1)'));
    const { entries } = await editor.upload(withText('@ Show (Viewer: 1)'));
    assert.match(entries.join(), /Show\(Viewer: 1\).* -> .*@ Show \(Viewer: 1\)/);
  });

  it('is not added for carrying over, where each conflict is settled for the file', async () => {
    const gapped = (caption) => siteWith(rule(1, 1, [pan(1, 1)], { caption }), rule(5, 2, [pan(1, 2)]));
    const editor = await start(gapped('first'));
    await editor.upload(gapped('waiting'));
    const change = { tool: 'upload', name: 'site.set', carryOver: true, isOnServer: true };
    const [{ identity }] = (await editor.preview(change, gapped('outside'))).conflicts;
    await editor.commit({ ...change, choices: { [identity]: 'mine' } }, gapped('outside'));
    const { revisions, onServer } = await editor.ask('state');
    assert.deepEqual([revisions.length, onServer, await editor.file()], [3, 3, gapped('outside')]);
  });

  it('tells of a harmless text that looks like a secret, and moves it once it is entered again', async () => {
    const editor = await start(withText('@ Show (Text: "Wrong PIN: door 3")'));
    assert.match(editor.imported.warnings.join(), /"camera 1" has a disabled node.*If it is no secret, enter it again/);
    assert.equal((await editor.move([1])).review.problems.length, 1);
    rowOf(editor, 0).value = 'Wrong PIN: door 3';
    delete partsOf(editor.flows, 1).outputs[0].d;
    assert.equal((await editor.export()).isUnchanged, true);
    assert.deepEqual([(await editor.move([1])).review.problems, rowOf(editor, 0).value], [[], 'Wrong PIN: door 3']);
    assert.deepEqual((await editor.status()).twice, ['camera 1']);
  });
});
