const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Catalog, parseAction } = require('../..');
const { MappingEngine } = require('#src/mappings/engine');
const { commandForOutput } = require('#src/mappings/output-command');
const { CAMERAS, setupWithMappings } = require('../support/arbitrary-mappings');
const { sleep, until } = require('../support/lifecycle');
const { dialect } = require('../support/links');
const { flowsOf, ofType } = require('../support/mapping-flows');
const { startNodeRed } = require('../support/node-red');
const { answers, startPeer } = require('../support/peer');
const { bool, dir, file, int, local, mappingsOf, str } = require('../support/set-bytes');

async function startSite() {
  const peers = {};
  for (const product of ['gevisoft', 'geviscope', 'gcore'])
    peers[product] = await startPeer({ answer: answers.acceptAndPush });
  const nodeRed = await startNodeRed();
  const deploy = async (flows) => {
    for (const server of ofType(flows, 'gevi-server'))
      Object.assign(server, { host: '127.0.0.1', port: peers[server.product].port });
    const before = peers.gevisoft.connections;
    await nodeRed.deploy(flows);
    await until(() => peers.gevisoft.connections > before && peers.gevisoft.sockets.size === 1);
    for (const peer of Object.values(peers)) peer.lines.length = 0;
  };
  const sent = () => Object.entries(peers).flatMap(([product, { lines }]) => lines.map((line) => `${product} ${line}`));
  return { peers, deploy, sent };
}

describe('imported flows in a real Node-RED', function () {
  this.timeout(180_000);

  it('send what the engine says they should', async () => {
    const { peers, deploy, sent } = await startSite();
    const triggers = Array.from({ length: CAMERAS }, (_, at) => `CrossSwitch(${at + 1},9,0)`);
    const check = async (bytes) => {
      const engine = new MappingEngine(mappingsOf(bytes), Catalog.builtIn);
      const outputs = triggers
        .flatMap((text) => engine.run(parseAction(text)))
        .flatMap(({ mapping }) => mapping.outputs);
      const expected = outputs.map(
        (output) => `${output.product} ${commandForOutput(output, dialect(output.product)).text}`,
      );
      await deploy(flowsOf(bytes, { run: true }));
      peers.gevisoft.push(...triggers);
      await until(() => sent().length >= expected.length);
      await sleep(30);
      assert.deepEqual(sent().sort(), expected.sort());
    };
    await fc.assert(fc.asyncProperty(setupWithMappings, check), { numRuns: 25, endOnFailure: true });
  });

  it('match a value that looks like an environment variable as text', async () => {
    const { peers, deploy, sent } = await startSite();
    const catalog = Catalog.builtIn.extend([{ name: 'CustomAction', product: 'gevisoft', code: 5 }]);
    const mapping = dir(
      '1',
      bool('.String', true),
      str('@', '${PATH}'),
      int('@@', 5),
      dir('Rules', local(1, 8, 2)),
      str('String', '${PATH}'),
    );
    await deploy(flowsOf(file(dir('MappingRules', mapping)), { run: true, catalog }));
    peers.gevisoft.push('CustomAction(1,"${PATH}")');
    assert.deepEqual(await until(() => sent().length > 0 && sent()), ['gevisoft CrossSwitch(8,2,0)']);
  });
});
