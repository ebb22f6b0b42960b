const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const ts = require('typescript');
const { TABLES } = require('#editor/api/translation/german/tables');
const { TOPICS } = require('#editor/api/translation/german/topics');
const { translated } = require('#editor/api/translation/translate');

const ROOT = join(__dirname, '../..');
const HOLE = '¤';
const PLACEHOLDER = /\{([#*+~>=]?)(\w+)\}/g;

/** Every sentence in these needs its German. */
const FINDING_FILES = [
  /^src\/doctor\/(?!survey)/,
  /^src\/mappings\/(action-patch|bulk-plan|check|review|learning\/unknown-codes)\.ts/,
  /^src\/mappings\/(flows|sheet)\//,
  /^src\/setup\/edits\/(clone|codes|retarget)\.ts/,
  /^src\/actions\/(selector-check|syntax|type-check)\.ts/,
  /^src\/inventory\/(directory|read-inventory)\.ts/,
  /^src\/(mqtt\/check-broker|links\/address|common\/(connection-problem|validation))\.ts/,
  /^nodes\/alarm\/settings\.ts/,
];
/** The starts of texts in those files that no finding shows: they go into flows, name columns, or stay inside. */
const NO_FINDINGS = [
  'gevi doctor',
  'timed out',
  '(a line over 64 KB)',
  'not action text',
  'as it came',
  'Imported action mappings',
  'They **',
  "Keep the tab's variables",
  'Mappings ¤-¤',
  '(sending)',
  'output caption',
  'mapping mappingnumber',
  'caption beschriftung',
  'input eingang',
  'server alias',
  'output ausgang',
  'step schritt',
  'product produkt',
  'link in',
  'link out',
  'link call',
];

const sourceFiles = ['src', 'host', 'nodes', 'editor/api']
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`))
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.ts') && !path.startsWith('editor/api/translation/'));

/** The strings of a file, with a hole for whatever is put into them. */
function stringsOf(path) {
  const strings = [];
  const visit = (node) => {
    if (ts.isImportDeclaration(node) || ts.isLiteralTypeNode(node)) return;
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) {
      const parts = node.head ? [node.head, ...node.templateSpans.map(({ literal }) => literal)] : [node];
      const isRaw = ts.isTaggedTemplateExpression(node.parent);
      const text = parts.map((part) => (isRaw ? part.rawText : part.text).replace(PLACEHOLDER, HOLE)).join(HOLE);
      strings.push({ text, isTopic: node.parent.name?.getText() === 'topic' });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, readFileSync(join(ROOT, path), 'utf8'), ts.ScriptTarget.Latest, true));
  return strings;
}

/** A hole before a capital is a whole sentence that is put in. */
const sentencesOf = (text) =>
  text.split(/(?<=[.?])(?:\s+|(?=¤))|(?<=¤)\s+(?=[A-Z][a-z]+ )/).map((sentence) => sentence.trim());
/** Without a final s, which the source adds for a plural. */
const wordsOf = (text) => text.replace(/s\b/g, '').match(/[A-Za-z\d]+/g) ?? [];
const entries = Object.values(TABLES).flatMap(Object.entries);

/** Whether the words are these pieces, whole and in a row. A finding is often put together from several strings. */
function isMadeOf(pieces, words) {
  const ends = [0];
  for (let end = 1; end <= words.length; end++)
    if (ends.some((start) => pieces.has(words.slice(start, end).join(' ')))) ends.push(end);
  return ends.at(-1) === words.length;
}

describe('the German tables', () => {
  let strings;
  before(() => (strings = new Map(sourceFiles.map((path) => [path, stringsOf(path)]))));

  it('have no English that the source has lost', () => {
    const texts = [...strings.values()].flat().map(({ text }) => text);
    const pieces = new Set(
      texts.flatMap(sentencesOf).flatMap((sentence) => sentence.split(HOLE).map((part) => wordsOf(part).join(' '))),
    );
    const isInSource = (english) =>
      english
        .replaceAll('{s}', '')
        .split(/\{[#*+~>=]?\w+\}/)
        .every((part) => isMadeOf(pieces, wordsOf(part)));
    const ours = entries.map(([english]) => english).filter((english) => !(english in TABLES.ZOD));
    assert.deepEqual(
      [...ours.filter((english) => !isInSource(english)), ...Object.keys(TOPICS).filter((key) => !texts.includes(key))],
      [],
    );
  });

  it('have every sentence and topic of the files that make findings', () => {
    const templates = entries.map(([english]) => english.replace(PLACEHOLDER, HOLE));
    const hasGerman = (sentence) => {
      const parts = sentence.replace(/\.$/, '').split(HOLE);
      const pattern = parts.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('.*');
      const regex = new RegExp(/^[A-Z].*\.$/.test(sentence) ? `^${pattern}$` : pattern);
      return templates.some((template) => regex.test(template));
    };
    // What stands before a colon, or is put in after one, may be a template of its own.
    const isCovered = (sentence) =>
      !/[a-z]{2}/i.test(sentence) ||
      hasGerman(sentence) ||
      (/^¤: /.test(sentence) && isCovered(sentence.slice(3))) ||
      (/^[^:]*¤: /.test(sentence) && sentence.split(/(?<=¤): /).every((part) => part === HOLE || hasGerman(part)));
    assert.deepEqual(
      FINDING_FILES.filter((pattern) => !sourceFiles.some((path) => pattern.test(path))),
      [],
    );
    const lacking = sourceFiles
      .filter((path) => FINDING_FILES.some((pattern) => pattern.test(path)))
      .flatMap((path) =>
        strings
          .get(path)
          .flatMap(({ text, isTopic }) =>
            isTopic
              ? [text].filter((topic) => !(topic in TOPICS))
              : sentencesOf(text)
                  .filter((sentence) => !(text in TOPICS) && /\w.* | .*\w|^[A-Z]\w+\.$/.test(sentence))
                  .filter((sentence) => !NO_FINDINGS.some((start) => sentence.startsWith(start)))
                  .filter((sentence) => !isCovered(sentence)),
          )
          .map((text) => `${path}: ${text}`),
      );
    assert.deepEqual(lacking, []);
  });

  it('have each template once, and its German with the same placeholders', () => {
    assert.equal(new Map(entries).size, entries.length);
    const namesIn = (text) => [...new Set(text.match(/(?<=\{[#*+~>=]?)\w+(?=[|}])/g))].filter((name) => name !== 's');
    for (const [english, german] of entries) assert.deepEqual(namesIn(german).sort(), namesIn(english).sort(), english);
  });

  it('have no template that another one hides', () => {
    const hidden = entries.filter(([english, german]) => {
      const values = {};
      const sample = english.replaceAll('{s}', 's').replace(PLACEHOLDER, (_, sign, name, at) => {
        const given = sign === '>' ? 'a Buffer' : String(at + 2);
        values[name] = sign === '>' ? 'ein Buffer' : given;
        return given;
      });
      const expected = german.replace(/\{(\w+)(?:\|[^|]*\|([^}]*))?\}/g, (_, name, many) => many ?? values[name]);
      return translated({ problem: `${sample}.` }, 'draft/match', 'de').problem !== `${expected}.`;
    });
    assert.deepEqual(hidden, []);
  });
});
