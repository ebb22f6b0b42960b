const assert = require('node:assert/strict');
const { join } = require('node:path');
const { buildSync } = require('esbuild');
const { describeInBrowser } = require('../../support/browser');
const { simulated } = require('../../support/flows');
const { ROOT } = require('../../support/paths');
const { sharedEditor } = require('../../support/shared-editor');

const at = (id, z, more) => ({ id, z, name: id, x: 200, y: 100, server: 'server', ...more });
const input = (id, z, targets, more) =>
  at(id, z, { type: 'gevi-action-in', action: 'CrossSwitch', filters: [], wires: [targets], ...more });
const output = (id, z, more) =>
  at(id, z, { type: 'gevi-action-out', action: 'ClearVideoOutput', params: [], outputs: 1, wires: [[]], ...more });
const group = (id, z, nodes, more) => ({ id, z, type: 'group', name: id, style: {}, x: 20, y: 20, nodes, ...more });
const tab = (id, more) => ({ id, type: 'tab', label: id, env: [], ...more });

const FLOWS = [
  ...[tab('a'), tab('b'), tab('c', { locked: true }), simulated(), simulated({ id: 'other', name: 'other' })],
  ...[group('outer', 'a', ['g1', 'g2']), group('g1', 'a', ['in1', 'out1', 'out2'], { g: 'outer' })],
  input('in1', 'a', ['out1', 'out2'], { g: 'g1' }),
  output('out1', 'a', { g: 'g1', mirror: true, outputs: 2, wires: [['note'], ['note']], d: true }),
  output('out2', 'a', { g: 'g1' }),
  group('g2', 'a', ['in2', 'note'], { g: 'outer' }),
  input('in2', 'a', ['bend'], { g: 'g2' }),
  { id: 'bend', z: 'a', type: 'junction', x: 300, y: 300, wires: [['out2']] },
  { id: 'note', z: 'a', g: 'g2', type: 'debug', x: 500, y: 300, wires: [] },
  ...[group('g3', 'b', ['in3']), input('in3', 'b', [], { g: 'g3' }), input('in4', 'c', [])],
];

const PATCH = {
  set: [
    { id: 'in1', values: { action: 'InputContact', mapping: { key: 'k' }, wires: [['out1', 'out3']] } },
    { id: 'out1', values: { mirror: false, outputs: 1, wires: [['note']], d: null, server: 'third' } },
    { id: 'g1', values: { name: 'renamed' } },
    { id: 'a', values: { label: 'A', env: [{ name: 'X', value: '1', type: 'str' }] } },
    { id: 'in4', values: { mapping: { key: 'locked' } } },
  ],
  add: [
    ...[tab('d'), simulated({ id: 'third', name: 'third' }), output('out3', 'a', { g: 'g1', wires: [['note']] })],
    ...[group('g5', 'd', ['in5', 'out5']), input('in5', 'd', ['out5'], { g: 'g5' }), output('out5', 'd', { g: 'g5' })],
  ],
  remove: ['out2', 'g2', 'in2', 'bend', 'b', 'g3', 'in3'],
};

/** In the page: what a deploy would save, by id and without the geometry, and who uses each server. */
function snapshot() {
  const entries = RED.nodes.createCompleteNodeSet({ credentials: false }).map((node) => {
    const users = RED.nodes.node(node.id)?.users?.map(({ id }) => id);
    const sorted = { nodes: node.nodes?.sort(), wires: node.wires?.map((ids) => ids.sort()), users: users?.sort() };
    return [node.id, { ...node, ...sorted, x: 0, y: 0, w: 0, h: 0 }];
  });
  return JSON.parse(JSON.stringify({ ...Object.fromEntries(entries), tabs: RED.nodes.getWorkspaceOrder() }));
}

async function open() {
  const editor = await sharedEditor({ flows: FLOWS });
  const entryPoints = [join(ROOT, 'editor/browser/mappings/apply-patch.ts')];
  const [{ text }] = buildSync({ entryPoints, bundle: true, write: false, globalName: 'patches' }).outputFiles;
  await editor.page.addScriptTag({ content: text });
  const call = (name, patch) => editor.page.evaluate(([name, patch]) => window.patches[name](patch), [name, patch]);
  return { ...editor, call, state: () => editor.page.evaluate(snapshot) };
}

describeInBrowser('a patch of the flows', () => {
  it('sets, adds and removes in one step, which can be undone and redone', async () => {
    const { page, call, state, errors } = await open();
    const isDirty = () => page.evaluate(() => RED.nodes.dirty());
    const before = await state();
    await call('applyPatch', PATCH);
    const after = await state();
    assert.deepEqual(
      PATCH.remove.filter((id) => id in after),
      [],
    );
    assert.deepEqual([after.tabs, after.a.label, after.a.env[0].name], [['a', 'c', 'd'], 'A', 'X']);
    assert.deepEqual([after.in1.action, after.in1.wires], ['InputContact', [['out1', 'out3']]]);
    assert.deepEqual([after.out1.wires, after.out1.d, after.third.users], [[['note']], undefined, ['out1']]);
    assert.deepEqual([after.out3.z, after.out3.wires, after.in5.wires], ['a', [['note']], [['out5']]]);
    assert.deepEqual(
      [after.outer.nodes, after.g1.nodes, after.g1.name, after.g5.nodes, after.note.g],
      [['g1'], ['in1', 'out1', 'out3'], 'renamed', ['in5', 'out5'], undefined],
    );
    assert.deepEqual([after.in4.mapping, after.c.locked, await isDirty()], [{ key: 'locked' }, true, true]);
    for (let round = 0; round < 2; round++) {
      await page.evaluate(() => RED.actions.invoke('core:undo'));
      assert.deepEqual(await state(), before);
      if (round === 0) assert.equal(await isDirty(), false);
      await page.evaluate(() => RED.actions.invoke('core:redo'));
      assert.deepEqual([await state(), await isDirty()], [after, true]);
    }
    assert.deepEqual(errors, []);
  });

  it('is refused for a locked tab, unless it only stamps', async () => {
    const { call } = await open();
    const none = { set: [], add: [], remove: [] };
    await call('refuseLocked', PATCH);
    for (const change of [
      { set: [{ id: 'in4', values: { action: 'X' } }] },
      { add: [output('new', 'c')] },
      { remove: ['in4'] },
      { remove: ['c'] },
    ])
      await assert.rejects(call('refuseLocked', { ...none, ...change }), /The tab “c” is locked/);
  });
});
