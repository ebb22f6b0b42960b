const assert = require('node:assert/strict');
const { Catalog, decodeSet, parseAction } = require('../..');
const { checkMappings } = require('#src/mappings/check');
const { MappingEngine } = require('#src/mappings/engine');
const { pan, siteWith } = require('../support/mapping-flows');
const { SAMPLE, dir, file, int, local, mappingsOf, remote, rule, str } = require('../support/set-bytes');

const engineOf = (...rules) => new MappingEngine(mappingsOf(siteWith(...rules)), Catalog.builtIn);
const run = (engine, camera) =>
  engine
    .run(parseAction(`CrossSwitch(${camera},1,0)`))
    .map(({ mapping, cut }) => (cut ? `${mapping.id} cut` : mapping.id));
const chain = (length) => Array.from({ length }, (_, at) => rule(at + 1, at + 1, [local(1, at + 2, 1)]));

describe('the mapping engine', () => {
  it('fires the mappings whose values match, in the order of the file', () => {
    assert.deepEqual(
      run(engineOf(rule(1, 7, []), rule(2, 8, []), rule(3, 7, []), rule(4, 7, [], { code: 555 })), 7),
      [1, 3],
    );
  });

  it("follows chains through GeViSoft's outputs only", () => {
    const toRecorder = remote(2, 'GCore', 1, '@ CrossSwitch (VideoInput: 9)', 'core');
    assert.deepEqual(
      run(engineOf(rule(1, 7, [local(1, 8, 1), toRecorder]), rule(2, 8, []), rule(3, 9, [])), 7),
      [1, 2],
    );
  });

  it('fires a mapping twice where two ways lead to it, and cuts it where it leads to itself', () => {
    assert.deepEqual(run(engineOf(rule(1, 7, [local(1, 8, 1), local(2, 8, 2)]), rule(2, 8, [])), 7), [1, 2, 2]);
    assert.deepEqual(run(engineOf(rule(1, 7, [local(1, 8, 1)]), rule(2, 8, [local(1, 7, 1)])), 7), [1, 2, '1 cut']);
  });

  it('cuts a chain after 16 mappings, and an avalanche after 10,000', () => {
    assert.deepEqual(run(engineOf(...chain(30)), 1).slice(-2), [16, '17 cut']);
    const wide = Array.from({ length: 15 }, (_, at) =>
      rule(
        at + 1,
        at + 1,
        [1, 2, 3, 4].map((number) => local(number, at + 2, 1)),
      ),
    );
    const firings = run(engineOf(...wide), 1);
    assert.equal(firings.length, 10_002);
    assert.match(firings.at(-1), /cut/);
  });

  it('reads as many parameters with 10,000 mappings as with 100', () => {
    const readsFor = (count) => {
      let reads = 0;
      const params = new Proxy(parseAction('CrossSwitch(5,1,0)').params, {
        get: (target, key) => (reads++, target[key]),
      });
      const mappings = Array.from({ length: count }, (_, id) => ({
        id,
        input: { name: 'CrossSwitch', params: { SwitchMode: 0, VideoInput: id } },
        outputs: [],
      }));
      assert.equal(new MappingEngine(mappings, Catalog.builtIn).run({ name: 'CrossSwitch', params }).length, 1);
      return reads;
    };
    assert.equal(readsFor(10_000), readsFor(100));
  });
});

describe('the mapping check', () => {
  const check = (bytes) =>
    checkMappings(decodeSet(bytes).root, Catalog.builtIn).map(({ level, kind, ids }) => `${level} ${kind} ${ids}`);
  const named = (number, name, code) => remote(number, 'GCore', code, `@ ${name} (Camera: 1)`, 'core');
  const unknownCode = dir('1', str('@', ''), int('@@', 555), int('VideoInput', 7));
  const cases = {
    'nothing in a sound file': [siteWith(rule(1, 7, [pan(1, 1), local(2, 8, 1)])), []],
    'an alias that is not there': [
      siteWith(rule(1, 7, [pan(1, 1, 'cor')]), rule(2, 8, [pan(1, 1, 'cor')])),
      ['error unknown-server 1,2'],
    ],
    'a G-Core alias in a file without servers': [
      file(dir('MappingRules', rule(1, 7, [pan(1, 1)]))),
      ['error unknown-server 1'],
    ],
    'a loop, and not what leads into it': [
      siteWith(rule(1, 6, [local(1, 7, 1)]), rule(2, 7, [local(1, 8, 1)]), rule(3, 8, [local(1, 7, 1)])),
      ['error loop 2,3'],
    ],
    'a loop of unknown codes': [
      siteWith(rule(1, 7, [unknownCode], { code: 555 })),
      ['error loop 1', 'warning unverified 1'],
    ],
    'no loop in a very long chain': [siteWith(...chain(10_000)), []],
    'unreadable text': [
      siteWith(rule(1, 7, [remote(1, 'GCore', 9294, '@ PanLeft (', 'core')])),
      ['error unreadable 1'],
    ],
    "another action's code": [siteWith(rule(1, 7, [named(1, 'TiltUp', 9294)])), ['error wrong-code 1']],
    "another product's code": [siteWith(rule(1, 7, [named(1, 'PanLeft', 4198)])), ['error wrong-code 1']],
    'one code for two names': [
      siteWith(rule(1, 7, [named(1, 'TiltUp', 5)]), rule(2, 8, [named(1, 'ZoomIn', 5)])),
      ['error wrong-code 1,2', 'warning unverified 1', 'warning unverified 2'],
    ],
    'duplicates under other captions': [
      siteWith(rule(1, 7, [pan(1, 1)]), rule(2, 7, [pan(1, 1)], { caption: 'x' })),
      ['warning duplicate 1,2'],
    ],
    'a disabled server and no output': [
      siteWith(rule(1, 7, [pan(1, 1, 'off')]), rule(2, 8, [])),
      ['warning disabled-server 1', 'warning no-output 2'],
    ],
  };
  for (const [name, [bytes, expected]] of Object.entries(cases))
    it(`finds ${name}`, () => assert.deepEqual(check(bytes), expected));

  it('only warns of GeViScope aliases where the file has no folder for them', () => {
    const findings = check(SAMPLE);
    assert.deepEqual(
      findings.filter((finding) => finding.startsWith('error')),
      [],
    );
    assert.match(findings[0], /^warning unverified 1,/);
  });
});
