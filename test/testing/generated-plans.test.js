// Plans from `mappings to-tests` pass on what they were made from, and fail once that is broken.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { Catalog, decodeSet } = require('../..');
const { listServers } = require('#src/setup/views/servers');
const { testsFromSetup } = require('#src/testing/generate/from-setup');
const { readPlan } = require('#src/testing/plan/read-plan');
const { writePlan } = require('#src/testing/plan/write-plan');
const { runPlan } = require('#src/testing/run/run-plan');
const { setupWithMappings } = require('../support/arbitrary-mappings');
const { tempFile, tempFolder } = require('../support/lifecycle');
const { flowsOf, ofType, pan, partsOf, siteWith } = require('../support/mapping-flows');
const { NODE_RED } = require('../support/paths');
// Marks this file as one that starts programs.
require('../support/processes');
const { bool, dir, file, int, local, mappingsOf, remote, rule, server, str } = require('../support/set-bytes');

/** Each run starts processes, so there is one for each 300 that `RUNS` asks for. */
const FEW_RUNS = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 300), endOnFailure: true };

function generate(bytes, catalog = Catalog.builtIn) {
  const setup = { mappings: mappingsOf(bytes, catalog), servers: listServers(decodeSet(bytes).root) };
  const { tests, gaps } = testsFromSetup(setup, { catalog });
  const csv = writePlan(tests, 'csv');
  return { plan: readPlan(csv, 'plan.csv').plan, gaps: gaps.map(String), text: csv.toString() };
}

const onSetup = (plan, bytes, catalog) => runPlan({ plan, setup: { name: 'site.set', bytes }, catalog });
const onFlows = (plan, flows) =>
  runPlan({
    plan,
    flows: { name: 'flows.json', bytes: Buffer.from(JSON.stringify(flows)) },
    userDir: tempFolder(),
    nodeRed: NODE_RED,
  });
const failuresIn = ({ tests }) =>
  tests.flatMap(({ name, failures }) => failures.map(({ row, problem }) => `${name}, row ${row}: ${problem}`));
const assertPassed = (result) => assert.deepEqual([failuresIn(result), result.passed], [[], true]);

describe('a plan that is generated from a setup', () => {
  it('passes on the setup and on its flows, with chains, twins and awkward values', () =>
    fc.assert(
      fc.asyncProperty(setupWithMappings, async (bytes) => {
        const { plan, gaps } = generate(bytes);
        assert.deepEqual(gaps, []);
        const result = await onSetup(plan, bytes);
        assertPassed(result);
        assert.deepEqual(result.mappings.unreached, []);
        assertPassed(await onFlows(plan, flowsOf(bytes, { run: true, host: '127.0.0.1' })));
      }),
      FEW_RUNS,
    ));

  it('names each thing that it cannot check, holds no secret, and passes on the rest', async () => {
    const bytes = siteWith(
      rule(1, 10, [pan(1, 10)], { code: 4711 }),
      rule(2, 20, [dir('1', int('@@', 4712)), pan(2, 20)]),
      rule(3, 30, [remote(1, 'GCore', 77, '@ Login (User: "a", Password: "hunter2")', 'core')]),
      rule(4, 40, [local(1, 40, 1)]),
      rule(5, 50, [pan(1, 50)], { more: [bool('.Password', true), str('Password', 'hunter2')] }),
      rule(6, 60, [pan(1, 60)], { more: [bool('.Stray', true), int('Stray', 1)] }),
      rule(7, 70, [pan(1, 70, 'off')]),
    );
    const { plan, gaps, text } = generate(bytes);
    const wanted = [
      /1: .*no name/,
      /2: An output is not checked/,
      /3: The secret/,
      /4: .*cut/,
      /5: .*secret/,
      /6: .*no action text/,
    ];
    assert.equal(gaps.length, wanted.length, gaps.join('\n'));
    wanted.forEach((gap, at) => assert.match(gaps[at], gap));
    assert.doesNotMatch(text, /hunter2/);
    assert.deepEqual(
      plan.tests.map(({ name }) => name).filter((name) => name.includes('fires')),
      [2, 3, 4]
        .map((id) => `Mapping ${id} "camera ${id}0" fires (checked only in part)`)
        .concat('Mapping 7 "camera 70" fires'),
    );
    const result = await onSetup(plan, bytes);
    assertPassed(result);
    assert.deepEqual(
      result.mappings.unreached.map(({ id }) => id),
      [1, 5, 6],
    );
  });

  it('passes on a mappings node that runs the setup, and fails on one that only mirrors it', async () => {
    const bytes = siteWith(rule(1, 1, [pan(1, 1), local(2, 2, 1)]), rule(2, 2, [pan(1, 2), pan(2, 3)]));
    const flowsIn = (mode) => [
      {
        id: 's',
        type: 'gevi-server',
        product: 'gevisoft',
        transport: 'simulator',
        setupFile: tempFile('a.set', bytes),
      },
      { id: 'r', type: 'gevi-server', product: 'gcore', transport: 'simulator', name: 'core' },
      { id: 'm', type: 'gevi-mappings', server: 's', mode, wires: [[]] },
    ];
    const { plan } = generate(bytes);
    assertPassed(await onFlows(plan, flowsIn('run')));
    const mirrored = await onFlows(plan, flowsIn('mirror')).catch((error) => error);
    assert.match(mirrored.message ?? failuresIn(mirrored)[0], /Row 3|row 3/);
  });

  it('tells two recorders of one alias apart', async () => {
    const outputs = ['GCore', 'Gsc'].map((kind, at) => remote(at + 1, kind, 77, `@ Note (Value: ${at})`, 'core'));
    const bytes = siteWith(rule(1, 1, outputs));
    const { plan, text } = generate(bytes);
    assert.match(text, /,gcore\/core,.*\r\n.*,geviscope\/core,/);
    assertPassed(await onSetup(plan, bytes));
  });

  it('fails once a recorder is deleted, and names the gap where it was missing before', async () => {
    const mapping = rule(1, 1, [pan(1, 11)]);
    const without = file(dir('MappingRules', mapping));
    assert.equal((await onSetup(generate(siteWith(mapping)).plan, without)).passed, false);
    assert.match(generate(without).text, /checked only in part.*no G-Core server/s);
  });

  it('is refused where no mapping can be tested, or where it would pass the limit of rows', () => {
    assert.throws(
      () => generate(siteWith(rule(1, 1, [], { code: 4711 }))),
      /no mapping that can be tested\. Mapping 1/,
    );
    const twins = Array.from({ length: 250 }, (_, at) => rule(at + 1, 1, [pan(1, at)]));
    assert.throws(() => generate(siteWith(...twins)), /limit of 100,000\. Choose mappings with --id/);
  });
});

// Each mapping listens for an action of its own, so that one run can break them all and still tell which break was caught.
const PARAMS = {
  Camera: { type: 'int32', store: int, values: fc.integer({ min: 1, max: 2000 }) },
  Zone: { type: 'int32', store: int, values: fc.integer({ min: 0, max: 4 }) },
  State: { type: 'bool', store: bool, values: fc.boolean() },
  Text: { type: 'string', store: str, values: fc.constantFrom('open', '007', 'Tür "1", links', 'a') },
};
const NAMES = Object.keys(PARAMS);
const ALIASES = ['east', 'west'];

const model = fc
  .record({
    values: fc.record(Object.fromEntries(NAMES.map((name) => [name, PARAMS[name].values]))),
    filtered: fc.shuffledSubarray(NAMES, { minLength: 1, maxLength: 3 }),
    viewers: fc.uniqueArray(fc.integer({ min: 1, max: 9 }), { minLength: 2, maxLength: 3 }),
    alias: fc.constantFrom(...ALIASES),
    pick: fc.nat(),
  })
  .map(({ viewers, alias, ...rest }) => ({
    ...rest,
    outputs: viewers.map((viewer) => ({ action: 'ViewerConnectLive', viewer, more: '', alias })),
  }));

const one = (list, { pick }) => list[pick % list.length];
const otherAlias = (alias) => ALIASES.find((each) => each !== alias);
const changed = (value) => (typeof value === 'boolean' ? !value : value + 1);
const removeFrom = (list, item) => list.splice(list.indexOf(item), 1);

const SETUP_BREAKS = {
  'a changed value': (it) => (one(it.outputs, it).viewer += 10),
  'a further value': (it) => (one(it.outputs, it).more = ', Comment: "x"'),
  'another action': (it) => (one(it.outputs, it).action = 'ViewerConnect'),
  'another server': (it) => (one(it.outputs, it).alias = otherAlias(it.outputs[0].alias)),
  'a lost output': (it) => removeFrom(it.outputs, one(it.outputs, it)),
  'an output twice': (it) => it.outputs.push(one(it.outputs, it)),
  'swapped outputs': (it) => it.outputs.push(it.outputs.shift()),
  'a lost filter': (it) => removeFrom(it.filtered, one(it.filtered, it)),
  'a further filter': (it) => it.filtered.push(NAMES.find((name) => !it.filtered.includes(name))),
  'a changed filter': (it) => (it.values[one(it.filtered, it)] = changed(it.values[one(it.filtered, it)])),
};

function widen(filter) {
  const { type } = PARAMS[filter.param];
  if (type === 'string') return Object.assign(filter, { op: 'contains' });
  if (type === 'bool') return Object.assign(filter, { op: 'in', value: 'true,false' });
  return Object.assign(filter, { op: 'between', value: `${filter.value},${Number(filter.value) + 5}` });
}

const FLOW_BREAKS = {
  'a changed value': ({ output }) => (output.params.find(({ name }) => name === 'Viewer').value = '77'),
  'another server': ({ output, recorders }) => (output.server = recorders.find((id) => id !== output.server)),
  'a cut wire': ({ input, output }) => removeFrom(input.wires[0], output.id),
  'swapped wires': ({ input }) => input.wires[0].reverse(),
  'a further wire': ({ outputs }) => outputs[0].wires[0].push(outputs[1].id),
  'a disabled node': ({ output }) => (output.d = true),
  'an output that only mirrors': ({ output }) => (output.mirror = true),
  'a lost filter': ({ input, filter }) => removeFrom(input.filters, filter),
  'a wider filter': ({ filter }) => widen(filter),
  'an inverted filter': ({ filter }) => (filter.op = 'neq'),
};

function siteOf(models) {
  const rules = models.map(({ values, filtered, outputs }, at) =>
    dir(
      String(at + 1),
      int('@@', 9000 + at),
      ...NAMES.flatMap((name) => [bool(`.${name}`, filtered.includes(name)), PARAMS[name].store(name, values[name])]),
      dir(
        'Rules',
        ...outputs.map(({ action, viewer, more, alias }, index) =>
          remote(index + 1, 'GCore', 77, `@ ${action} (Viewer: ${viewer}, Channel: ${at + 1}${more})`, alias),
        ),
      ),
    ),
  );
  const servers = ALIASES.map((alias, at) => server(at + 1, alias));
  return file(dir('GeViGCoreServer', ...servers), dir('MappingRules', ...rules));
}

/** The first mappings get a break each, and two are left whole. Exactly the broken ones must fail. */
function catchesEach(breaks, runBroken) {
  const names = [...Object.keys(breaks), 'whole', 'whole too'];
  const params = NAMES.map((name) => ({ name, type: PARAMS[name].type }));
  const entries = names.map((_, at) => ({ name: `Signal${at}`, product: 'gevisoft', code: 9000 + at, params }));
  const [catalog, catalogFile] = [Catalog.builtIn.extend(entries), tempFile('catalog.json', entries)];
  return fc.assert(
    fc.asyncProperty(fc.tuple(...names.map(() => model)), async (models) => {
      const { plan } = generate(siteOf(models), catalog);
      const result = await runBroken({ plan, models: structuredClone(models), catalog, catalogFile });
      const failed = result.tests.filter(({ outcome }) => outcome === 'failed');
      const caught = new Set(failed.map(({ name }) => names[/\d+/.exec(name)[0] - 1]));
      assert.deepEqual([...caught], Object.keys(breaks), `Caught: ${[...caught]}\n${failuresIn(result).join('\n')}`);
    }),
    FEW_RUNS,
  );
}

describe('random breaks', () => {
  it('of a setup are each caught by its plan', () =>
    catchesEach(SETUP_BREAKS, ({ plan, models, catalogFile }) => {
      Object.values(SETUP_BREAKS).forEach((damage, at) => damage(models[at]));
      return onSetup(plan, siteOf(models), catalogFile);
    }));

  it("of flows are each caught by their setup's plan", () =>
    catchesEach(FLOW_BREAKS, ({ plan, models, catalog, catalogFile }) => {
      const flows = flowsOf(siteOf(models), { run: true, host: '127.0.0.1', catalog, catalogFile });
      const recorders = ofType(flows, 'gevi-server').flatMap(({ id, product }) => (product === 'gcore' ? id : []));
      Object.values(FLOW_BREAKS).forEach((damage, at) => {
        const { input, outputs } = partsOf(flows, at + 1);
        damage({ input, outputs, recorders, output: one(outputs, models[at]), filter: one(input.filters, models[at]) });
      });
      return onFlows(plan, flows);
    }));
});
