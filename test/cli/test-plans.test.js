const assert = require('node:assert/strict');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { tempFile, tempFolder } = require('../support/lifecycle');
const { pan, siteWith } = require('../support/mapping-flows');
const { NODE_RED, ROOT } = require('../support/paths');
const { runGevi } = require('../support/processes');
const { SAMPLE_PATH, rule } = require('../support/set-bytes');

describe('test plans on the command line', () => {
  it('go from a setup to a protocol, which a later run that cannot start replaces', async () => {
    const [plan, page, junit] = ['plan.xlsx', 'protocol.html', 'junit.xml'].map((name) => join(tempFolder(), name));
    const written = await runGevi('mappings', 'to-tests', SAMPLE_PATH, '-o', plan, '--id', '1-3', '--language', 'de');
    assert.deepEqual([written.code, written.stderr], [0, '6 tests written.\n']);

    const options = ['--setup', SAMPLE_PATH, '-o', page, '--junit', junit, '--language', 'de'];
    const run = await runGevi('test', plan, ...options);
    assert.equal(run.code, 0, run.stderr);
    assert.match(run.stdout, /Passed: 6 of 6 tests\. The tests fired 4 of 64 mappings\.\n$/);
    assert.match(readFileSync(page, 'utf8'), /Bestanden: 6 von 6 Tests.*löst aus.*Unterschrift/s);
    assert.match(readFileSync(junit, 'utf8'), /tests="6" failures="0" errors="0"/);

    const broken = await runGevi(
      'test',
      tempFile('plan.csv', 'test,step,where,what\nA,expect,nowhere,X()'),
      ...options,
    );
    assert.equal(broken.code, 2);
    assert.match(readFileSync(page, 'utf8'), /Kein Test konnte ausgeführt werden.*Zeile 2/s);
    assert.doesNotMatch(readFileSync(page, 'utf8'), /Unterschrift/);
    assert.match(readFileSync(junit, 'utf8'), /errors="1".*Row 2/s);
  });

  it('check the order of actions, and keep standard output to the protocol if it goes there', async () => {
    const setup = tempFile('site.set', siteWith(rule(1, 1, [pan(1, 1), pan(2, 2)])));
    const testOf = (name, ...cameras) => [
      `${name};hear;;CrossSwitch(1,1,0);unused`,
      ...cameras.map((camera) => `;expect;core;PanLeft(Camera: ${camera})`),
      ';expect in order',
    ];
    const planOf = (...tests) => tempFile('plan.csv', ['test;step;where;what;owner', ...tests.flat()].join('\n'));
    const run = await runGevi('test', planOf(testOf('A', 1, 2), testOf('B', 2, 1)), '--setup', setup, '-o', '-');
    assert.equal(run.code, 1);
    assert.match(run.stderr, /passed A\nFAILED B\n {2}Row 9: What row 8 expects did not come after what row 7 expects/);
    assert.match(run.stdout, /^<!doctype html>.*These columns are not used.*<\/html>\n$/s);

    const pointless = await runGevi('test', planOf(testOf('A', 1)), '--setup', setup);
    assert.equal(pointless.code, 2);
    assert.match(pointless.stderr, /Row 4: "expect in order" needs two/);
  });

  it('do what the how-to says', async () => {
    const guide = readFileSync(join(ROOT, 'docs/how-to/from-a-specification-to-a-signed-protocol.md'), 'utf8');
    const [plan, printed] = ['csv', 'text'].map((kind) => guide.split(`\`\`\`${kind}\n`)[1].split('```')[0]);
    const flows = join(ROOT, 'examples/Door contact to camera and preset.json');
    const run = await runGevi('test', tempFile('plan.csv', plan), '--flows', flows, '--node-red', NODE_RED);
    assert.deepEqual([run.code, run.stdout], [0, printed]);
  });

  it('exit 1 where the plan has gaps, and refuse a mapping that is not there', async () => {
    const setup = tempFile('site.set', siteWith(rule(1, 1, [pan(1, 1)]), rule(2, 2, [], { code: 4711 })));
    const plan = join(tempFolder(), 'plan.csv');
    const missing = await runGevi('mappings', 'to-tests', setup, '-o', plan, '--id', '1,9');
    assert.deepEqual([missing.code, existsSync(plan)], [1, false]);
    assert.match(missing.stderr, /do not exist: 9/);
    const partial = await runGevi('mappings', 'to-tests', setup, '-o', plan);
    assert.deepEqual([partial.code, existsSync(plan)], [1, true]);
    assert.match(partial.stderr, /^Warning: Mapping 2: It has no test.*\n2 tests written, with 1 gap\.\n$/);
  });
});
