const assert = require('node:assert/strict');
const { cpSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { readEdits } = require('#src/setup/edits/schema');
const { gevi, startFlow } = require('../support/flows');
const { tempFolder, until } = require('../support/lifecycle');
const { command, newSite, openSite } = require('../support/links');
const { absentPeer } = require('../support/peer');
const { runGevi } = require('../support/processes');
const { proxied } = require('../support/proxy');
const { listedMapping, startSdkBridge } = require('../support/sdk-bridge');

async function start(protoSet, config) {
  const bridge = await startSdkBridge(protoSet);
  const site = await openSite({ ...bridge.config, ...config });
  return {
    bridge,
    site,
    send: (text) => site.link.send(command(text)),
    edit: (edits, options) => site.setup.edit(readEdits(edits), options),
  };
}

const remove = (id) => ({ op: 'delete-mapping', id });
const output = { product: 'gcore', server: 'core', name: 'PanLeft', params: { Camera: 9 } };
const create = (params) => ({
  op: 'create-mapping',
  mapping: { caption: 'new', input: { name: 'CrossSwitch', params }, outputs: [output] },
});

describe('the SDK bridge', () => {
  for (const protoSet of ['full', 'small']) {
    it(`switches and reads mappings through the ${protoSet} set of .proto files, each call with a deadline`, async () => {
      const { bridge, site, send } = await start(protoSet);
      await send('CrossSwitch(7,2,0)');
      assert.equal(bridge.simulator.monitors.get(2), 7);
      await assert.rejects(send('CrossSwitch(999,2,0)'), { code: 'REFUSED', message: /no camera 999/ });
      assert.deepEqual((await site.setup.read()).mappings()[1], {
        id: 2,
        caption: 'camera 2',
        input: { name: 'CrossSwitch', code: 100, params: { VideoInput: 2 } },
        outputs: [
          {
            product: 'gcore',
            server: 'core',
            caption: '',
            name: 'PanLeft',
            code: 9294,
            params: { Camera: 2, Odd: '007' },
          },
        ],
      });
      assert.ok(bridge.calls.every(({ hasDeadline }) => hasDeadline));
    });
  }

  it('serves the nodes unchanged, with its names from the first msg on, and copies by hand', async () => {
    const bridge = await startSdkBridge('full');
    const flow = await startFlow([
      { id: 'server', type: 'gevi-server', ...bridge.config },
      gevi('crossswitch', 'switch'),
      gevi('query', 'query'),
      gevi('ptz', 'ptz'),
    ]);
    await flow.input('switch', {
      payload: [
        { command: 'copy', from: 'wall', monitor: 3 },
        { camera: 'yard', monitor: 'Wall' },
      ],
    });
    assert.deepEqual(Object.fromEntries(bridge.simulator.monitors), { 2: 7, 3: 8 });
    assert.deepEqual(
      (await flow.input('query', { payload: 'cameras' })).payload.map(({ name, ptz, online }) => [name, ptz, online]),
      [
        ['Yard', true, true],
        ['Door', false, false],
      ],
    );
    await assert.rejects(flow.input('ptz', { payload: { camera: 7, command: 'home' } }), {
      code: 'NOT_SUPPORTED',
      message: /telnet and bridge transports can/,
    });
  });

  it('binds no method where two fit, until the user names method and field', async () => {
    await assert.rejects((await start('small')).send('ClearVideoOutput(2)'), {
      code: 'NOT_SUPPORTED',
      message: /several methods fit/,
    });
    const { bridge, send } = await start('small', {
      bindings: 'clearMonitor = CrossSwitchService.ClearMonitor\nclearMonitor.monitor=screen',
    });
    await send('ClearVideoOutput(2)');
    assert.deepEqual(bridge.writes()[0].request, { screen: 2 });
    assert.throws(() => newSite({ ...bridge.config, bindings: 'clearMoniter=X' }), /Did you mean "clearMonitor"/);
  });

  it('names a folder without .proto files, and goes on past a broken file', async () => {
    const bridge = await startSdkBridge('full');
    const protoDir = tempFolder();
    assert.throws(() => newSite({ ...bridge.config, protoDir }), /has 0 .proto files/);
    cpSync(bridge.config.protoDir, protoDir, { recursive: true });
    writeFileSync(join(protoDir, 'broken.proto'), 'service {');
    const { code, stdout } = await runGevi(
      'doctor',
      `127.0.0.1:${bridge.port}`,
      '--proto-dir',
      protoDir,
      '--listen',
      0,
      '--bindings',
      'deleteServer=Nope',
    );
    assert.equal(code, 1);
    assert.match(
      stdout,
      /broken\.proto cannot be read[^]*readMappings +Bound to \/acme\.bridge\.ConfigurationService\/ReadActionMappings[^]*deleteServer +Not bound: there is no method Nope[^]*lists 2 cameras/,
    );
  });

  it('skips events of any odd shape', async () => {
    const { bridge, site } = await start('full', { product: 'gcore' });
    const odd = [
      'not json',
      'null',
      '[]',
      '{"action":7}',
      '{"action":"A\\r\\nB()"}',
      `{"action":"A","params":${'{"a":'.repeat(50)}1${'}'.repeat(50)}}`,
    ];
    for (const text of [...odd, '{"action":"ViewerConnected","params":{"viewer":5,"Channel":101}}'])
      bridge.broadcast(text);
    await until(() => site.link.heard.length > 0);
    assert.deepEqual(
      [site.link.heard, site.link.counters.skipped, site.routes.get(5).camera],
      [['ViewerConnected(Viewer: 5, Channel: 101)'], odd.length, 101],
    );
  });

  it('keeps every digit of an int64, and hears a list as a group', async () => {
    const { bridge, site } = await start('full');
    bridge.broadcast('{"action":"Odd","params":{"Key":9007199254740993123,"Ratio":0.12345678901234568,"Ids":[1,2]}}');
    assert.equal(
      await until(() => site.link.heard[0]),
      'Odd(Key: 9007199254740993123, Ratio: 0.12345678901234568, Ids: { 1, 2 })',
    );
  });

  it('shares one listing among a burst of queries, and has it without its event stream', async () => {
    const bridge = await startSdkBridge('full');
    const server = {
      id: 'server',
      type: 'gevi-server',
      ...bridge.config,
      eventsUrl: `ws://127.0.0.1:${(await absentPeer()).port}/ws/events`,
    };
    const flow = await startFlow([server, gevi('query', 'query', { select: 'cameras' })]);
    const answers = await Promise.all(Array.from({ length: 200 }, () => flow.input('query', {})));
    assert.equal(answers[0].payload[0].name, 'Yard');
    assert.ok(bridge.calls.length < 10);
  });

  it('shows a lost event stream, and still switches', async () => {
    const { config, events } = await proxied(await startSdkBridge('full'));
    const { link } = await openSite(config);
    await events.cut();
    await until(() => link.state === 'disconnected');
    assert.deepEqual(await link.send(command('CrossSwitch(1,1,0)')), { confirmed: true });
  });

  it('fails a call that is never answered, and does not repeat it', async () => {
    const { bridge, send } = await start('full', { replyDeadline: 300 });
    bridge.intercept = (name) => (name === 'ExecuteCrossSwitch' ? null : undefined);
    await assert.rejects(send('CrossSwitch(1,1,0)'), { code: 'NO_REPLY' });
    assert.equal(bridge.writes().length, 1);
  });
});

describe("the SDK bridge's configuration", () => {
  it('resolves a list against one listing, and deletes the highest position first', async () => {
    const { bridge, edit } = await start('full');
    const { changes } = await edit([
      remove(1),
      create({ VideoOutput: 2 }),
      remove(3),
      { op: 'update-mapping', id: 4, mapping: { caption: 'last' } },
    ]);
    assert.deepEqual(
      changes.map(({ op, path }) => `${op} ${path}`),
      ['change MappingRules/4', 'remove MappingRules/3', 'remove MappingRules/1', 'add MappingRules/3'],
    );
    assert.deepEqual(bridge.mappings.slice(0, 2), [listedMapping(2), { ...listedMapping(4), name: 'last' }]);
    assert.deepEqual(bridge.mappings[2].output_actions[0].parameters, [
      { name: 'Camera', value: '9' },
      { name: 'GCoreServer', value: 'core' },
    ]);
  });

  it('clones a mapping, and warns of a new one that doubles another', async () => {
    const { bridge, edit } = await start('full');
    await edit({ op: 'clone', id: 1, from: 1, to: '4-5' });
    assert.deepEqual(bridge.mappings.map(({ name }) => name).slice(3), ['camera 4', 'camera 5']);
    const { warnings } = await edit([create({ VideoInput: 9 }), create({ VideoInput: 9 })], { dryRun: true });
    assert.match(warnings.join(), /does the same as mapping 6/);
  });

  it('stops at the first failure and says what was applied', async () => {
    const { bridge, edit } = await start('full');
    bridge.intercept = (name, request) =>
      request.mapping_id === 2 ? { success: false, message: 'locked' } : undefined;
    const error = await edit([1, 2, 3].map(remove)).catch((thrown) => thrown);
    assert.match(
      error.message,
      /Stopped at remove MappingRules\/2: .*locked.*1 of 3 changes were applied, and stay: remove MappingRules\/3/,
    );
    assert.deepEqual([error.cause.applied.length, bridge.mappings.length], [1, 3]);
  });

  it('sends nothing in a dry run, for a stale revision, or if any edit cannot be expressed', async () => {
    const { bridge, edit } = await start('small');
    assert.equal((await edit(remove(1), { dryRun: true })).changes.length, 1);
    const refusals = [
      [[remove(1), create({ VideoOutput: 2 })], /no field for an input other than CrossSwitch of one camera/],
      [{ op: 'create-server', server: { alias: 'a', host: 'h', password: 'x' } }, /no field for the password/],
      [{ op: 'update-mapping', id: 1, mapping: { caption: 'x' } }, /cannot do updateMapping/],
      [{ op: 'delete-server', id: 1 }, /cannot do readServers/],
      [{ op: 'set', path: 'GETAS/TCPPort', value: 1 }, /A setup file or the bridge transport can/],
      [[remove(1), remove(5)], /no mapping 5/],
    ];
    for (const [edits, message] of refusals) await assert.rejects(edit(edits), message);
    await assert.rejects(edit(remove(1), { revision: 'old' }), { code: 'STALE_REVISION' });
    assert.deepEqual(bridge.writes(), []);
  });

  it('warns of what the catalog speaks against, and gives another action none of the old values', async () => {
    const { bridge, edit } = await start('full');
    const outputs = [{ name: 'AbortAllAutoBackups' }, { ...output, params: { Camera: 'Yard' } }];
    const { warnings } = await edit({
      op: 'update-mapping',
      id: 1,
      mapping: { input: { name: 'CrossSwich' }, outputs },
    });
    assert.match(warnings.join('\n'), /^.*Did you mean "CrossSwitch".*\n.*knows only numbers\.$/);
    assert.deepEqual(bridge.mappings[0].output_actions[0].parameters, [{ name: 'GCoreServer', value: 'core' }]);
  });

  it('creates a mapping through the request that was observed', async () => {
    const { bridge, edit } = await start('small');
    await edit(create({ VideoInput: 5 }));
    assert.deepEqual(bridge.writes()[0].request.mapping, {
      name: 'new',
      video_input: 5,
      output_actions: [{ action: 'PanLeft', parameters: { Camera: '9', GCoreServer: 'core' } }],
    });
  });

  it('keeps the rest of a server and its password, and carries a new alias into the mappings', async () => {
    const { bridge, site, edit } = await start('full');
    const before = await site.setup.read();
    const result = await edit({ op: 'update-server', id: 'core', server: { ...before.servers()[0], alias: 'east' } });
    const { alias, password, deactivate_echo: echo, enabled } = bridge.servers[0];
    assert.deepEqual([alias, password, echo, enabled], ['east', 'hunter2', true, true]);
    const after = await site.setup.read();
    assert.deepEqual(
      [after.revision, after.mappings().map(({ outputs }) => outputs[0].server)],
      [result.revision, Array(4).fill('east')],
    );
    assert.deepEqual(after.changesSince(before), result.changes);
    assert.doesNotMatch(JSON.stringify(result), /hunter2/);
  });

  it('creates and deletes servers, but none that is in use, and never blanks a password that it cannot see', async () => {
    const { bridge, edit } = await start('full');
    await edit({ op: 'create-server', server: { alias: 'spare', host: 'h' } });
    await assert.rejects(edit({ op: 'update-server', id: 2, server: { host: 'x' } }), /might erase it/);
    await assert.rejects(edit({ op: 'delete-server', id: 1 }), { code: 'SERVER_IN_USE' });
    await edit({ op: 'delete-server', id: 'spare' });
    assert.deepEqual(
      [bridge.writes().map(({ name }) => name), bridge.servers.length],
      [['CreateServer', 'DeleteServer'], 1],
    );
  });
});
