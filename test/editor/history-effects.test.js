const assert = require('node:assert/strict');
const { Histories, Sidebar } = require('../support/history');
const { afterTest } = require('../support/lifecycle');
const { flowsOf, nodesOf, ofType, pan, partsOf, siteWith, withNewIds, without } = require('../support/mapping-flows');
const { local, rule } = require('../support/set-bytes');

const OTHERS = [rule(1, 1, [pan(1, 1)]), rule(2, 2, [pan(1, 2)])];
const OUTPUTS = [pan(1, 3), local(2, 30, 5), pan(3, 3, 'off')];
const [WHOLE, LESS] = [siteWith(...OTHERS, rule(3, 3, OUTPUTS)), siteWith(...OTHERS)];

const fromServer = (editor, bytes) => editor.upload(bytes, { isOnServer: true });
const reportOf = async (editor) =>
  Buffer.from((await editor.ask('report', { flows: editor.flows })).file, 'base64').toString();

async function faultsOf(editor) {
  const { twice, nowhere } = await editor.status();
  return { ...(twice.length > 0 && { twice }), ...(nowhere.length > 0 && { nowhere }) };
}

async function start() {
  const editor = new Sidebar(new Histories());
  afterTest(() => editor.histories.remove());
  await editor.upload(WHOLE);
  await editor.import([1]);
  return editor;
}

/** The command's flows have a server node of their own. */
async function moveByCommand(editor, options) {
  editor.flows.push(...flowsOf(WHOLE, { ids: [3], moved: true, ...options }));
  await fromServer(editor, LESS);
}

const MOVES = {
  'the sidebar': async (editor) => editor.ask('mark', { revision: (await editor.move([3])).revision }),
  'the command': moveByCommand,
};

for (const [tool, move] of Object.entries(MOVES))
  describe(`a mapping that ${tool} has moved`, () => {
    async function moved() {
      const editor = await start();
      await move(editor);
      assert.deepEqual(await faultsOf(editor), {});
      return editor;
    }

    for (const [how, back] of Object.entries({
      'under another name and number': rule(9, 3, OUTPUTS, { caption: 'anew' }),
      'with another name and one output changed': rule(9, 3, [local(1, 30, 5), pan(2, 77)], { caption: 'anew' }),
    }))
      it(`runs twice when it comes back ${how}, and again after a restore`, async () => {
        const editor = await moved();
        const { revision } = await fromServer(editor, siteWith(...OTHERS, back));
        assert.equal((await faultsOf(editor)).twice.length, 1);
        await fromServer(editor, LESS);
        assert.deepEqual(await faultsOf(editor), {});
        await editor.ask('mark', { revision: (await editor.commit({ tool: 'restore', revision })).revision });
        assert.match(await reportOf(editor), /1 runs twice/);
      });

    for (const [what, other] of Object.entries({
      'only its input': rule(9, 3, [pan(1, 77)], { caption: 'anew' }),
      'only its name and outputs': rule(9, 8, OUTPUTS, { caption: 'camera 3' }),
    }))
      it(`does not run twice beside one that has ${what}`, async () => {
        const editor = await moved();
        await fromServer(editor, siteWith(...OTHERS, other));
        assert.deepEqual(await faultsOf(editor), {});
      });

    it('runs twice with a copy of its nodes', async () => {
      const editor = await moved();
      editor.flows.push(...withNewIds(nodesOf(partsOf(editor.flows, 3))));
      assert.deepEqual(await faultsOf(editor), { twice: ['camera 3'] });
    });

    const behind = ({ input }, flows, ...nodes) => {
      const [first, ...rest] = input.wires[0];
      const ids = [...nodes.map((_, at) => `between${at}`), first];
      flows.push(...nodes.map((node, at) => ({ id: ids[at], z: input.z, wires: [[ids[at + 1]]], ...node })));
      input.wires = [[ids[0], ...rest]];
    };

    for (const [fault, cause] of Object.entries({
      'one output disabled': ({ outputs }) => void (outputs[1].d = true),
      'one output mirroring': ({ outputs }) => void (outputs[1].mirror = true),
      'one output unwired': ({ input }) => void input.wires[0].splice(1, 1),
      'a delay that leads nowhere': (parts, flows) => behind(parts, flows, { type: 'delay', wires: [[]] }),
      'a disabled node on the way': (parts, flows) => behind(parts, flows, { type: 'delay' }, { type: 'rbe', d: true }),
      'its nodes deleted': (parts, flows) => without(flows, parts),
    }))
      it(`runs nowhere with ${fault}, until the server does the same`, async () => {
        const editor = await moved();
        editor.flows = cause(partsOf(editor.flows, 3), editor.flows) ?? editor.flows;
        assert.deepEqual(await faultsOf(editor), { nowhere: ['camera 3'] });
        await fromServer(editor, siteWith(...OTHERS, rule(9, 3, OUTPUTS, { caption: 'anew' })));
        assert.equal((await faultsOf(editor)).nowhere, undefined);
      });

    for (const [change, make] of Object.entries({
      'an edited output': ({ outputs }) => void (outputs[0].params[1].value = '44'),
      'a delay on the way': (parts, flows) => behind(parts, flows, { type: 'delay' }),
      'an MQTT node in place of an output': (parts, flows) => behind(parts, flows, { type: 'mqtt out', wires: [] }),
    }))
      it(`runs in Node-RED with ${change}`, async () => {
        const editor = await moved();
        make(partsOf(editor.flows, 3), editor.flows);
        assert.deepEqual(await faultsOf(editor), {});
      });

    it('is listed once, in the panel and in the report, also after an export', async () => {
      const editor = await moved();
      await editor.export();
      const listed = [...(await editor.ask('view')).moved, ...(await editor.status()).moved];
      assert.deepEqual(
        listed.map(({ caption }) => caption),
        ['camera 3'],
      );
      assert.match(await reportOf(editor), /1 more runs in Node-RED[^]*>N1<.*>camera 3<[^]*VideoInput: 30/);
      editor.flows = without(editor.flows, partsOf(editor.flows, 3));
      assert.deepEqual(await faultsOf(editor), { nowhere: ['camera 3'] });
    });
  });

describe("the command's moved flows", () => {
  it('are not those of a GeViSoft at another address', async () => {
    const editor = await start();
    await moveByCommand(editor, { host: '192.0.2.10' });
    await fromServer(editor, WHOLE);
    assert.deepEqual([await faultsOf(editor), (await editor.status()).moved], [{}, []]);
    for (const server of ofType(editor.flows, 'gevi-server')) server.host = '192.0.2.10';
    assert.deepEqual(await faultsOf(editor), { twice: ['camera 3'] });
  });
});

describe('the preview of a file', () => {
  it('names a new mapping that does what a moved one does', async () => {
    const editor = await start();
    await MOVES['the sidebar'](editor);
    const { cautions } = await editor.upload(siteWith(...OTHERS, rule(9, 3, [local(1, 30, 5)], { caption: 'anew' })));
    assert.match(cautions.join(), /"anew" has the input and an output of "camera 3"/);
  });
});
