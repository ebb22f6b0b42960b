const assert = require('node:assert/strict');
const { readdirSync, readFileSync, rmSync, writeFileSync, cpSync } = require('node:fs');
const { join } = require('node:path');
const { Histories, Sidebar } = require('../support/history');
const { flowsOf, nodesOf, ofType, pan, partsOf, siteWith, withNewIds, without } = require('../support/mapping-flows');
const { edited, local, mappingsOf, remote, rule } = require('../support/set-bytes');

const cameras = (...numbers) => siteWith(...numbers.map((camera, at) => rule(at + 1, camera, [pan(1, camera)])));
const THREE = cameras(1, 2, 3);
const OWN_TAB = { id: 'own', type: 'tab', label: 'Mine', env: [{ name: 'A', value: 'b', type: 'str' }] };
const NOTHING = { set: [], add: [], remove: [] };

const shown = (bytes) =>
  mappingsOf(bytes).map(({ caption, outputs }) => `${caption}: ${outputs.map(({ params }) => params.Camera).join()}`);
const told = ({ review }) => review.changes.map(({ kind, before, after }) => `${kind} ${(after ?? before).caption}`);
const warningsOf = ({ review }) => review.warnings.map(({ text }) => text).join('\n');
const panTo = (id, camera) => ({
  op: 'set',
  path: `MappingRules/${id}/Rules/1/GCoreAction`,
  value: `@ PanLeft (Comment: "", Camera: ${camera})`,
});

describe("a setup's history", () => {
  let histories, editor;
  const newest = async () => shown(await editor.file());
  const cameraRow = (id, flows = editor.flows) =>
    partsOf(flows, id).outputs[0].params.find(({ name }) => name === 'Camera');
  const setCamera = (id, camera, flows) => (cameraRow(id, flows).value = String(camera));
  const remove = (id) => (editor.flows = without(editor.flows, partsOf(editor.flows, id)));
  const secondEditor = () => new Sidebar(histories, editor.server, structuredClone(editor.flows));

  function draw(name, camera) {
    const core = editor.flows.find((node) => node.name === 'core').id;
    const filters = [{ param: 'VideoInput', op: 'eq', value: String(camera) }];
    const params = [{ name: 'Camera', value: String(camera), type: 'num' }];
    editor.flows.push(
      structuredClone(OWN_TAB),
      {
        id: 'in',
        z: 'own',
        type: 'gevi-action-in',
        name,
        server: editor.server,
        action: 'CrossSwitch',
        filters,
        wires: [['out']],
      },
      {
        id: 'out',
        z: 'own',
        type: 'gevi-action-out',
        server: core,
        action: 'PanLeft',
        params,
        ignorePayload: true,
        wires: [[]],
      },
    );
  }
  const node = (id) => editor.flows.find((each) => each.id === id);

  async function start(bytes, settings) {
    histories?.remove();
    histories = new Histories(settings);
    editor = new Sidebar(histories);
    await editor.upload(bytes);
    await editor.import();
  }

  async function assertClean() {
    const { behind, unexported, conflicts, switched, stops, patch, quiet } = await editor.status();
    assert.deepEqual(
      { behind, unexported, conflicts, switched, stops, patch, quiet },
      {
        switched: [],
        stops: [],
        behind: [],
        unexported: [],
        conflicts: [],
        patch: NOTHING,
        quiet: NOTHING,
      },
    );
  }

  beforeEach(() => start(THREE));
  afterEach(() => histories.remove());

  describe('on the second day', () => {
    it('keeps an exported edit and deletion through a reload without a deploy', async () => {
      const deployed = structuredClone(editor.flows);
      setCamera(1, 11);
      remove(2);
      assert.deepEqual(told(await editor.export()), ['removed camera 2', 'changed camera 1']);
      await assertClean();
      await editor.load(deployed);
      setCamera(3, 13);
      const second = await editor.export();
      assert.deepEqual([told(second), await newest()], [['changed camera 3'], ['camera 1: 11', 'camera 3: 13']]);
      assert.match(warningsOf(second), /"camera 1" differs.*\n"camera 2" is not in the newest/);
      assert.equal(cameraRow(1).value, '11');
      await assertClean();
    });

    it('keeps a drawn mapping through a reload, and adds it once', async () => {
      const empty = structuredClone(editor.flows);
      draw('gate', 9);
      const drawn = structuredClone(editor.flows);
      assert.match(warningsOf(await editor.export({ tabs: ['own'] })), /"gate" sends its outputs/);
      assert.deepEqual(node('own').env[0], OWN_TAB.env[0]);
      for (const flows of [empty, drawn]) {
        editor.flows = structuredClone(flows);
        const again = await editor.export({ tabs: flows === drawn ? ['own'] : [] });
        assert.deepEqual([again.isUnchanged, (await newest()).slice(3)], [true, ['gate: 9']]);
        await assertClean();
      }
    });

    it('keeps an edit whose tab is deleted', async () => {
      setCamera(1, 11);
      await editor.export();
      editor.flows = [...ofType(editor.flows, 'gevi-server'), OWN_TAB];
      assert.equal((await editor.export({ tabs: ['own'] })).isUnchanged, true);
      assert.equal((await newest())[0], 'camera 1: 11');
    });

    it('changes, and then removes, a mapping that was drawn yesterday', async () => {
      draw('gate', 9);
      await editor.export({ tabs: ['own'] });
      node('in').name = 'door';
      node('out').params[0].value = '10';
      assert.deepEqual([told(await editor.export()), (await newest()).slice(3)], [['changed door'], ['door: 10']]);
      editor.flows = editor.flows.filter(({ z }) => z !== 'own');
      assert.deepEqual(told(await editor.export()), ['removed door']);
    });

    it('takes an edit back, also where the stamps were never deployed', async () => {
      setCamera(3, 13);
      const deployed = structuredClone(editor.flows);
      await editor.export();
      await editor.load(deployed);
      setCamera(3, 3);
      await editor.export();
      assert.deepEqual(await editor.file(), THREE);
    });

    it('imports the mapping that was ticked, although the numbers have shifted', async () => {
      editor.flows = [];
      const identities = await editor.identities([2]);
      await editor.upload(edited(THREE, { op: 'delete-mapping', id: 1 }));
      const { patch } = await editor.ask('import', { identities, run: false, flows: [] });
      assert.deepEqual(
        ofType(patch.add, 'group').map(({ name }) => name),
        ['camera 2'],
      );
      const clone = { tool: 'edit', edit: { op: 'clone', id: 2, from: 2, to: '7' }, revision: 1 };
      await assert.rejects(editor.preview(clone), { code: 'STALE_REVISION' });
    });

    it('sees no edits once the codes are named, and redraws those mappings', async () => {
      await start(siteWith(rule(1, 1, [pan(1, 1)], { code: 555 })));
      const catalogFile = join(histories.userDir, 'catalog.json');
      writeFileSync(
        catalogFile,
        JSON.stringify([{ name: 'Bell', product: 'gevisoft', code: 555, params: [{ name: 'VideoInput' }] }]),
      );
      const draft = { id: editor.server, config: { catalogFile } };
      const ask = editor.ask.bind(editor);
      editor.ask = (route, request, file) => ask(route, { ...request, draft }, file);
      const { behind, unexported } = await editor.status();
      assert.deepEqual([behind.length, unexported, partsOf(editor.flows, 1).input.d], [1, [], true]);
      assert.equal((await editor.import()).present.length, 1);
      const { action, d } = partsOf(editor.flows, 1).input;
      assert.deepEqual([action, d, ofType(editor.flows, 'group').length], ['Bell', undefined, 1]);
      await assertClean();
    });

    it('gives an edited copy its own number in the caption', async () => {
      const copy = withNewIds(nodesOf(partsOf(editor.flows, 1)));
      copy[1].filters[0].value = '7';
      editor.flows.push(...copy);
      const deployed = structuredClone(editor.flows);
      assert.deepEqual([told(await editor.export()), node(copy[0].id).name], [['added camera 7'], 'camera 7']);
      await assertClean();
      await editor.load(deployed);
      await assertClean();
    });
  });

  describe('with flows that are behind', () => {
    it('brings them up to date, and keeps their layout, their other nodes and their edits', async () => {
      const { input, outputs } = partsOf(editor.flows, 1);
      Object.assign(outputs[0], { x: 901, y: 77 });
      input.wires[0].push('debug');
      editor.flows.push({ id: 'debug', type: 'debug', z: input.z });
      setCamera(3, 13);
      await editor.upload(
        siteWith(rule(1, 1, [pan(1, 11), pan(2, 12)]), rule(2, 3, [pan(1, 3)]), rule(3, 4, [pan(1, 4)])),
      );
      assert.equal((await editor.status()).behind.length, 3);
      await editor.update();
      const { behind, unexported } = await editor.status();
      assert.deepEqual([behind, unexported], [[], ['changed "camera 3"']]);
      const [first, second, debug] = node(input.id).wires[0].map(node);
      assert.deepEqual(
        [first.id, first.x, first.y, second.mirror, second.g, debug.id],
        [outputs[0].id, 901, 77, true, input.g, 'debug'],
      );
      await editor.export();
      assert.deepEqual(await newest(), ['camera 1: 11,12', 'camera 3: 13', 'camera 4: 4']);
    });

    const edits = {
      edits: (flows) => void setCamera(1, flows === editor.flows ? 11 : 21, flows),
      deletes: (flows) => without(flows, partsOf(flows, 1)),
    };
    for (const [mine, theirs, results] of [
      ['edits', 'edits', { mine: 'camera 1: 11', theirs: 'camera 1: 21' }],
      ['edits', 'deletes', { mine: 'camera 1: 11', theirs: undefined }],
      ['deletes', 'edits', { mine: undefined, theirs: 'camera 1: 21' }],
    ])
      for (const choice of ['mine', 'theirs'])
        for (const when of ['export', 'update'])
          it(`lets one who ${mine} what another ${theirs} choose ${choice} at the ${when}`, async () => {
            const other = secondEditor();
            other.flows = edits[theirs](other.flows) ?? other.flows;
            await other.export();
            editor.flows = edits[mine](editor.flows) ?? editor.flows;
            await assert.rejects(editor.export(), /1 conflict is not settled/);
            const [conflict] = (await editor.status()).conflicts;
            assert.deepEqual(
              [conflict.mine !== undefined, conflict.theirs !== undefined],
              [mine === 'edits', theirs === 'edits'],
            );
            const choices = { [conflict.identity]: choice };
            if (when === 'update') await editor.update(choices);
            await editor.export(when === 'export' ? { choices } : {});
            assert.deepEqual(
              (await newest()).filter((line) => line.startsWith('camera 1')),
              [results[choice] ?? []].flat(),
            );
            assert.equal(ofType(editor.flows, 'group').length, (await newest()).length);
            await assertClean();
          });

    it('loses nothing where two export at once', async () => {
      const other = secondEditor();
      setCamera(1, 11);
      setCamera(2, 12, other.flows);
      const outcomes = await Promise.allSettled([editor.export(), other.export()]);
      assert.deepEqual(
        outcomes.map(({ reason }) => reason?.code),
        [undefined, 'STALE_REVISION'],
      );
      await other.export();
      assert.deepEqual(await newest(), ['camera 1: 11', 'camera 2: 12', 'camera 3: 3']);
    });

    it('asks, where the history is a restored backup and the flows are the newer', async () => {
      const [folder, backup] = ['gevi-history', 'backup'].map((name) => join(histories.userDir, name));
      cpSync(folder, backup, { recursive: true });
      setCamera(1, 11);
      await editor.export();
      rmSync(folder, { recursive: true });
      cpSync(backup, folder, { recursive: true });
      const { behind, conflicts } = await editor.status();
      assert.deepEqual([behind, conflicts.map(({ caption }) => caption)], [[], ['camera 1']]);
    });
  });

  describe('with flows from before it', () => {
    for (const release of ['0.1', '0.2'])
      it(`joins those of release ${release} at their first export`, async () => {
        const fixture = (name) => readFileSync(join(__dirname, '../fixtures/released', release, name));
        const flows = JSON.parse(fixture('mapping-flows.json'));
        editor = new Sidebar(histories, ofType(flows, 'gevi-action-in')[0].server, flows);
        await editor.upload(fixture('site.set'));
        const first = await editor.export();
        assert.deepEqual([first.review.problems, first.conflicts], [[], []]);
        assert.ok(ofType(editor.flows, 'gevi-action-in').every(({ mapping }) => mapping.identity));
        await assertClean();
        await editor.load(flows);
        assert.equal((await editor.export()).isUnchanged, true);
      });

    it('finds a mapping that has changed since, and finds it again after the history is deleted', async () => {
      const flows = flowsOf(THREE);
      editor = new Sidebar(histories, ofType(flows, 'gevi-action-in')[0].server, flows);
      await editor.upload(THREE);
      const { revision } = await editor.upload(edited(THREE, panTo(1, 11)));
      await editor.export();
      assert.equal(cameraRow(1).value, '11');
      const file = await editor.file(revision);
      await editor.ask('forget');
      await editor.upload(file);
      remove(2);
      assert.deepEqual(told(await editor.export()), ['removed camera 2']);
      await assertClean();
    });
  });

  describe('and a file from outside', () => {
    const RENAMED = edited(THREE, [panTo(2, 22), { op: 'update-server', id: 'off', server: { host: 'new.example' } }]);

    it('says what it lacks, and carries that over', async () => {
      setCamera(1, 11);
      remove(3);
      await editor.export();
      const plain = await editor.preview({ tool: 'upload', name: 'new.set' }, RENAMED);
      assert.deepEqual(plain.lacking, ['removed mapping 3 "camera 3"', 'changed mapping 1 "camera 1"']);
      assert.deepEqual(told(plain), ['changed camera 1', 'changed camera 2', 'added camera 3']);
      const carried = await editor.upload(RENAMED, { carryOver: true, isOnServer: true });
      assert.deepEqual([told(carried), await newest()], [['changed camera 2'], ['camera 1: 11', 'camera 2: 22']]);
      assert.match(carried.entries.join(), /Host: "off.example" -> "new.example"/);
      const { revisions, onServer } = await editor.ask('state');
      assert.deepEqual(
        [revisions.map(({ tool }) => tool), await editor.file(onServer)],
        [['carry', 'upload', 'export', 'upload'], RENAMED],
      );
      assert.deepEqual(told({ review: await editor.ask('compare', { from: onServer, to: 4 }) }), [
        'removed camera 3',
        'changed camera 1',
      ]);
    });

    it('lets the user choose where both have changed a mapping or another entry', async () => {
      await editor.upload(
        edited(THREE, [panTo(2, 12), { op: 'update-server', id: 'off', server: { host: 'other.example' } }]),
      );
      await assert.rejects(editor.upload(RENAMED, { carryOver: true }), /2 conflicts/);
      const { conflicts } = await editor.preview({ tool: 'upload', name: 'new.set', carryOver: true }, RENAMED);
      const choices = Object.fromEntries(
        conflicts.map(({ identity, caption }) => [identity, caption === 'camera 2' ? 'theirs' : 'mine']),
      );
      await editor.upload(RENAMED, { carryOver: true, choices });
      assert.deepEqual(await editor.file(), edited(RENAMED, panTo(2, 12)));
    });

    it('only marks a revision whose own file comes back', async () => {
      setCamera(1, 11);
      await editor.export();
      setCamera(1, 21);
      await editor.export();
      const { isUnchanged, conflicts } = await editor.upload(await editor.file(2), {
        carryOver: true,
        isOnServer: true,
      });
      assert.deepEqual([isUnchanged, conflicts, (await editor.ask('state')).onServer], [true, [], 2]);
    });

    it('shows a changed secret as a change, without the secret', async () => {
      const login = (password) =>
        siteWith(rule(1, 1, [remote(1, 'GCore', 5, `@ Login (Password: "${password}")`, 'core')]));
      await start(login('first-secret'));
      const preview = await editor.upload(login('second-secret'));
      assert.equal(preview.review.changes[0].after.outputs[0].differs, true);
      assert.doesNotMatch(JSON.stringify([preview, await editor.ask('state'), await editor.status()]), /-secret/);
    });
  });

  describe('and a move to Node-RED', () => {
    const sends = (id) => partsOf(editor.flows, id).outputs.map(({ mirror }) => !mirror);

    it('takes the mapping out of the file, lets its nodes send, and minds them no more', async () => {
      const { steps, cautions, review } = await editor.move([3]);
      assert.deepEqual([told({ review }), sends(3), sends(1)], [['removed camera 3'], [true], [false]]);
      assert.match(cautions.join(), /run twice/);
      assert.doesNotMatch(steps.join(), /run twice/);
      setCamera(3, 13);
      await editor.import();
      assert.deepEqual([(await editor.export()).isUnchanged, sends(3)], [true, [true]]);
      await assertClean();
      assert.deepEqual(
        (await editor.ask('view')).moved.map(({ caption }) => caption),
        ['camera 3'],
      );
      assert.match(Buffer.from((await editor.ask('report')).file, 'base64').toString(), /id="moved".*camera 3/s);
      const { file } = await editor.ask('report', { flows: editor.flows });
      assert.match(Buffer.from(file, 'base64').toString(), /id="moved".*Camera: 13/s);
      partsOf(editor.flows, 3).input.d = true;
      const disabled = await editor.ask('report', { flows: editor.flows });
      assert.doesNotMatch(Buffer.from(disabled.file, 'base64').toString(), /camera 3/);
    });

    for (const [state, flowsOfBefore] of Object.entries({ 'still mirror it': (flows) => flows, 'lack it': () => [] }))
      it(`tells flows that ${state}, and mends them`, async () => {
        editor.flows = flowsOfBefore(editor.flows);
        const before = structuredClone(editor.flows);
        await editor.move([3]);
        await editor.load(before);
        assert.match((await editor.status()).behind.join(), /"camera 3" was moved to Node-RED, but does not run/);
        await editor.update();
        assert.deepEqual(sends(3), [true]);
        await assertClean();
      });

    it('warns where a restore brings it back, and lets it mirror again', async () => {
      await editor.move([3]);
      assert.match(warningsOf(await editor.commit({ tool: 'restore', revision: 1 })), /runs twice/);
      await editor.update();
      assert.deepEqual([sends(3), await editor.file()], [[false], THREE]);
      await assertClean();
    });

    it('refuses what could not run', async () => {
      await start(siteWith(rule(1, 1, [local(1, 5, 1)], { code: 555 }), rule(2, 2, [pan(1, 2)])));
      partsOf(editor.flows, 2).outputs[0].d = true;
      const { review, isUnchanged } = await editor.move([1, 2]);
      assert.match(review.problems.map(({ text }) => text).join('\n'), /could not run.*555.*\n.*is disabled/);
      assert.equal(isUnchanged, true);
    });
  });

  describe('as it is kept', () => {
    const folder = () =>
      join(histories.userDir, 'gevi-history', readdirSync(join(histories.userDir, 'gevi-history'))[0]);

    it('lists time, user and changes, and never more of the user than the name', async () => {
      editor.user = { username: 'anna', token: 'example-token' };
      setCamera(1, 11);
      await editor.export();
      const [{ time, ...last }] = (await editor.ask('state')).revisions;
      const counts = { added: 0, changed: 1, removed: 0, other: 0 };
      assert.deepEqual(last, {
        number: 2,
        user: 'anna',
        tool: 'export',
        name: 'site.set',
        counts,
        summary: ['changed mapping 1 "camera 1"'],
      });
      assert.ok(time > 0);
    });

    it('keeps 200 revisions and the one on the server, in the settings of a hosted Node-RED', async () => {
      const stored = {};
      await start(cameras(1), {
        storageModule: {},
        get: (key) => stored[key],
        set: async (key, value) => void (stored[key] = value),
      });
      for (let camera = 2; camera <= 203; camera++) await editor.upload(edited(cameras(1), panTo(1, camera)));
      const numbers = (await editor.ask('state')).revisions.map(({ number }) => number);
      assert.deepEqual([numbers.length, numbers[0], numbers.slice(-2)], [200, 203, [5, 1]]);
      assert.deepEqual(
        [Object.keys(Object.values(stored.geviHistory)[0]).length, readdirSync(histories.userDir)],
        [201, []],
      );
      await assert.rejects(editor.file(4), /no revision 4/);
    });

    for (const [fault, damage] of Object.entries({
      'a missing index': () => rmSync(join(folder(), 'index.json')),
      'a cut index': () => writeFileSync(join(folder(), 'index.json'), '{"vers'),
      'a missing revision': () => rmSync(join(folder(), '2.gz')),
      "another revision's file": () => cpSync(join(folder(), '1.gz'), join(folder(), '2.gz')),
    }))
      it(`reports ${fault}, and starts anew only when told`, async () => {
        await editor.upload(cameras(1, 2));
        damage();
        await assert.rejects(editor.upload(THREE), /history is damaged/);
        await editor.ask('forget');
        assert.equal((await editor.upload(THREE)).revision, 1);
      });

    it('offers the history of a server node that is gone to one without', async () => {
      const heir = new Sidebar(histories, 'heir');
      assert.deepEqual(
        (await heir.ask('state')).orphans.map(({ server, name }) => [server, name]),
        [['gevisoft', 'site.set']],
      );
      await heir.ask('adopt', { from: 'gevisoft' });
      assert.deepEqual([await heir.file(), (await editor.ask('state')).revisions], [THREE, []]);
    });

    it('keeps nothing on a read-only Node-RED, and says so', async () => {
      await assert.rejects(start(THREE, { readOnly: true }), /read-only/);
    });
  });
});
