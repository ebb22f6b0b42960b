const assert = require('node:assert/strict');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { tempFile, tempFolder, until } = require('../support/lifecycle');
const { command, isConnected, openLink } = require('../support/links');
const { flowsOf, pan, partsOf, siteWith } = require('../support/mapping-flows');
const { runGevi, startGevi } = require('../support/processes');
const { SAMPLE, SAMPLE_PATH, local, mappingsOf, rule } = require('../support/set-bytes');

async function fromFlows(flows, ...more) {
  const output = join(tempFolder(), 'out.set');
  const run = await runGevi(
    'mappings',
    'from-flows',
    tempFile('flows.json', flows),
    '--base',
    SAMPLE_PATH,
    '-o',
    output,
    ...more,
  );
  return { ...run, bytes: existsSync(output) ? readFileSync(output) : undefined };
}

describe('gevi mappings', () => {
  it('prints the mappings for people and as JSON', async () => {
    const [text, json] = await Promise.all(
      [[], ['--json']].map((more) => runGevi('mappings', 'list', SAMPLE_PATH, ...more)),
    );
    assert.match(
      text.stdout,
      /^ +1 {2}CrossSwitch C_101001 -> M\n +when CrossSwitch\(VideoInput: 101001\)\n +do +ViewerConnectLive\(.*\) on G-Core core-east\n/,
    );
    assert.equal(JSON.parse(json.stdout).length, 64);
  });

  it('takes the sample to flows and back, byte for byte', async () => {
    const { code, stdout, bytes } = await fromFlows((await runGevi('mappings', 'to-flows', SAMPLE_PATH)).stdout);
    assert.deepEqual([code, stdout, bytes], [0, '0 added, 0 changed, 0 removed, 64 mappings unchanged.\n', SAMPLE]);
  });

  it('writes nothing beside a problem, unless asked for the rest', async () => {
    const flows = flowsOf(SAMPLE);
    partsOf(flows, 1).input.filters[0].op = 'neq';
    partsOf(flows, 2).group.name = 'edited';
    const [strict, partial] = [await fromFlows(flows), await fromFlows(flows, '--partial')];
    assert.deepEqual(
      [strict.code, strict.bytes, partial.code, mappingsOf(partial.bytes)[1].caption],
      [1, undefined, 1, 'edited'],
    );
    assert.match(strict.stderr, /Cannot export: action-in "CrossSwitch" in "CrossSwitch C_101001 -> M"/);
    assert.match(partial.stdout, /^changed mapping 2 "edited"/);
  });

  it('exits 1 on an error of the check, and 0 on warnings', async () => {
    const broken = tempFile('site.set', siteWith(rule(1, 7, [pan(1, 1, 'cor')])));
    const [sound, faulty] = await Promise.all([SAMPLE_PATH, broken].map((path) => runGevi('mappings', 'check', path)));
    assert.deepEqual(
      [sound.code, faulty.code, faulty.stdout],
      [0, 1, 'error: mapping 1: There is no G-Core server "cor". Did you mean "core"?\n'],
    );
  });

  it('are run by gevi simulate', async () => {
    const simulator = startGevi(
      'simulate',
      '--port',
      0,
      '--setup',
      tempFile('site.set', siteWith(rule(1, 700, [local(1, 8, 2), pan(2, 1)]))),
    );
    const link = openLink({ port: (await simulator.prints(/127\.0\.0\.1:(\d+)/))[1] });
    await isConnected(link);
    await link.send(command('CrossSwitch(700,1,0)'));
    await until(() => link.heard.includes('CrossSwitch(8,2,0)'));
    await simulator.prints(/To core: PanLeft/);
  });
});
