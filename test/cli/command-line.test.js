const assert = require('node:assert/strict');
const { linkSync, symlinkSync, writeFileSync } = require('node:fs');
const { basename, dirname, join, relative } = require('node:path');
const { UsageError } = require('#src/cli/command');
const { readCommandLine } = require('#src/cli/command-line');
const { allCommands } = require('#src/cli/command-table');
const { tempFile, tempFolder } = require('../support/lifecycle');

const isFile = (value) => value !== undefined && !['text', 'list'].includes(value.kind);
const commandNamed = (name) => allCommands().find((command) => command.name === name);
const isUsage = (pattern) => (error) => error instanceof UsageError && pattern.test(error.message);

/** Arguments by their position, and options by their name. */
const valuesOf = ({ args, options }) => [
  ...args.entries(),
  ...Object.entries(options).flatMap(([name, { value }]) => (value ? [[name, value]] : [])),
];

/** Reads a call that has `given`, and a value of its own for everything else that is required. */
function read(command, given = {}, ...more) {
  const valueOf = (key) => given[key] ?? `value-of-${key}`;
  const options = Object.entries(command.options).filter(([name, { required }]) => required || name in given);
  const words = options.flatMap(([name]) => [valueOf(name)].flat().map((value) => `--${name}=${value}`));
  return readCommandLine(command, [...command.args.map((_, at) => valueOf(at)), ...words, ...more]);
}

function linkTo(target, makeLink, type) {
  const link = join(tempFolder(), 'link');
  makeLink(target, link, type);
  return link;
}

const throughFolderLink = (path) => join(linkTo(dirname(path), symlinkSync, 'junction'), basename(path));
const spellingsOf = (path) => [path, relative('.', path), linkTo(path, symlinkSync), throughFolderLink(path)];

/** Command, and the position or name of what `-o` may replace. */
const IN_PLACE = [
  'mappings move 0',
  'catalog learn catalog',
  'catalog teach catalog',
  'set from-json base',
  'set put 0',
  'set edit 0',
  'mappings from-flows base',
  'mappings from-sheet base',
  'mappings clone 0',
  'mappings retarget 0',
];

for (const command of allCommands()) {
  describe(`the command line of gevi ${command.name}`, () => {
    const values = valuesOf(command);

    it('adds up repeated lists, and refuses any other option with two values', async () => {
      const [first, second] = [tempFile('a.json', {}), tempFile('b.json', {})];
      assert.deepEqual((await read(command)).warnings, []);
      for (const [name, value] of values.slice(command.args.length)) {
        const twice = read(command, { [name]: [first, second] });
        if (value.name === 'LIST') assert.equal((await twice).options[name], `${first},${second}`);
        else await assert.rejects(twice, isUsage(new RegExp(`--${name} is given twice`)));
        assert.equal((await read(command, { [name]: [first, first] })).options[name], first);
      }
    });

    it('refuses an extra argument and an unknown option', async () => {
      await assert.rejects(read(command, {}, 'extra'), isUsage(/^Expected/));
      await assert.rejects(read(command, {}, '--extra'), isUsage(/--extra/));
    });

    it('declares every file as one, and -o as written', () => {
      const looksLikeFile = ({ name }) => /FILE|DIR|CSV|JSON|HTML|XML|SHEET|FLOWS|EDITS|PROGRAM|PLAN/.test(name);
      assert.deepEqual(
        values.filter(([, value]) => looksLikeFile(value) !== isFile(value)),
        [],
      );
      assert.equal(command.options.output?.value.kind ?? 'output', 'output');
    });

    for (const [output] of values.filter(([, { kind }]) => kind === 'output')) {
      it(`lets --${output} lead to no other file of the call, unless that is edited in place`, async () => {
        const path = tempFile('a.proto', {});
        const spellings = [...spellingsOf(path), linkTo(path, linkSync)];
        for (const [other, value] of values.filter(([key, each]) => key !== output && isFile(each))) {
          for (const spelling of spellings) {
            const call = read(command, { [other]: value.name === 'DIR' ? dirname(path) : path, [output]: spelling });
            if (output === 'output' && IN_PLACE.includes(`${command.name} ${other}`)) await call;
            else await assert.rejects(call, isUsage(/would (overwrite|both write)/), `${other} as ${spelling}`);
          }
        }
        assert.equal((await read(command, { [output]: path })).options[output], path);
      });
    }
  });
}

describe('the command line', () => {
  const bridge = commandNamed('bridge');

  it('finds one file behind two outputs before it exists', async () => {
    const audit = join(tempFolder(), 'new');
    for (const state of spellingsOf(audit)) await assert.rejects(read(bridge, { audit, state }), isUsage(/both write/));
    await assert.rejects(read(bridge, { audit: `${audit}.recent`, state: audit }), isUsage(/both write/));
  });

  it('checks the files of a config file, and those that the gateway writes by default', async () => {
    for (const [saved, output] of [
      [{ tokens: 'a.json', state: './a.json' }, /^--state would overwrite/],
      [{ audit: 'gateway.json' }, /^--audit would overwrite .* --config/],
      [{ inventory: 'gevi-bridge-audit.jsonl' }, /^--audit would overwrite/],
      [{ audit: 'site.jsonl', users: 'site-state.json' }, /^--state would overwrite/],
    ])
      await assert.rejects(read(bridge, { config: tempFile('gateway.json', saved) }), isUsage(output));
  });

  it('names each key of a config file that is not used, and refuses a list for one value', async () => {
    const config = tempFile('gateway.json', '{ "port": 1, "bind": "b", "product": "", "events-port": 5 }');
    const { options, warnings } = await read(bridge, { config, port: 2, 'events-port': 5 });
    assert.deepEqual([options.port, options.bind], ['2', 'b']);
    assert.deepEqual(
      warnings.map((warning) => warning.replace(`${config}: `, '')),
      ['"port" is not used, since --port is given.', '"product" is empty.'],
    );
    writeFileSync(config, '{ "tokens": ["a", "b"] }');
    await assert.rejects(read(bridge, { config }), /"tokens" takes one value/);
  });

  for (const [name, words, unused] of [
    [
      'doctor',
      '--tls --ca a --bindings a=b --events-url a --reply-deadline 9',
      'reply-deadline tls ca bindings events-url',
    ],
    ['doctor', '--send --reply-deadline 9 --terminator lf --argument-form name', ''],
    [
      'doctor',
      '--transport Bridge --tls --send --argument-form name --terminator lf --proto-dir a',
      'send argument-form terminator proto-dir',
    ],
    ['doctor', '--proto-dir a --bindings a=b --events-url a --tls', 'tls'],
    ['record', '--transport bridge --encoding utf-8', 'encoding'],
    ['simulate', '--speed 2 --encoding utf-8', 'speed encoding'],
    ['simulate', '--speed 2 --replay a --encoding utf-8 --setup b', ''],
    ['simulate', '--port=', 'port'],
    ['survey', '--product gcore', 'product'],
    ['set put', '--dry-run -o a', 'output'],
    ['mappings clone', '--dry-run', 'output'],
    ['mappings to-flows', '--inventory a --id 1', 'inventory'],
    ['mappings to-flows', '--inventory a --find door', ''],
    ['bridge', '--video-ca a --encoding utf-8', 'video-ca encoding'],
  ]) {
    it(`warns of ${unused || 'nothing'} in gevi ${name} ${words}`, async () => {
      const { warnings } = await read(commandNamed(name), {}, ...words.split(' '));
      assert.equal(warnings.map((warning) => /^The option --(\S+)/.exec(warning)[1]).join(' '), unused);
    });
  }
});
