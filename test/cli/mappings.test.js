const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { INVENTORY_PATH } = require('../support/fake-site');
const { tempFile, tempFolder, until } = require('../support/lifecycle');
const { command, isConnected, openLink } = require('../support/links');
const {
  exportTo,
  flowsOf,
  nodesOf,
  ofType,
  pan,
  partsOf,
  siteWith,
  withNewIds,
  without,
} = require('../support/mapping-flows');
const { GEVI } = require('../support/paths');
const { runGevi, startGevi } = require('../support/processes');
const { SAMPLE, SAMPLE_PATH, edited, local, mappingsOf, rule } = require('../support/set-bytes');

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

  it('stamps the flows with the file that it writes, so that the next day starts from there', async () => {
    const [folder, flows] = [tempFolder(), flowsOf(SAMPLE)];
    const [stamped, next] = ['stamped.json', 'next.set'].map((name) => join(folder, name));
    const { name } = partsOf(flows, 2).group;
    partsOf(flows, 2).group.name = 'edited';
    const copy = withNewIds(nodesOf(partsOf(flows, 3)));
    copy[1].filters[0].value = '777';
    const first = await fromFlows([...flows, ...copy], '--flows-out', stamped);
    assert.match(first.stderr, /still called .* with the number of its original/);
    const today = JSON.parse(readFileSync(stamped, 'utf8'));
    partsOf(today, 2).group.name = name;
    const rest = tempFile('today.json', without(today, partsOf(today, 65)));
    const second = await runGevi(
      'mappings',
      'from-flows',
      rest,
      '--base',
      tempFile('new.set', first.bytes),
      '-o',
      next,
    );
    assert.deepEqual([second.code, second.stderr, readFileSync(next)], [0, '', SAMPLE]);
  });

  it('moves mappings into flows that send, and no later export minds them', async () => {
    const [output, moved] = ['less.set', 'moved.json'].map((name) => join(tempFolder(), name));
    const { code, stderr } = await runGevi(
      'mappings',
      'move',
      SAMPLE_PATH,
      '--id',
      '1,2',
      '-o',
      output,
      '--flows-out',
      moved,
    );
    const [less, flows] = [readFileSync(output), JSON.parse(readFileSync(moved, 'utf8'))];
    assert.deepEqual(
      [code, less],
      [
        0,
        edited(
          SAMPLE,
          [1, 2].map((id) => ({ op: 'delete-mapping', id })),
        ),
      ],
    );
    assert.match(stderr, /2\. Deploy.*\n3\. Import.*them\.\nWarning: Between.*run twice/);
    assert.deepEqual([...new Set(ofType(flows, 'gevi-action-out').map(({ mirror }) => mirror))], [false]);
    const { bytes, problems, warnings } = exportTo(less, [...flows, ...flowsOf(less)]);
    assert.deepEqual([bytes, problems, warnings], [less, [], []]);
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
    assert.match(partial.stdout, /^changed mapping 2 "edited"/m);
  });

  it('leads with the counts, sets removals apart, and writes nothing in a dry run', async () => {
    const flows = flowsOf(SAMPLE);
    partsOf(flows, 2).input.filters[0].value = '7';
    const { code, stdout, bytes } = await fromFlows(without(flows, partsOf(flows, 9)), '--dry-run');
    assert.deepEqual([code, bytes], [0, undefined]);
    assert.match(stdout, /^0 added, 1 changed, 1 removed, 62 mappings unchanged.\n\nREMOVED \(1\)\nremoved mapping 9 /);
    assert.match(
      stdout,
      /before \* when CrossSwitch\(VideoInput: 101002\)\n(.*do.*\n)+ +after +\* when CrossSwitch\(VideoInput: 7\)/,
    );
  });

  it('imports a selection by number or by words, names of devices included', async () => {
    const idsFor = async (...options) =>
      JSON.parse((await runGevi('mappings', 'to-flows', SAMPLE_PATH, ...options)).stdout).flatMap(
        ({ mapping }) => mapping?.id ?? [],
      );
    assert.deepEqual(await idsFor('--id', '3,5-6'), [3, 5, 6]);
    assert.deepEqual(await idsFor('--find', 'yard CROSS', '--inventory', INVENTORY_PATH), [28]);
    assert.match((await runGevi('mappings', 'to-flows', SAMPLE_PATH, '--id', '64-65')).stderr, /no mapping 65/);
  });

  it('clones, retargets, goes through a sheet and reports, in place and through pipes', async () => {
    const path = tempFile('site.set', SAMPLE);
    const [sheet, page] = ['site.xlsx', 'site.html'].map((name) => join(path, '..', name));
    const gevi = async (...args) => (await runGevi('mappings', ...args)).stdout.split('\n')[0];
    assert.match(
      await gevi('clone', path, '--id', '1', '--from', '101001', '--to', '101065-101070', '-o', path),
      /^6 added/,
    );
    await gevi('to-sheet', path, '-o', sheet);
    assert.match(
      await gevi('from-sheet', sheet, '--base', path, '--prune', '--dry-run'),
      /^0 added, 0 changed, 0 removed, 70/,
    );
    await gevi('report', path, '--inventory', INVENTORY_PATH, '-o', page);
    assert.match(readFileSync(page, 'utf8'), /101028 \[Yard\]/);

    const args = ['mappings', 'retarget', '-', '--from', 'core-east', '--to', 'core-north', '--id', '1', '-o', '-'];
    const { stdout, stderr } = spawnSync(process.execPath, [GEVI, ...args], { input: SAMPLE });
    assert.deepEqual(
      stdout,
      edited(SAMPLE, { op: 'set', path: 'MappingRules/1/Rules/1/GCoreServer', value: 'core-north' }),
    );
    assert.match(String(stderr), /^0 added, 1 changed/);
  });

  it('replaces no .set with a report', async () => {
    const path = tempFile('site.set', SAMPLE);
    const { code } = await runGevi('mappings', 'report', SAMPLE_PATH, '-o', path);
    assert.deepEqual([code, readFileSync(path)], [1, SAMPLE]);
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
