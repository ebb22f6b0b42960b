const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const ts = require('typescript');
const { inWords, LANGUAGES } = require('#src/common/messages');
const { ROOT } = require('../support/paths');

/** Words that German has taken over, beside texts that have no word at all. */
const SAME_IN_GERMAN = [
  'Echo',
  'Mapping',
  'MQTT',
  'Setup',
  'in',
  'offline',
  'online',
  'Revision',
  'Mappings',
  'Name',
  'Server',
  'Flows',
  'Node',
  'Software',
  'Tab',
  'Tests',
];

const sources = ['src', 'host', 'editor', 'nodes']
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => path.endsWith('.ts'))
  .map((path) => ({ path, code: readFileSync(join(ROOT, path), 'utf8') }));

/** Runs each compiled file that defines texts with a `defineTexts` that records them, so that unexported tables count too. */
function allTexts() {
  const messages = require('#src/common/messages');
  const { defineTexts } = messages;
  const found = [];
  const defining = sources.filter(({ code }) => /= defineTexts\(/.test(code));
  const files = defining.map(({ path }) => require.resolve(join(ROOT, 'dist', path.replace(/ts$/, 'js'))));
  files.forEach(require);
  for (const [at, file] of files.entries()) {
    const loaded = require.cache[file];
    messages.defineTexts = (area, table) => {
      const makers = defineTexts(area, table);
      for (const [name, texts] of Object.entries(table))
        found.push({ ...defining[at], area, name, texts, make: makers[name], key: makers[name].key });
      return makers;
    };
    try {
      delete require.cache[file];
      require(file);
    } finally {
      messages.defineTexts = defineTexts;
      require.cache[file] = loaded;
    }
  }
  return found;
}

describe('the texts', () => {
  let texts;
  before(() => void (texts = allTexts()));
  const keysOf = (isWrong) => texts.filter(isWrong).map(({ key }) => key);

  it('have unique keys', () => {
    assert.ok(texts.length > 300);
    assert.deepEqual(
      keysOf(({ key }, at) => texts.findIndex((other) => other.key === key) !== at),
      [],
    );
  });

  it('are translated', () => {
    const wordsIn = (text) => text.replace(/\{\w+\}/g, '').match(/\p{L}{2,}/gu) ?? [];
    const isEnglish = (word) => !SAME_IN_GERMAN.includes(word);
    assert.deepEqual(
      keysOf(({ texts: { en, de } }) => en === de && wordsIn(en).some(isEnglish)),
      [],
    );
  });

  it('are all used', () => {
    const importsOf = ({ path, code }) =>
      [...code.matchAll(/from '(\.[^']*)'/g)].map(([, from]) => `${join(path, '..', from)}.ts`);
    const imports = new Map(sources.map((source) => [source, importsOf(source)]));
    const isUsed = ({ path, code, area, name }) => {
      const [, table] = new RegExp(String.raw`(\w+) = defineTexts\(\s*'${area}'`).exec(code);
      const users = sources.filter(
        (source) =>
          source.path === path ||
          imports.get(source).includes(path) ||
          (table !== 'TEXTS' && source.code.includes(table)),
      );
      const mentions = (files, pattern) => files.some((source) => new RegExp(pattern).test(source.code));
      // A text that is picked by a value, such as an error code, has that value somewhere.
      const isPicked =
        mentions(users, String.raw`${table}\[|\(${table}\b`) &&
        mentions(sources, String.raw`'${name}'|\b${name}: [^{]`);
      const isListed = mentions(users, String.raw`values\(${table}\)`);
      return (
        isPicked || isListed || mentions(users, String.raw`\.${name}\b|'${name}'|\b${name}\b[\w\s,]*\} = ${table}`)
      );
    };
    assert.deepEqual(
      keysOf((text) => !isUsed(text)),
      [],
    );
  });

  it('of statuses have under 20 characters, with 2 for each parameter', () => {
    const isShown = ({ path, name }) => {
      const call = new RegExp(String.raw`status\.show\w*\([^;]*\.${name}\(`);
      return sources.some((source) => dirname(source.path) === dirname(path) && call.test(source.code));
    };
    const statuses = texts.filter((text) => /status/i.test(text.area) || isShown(text));
    const params = new Proxy({}, { get: () => 12 });
    assert.ok(statuses.length > 50);
    assert.deepEqual(
      statuses
        .flatMap(({ make }) => LANGUAGES.map((language) => inWords(make(params), { language })))
        .filter((text) => text.length >= 20),
      [],
    );
  });
});

describe('the compiler', function () {
  this.timeout(60_000);

  it('refuses a missing language, a differing placeholder and a missing parameter', () => {
    const lines = [
      "import { defineTexts } from './messages';",
      "const TEXTS = defineTexts('a', { row: { en: 'Row {row}', de: 'Zeile {row}' } });",
      'TEXTS.row({ row: 1 });',
      "defineTexts('b', { row: { en: 'Row {row}' } });",
      "defineTexts('c', { row: { en: 'Row {row}', de: 'Zeile {zeile}' } });",
      "defineTexts('d', { row: { en: 'Row {row}', de: 'Zeile' } });",
      'TEXTS.row({});',
      'TEXTS.row();',
    ];
    const name = join(ROOT, 'src/common/sample.ts').replaceAll('\\', '/');
    const options = { strict: true, noEmit: true, lib: ['lib.es2023.d.ts'], types: [], module: ts.ModuleKind.Preserve };
    const host = ts.createCompilerHost(options);
    const { readFile } = host;
    host.readFile = (path) => (path === name ? lines.join('\n') : readFile(path));
    const program = ts.createProgram([name], options, host);
    const file = program.getSourceFile(name);
    const refused = program
      .getSemanticDiagnostics(file)
      .map(({ start }) => file.getLineAndCharacterOfPosition(start).line);
    assert.deepEqual([...new Set(refused)], [3, 4, 5, 6, 7]);
  });
});
