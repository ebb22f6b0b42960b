const assert = require('node:assert/strict');
const { z } = require('zod');
const { GeviError, within } = require('#src/common/errors');
const { issue, refuse } = require('#src/common/issues');
const { defineTexts, inWords, joined, setting, worded } = require('#src/common/messages');
const { validate } = require('#src/common/validation');
const { someOf } = require('#src/common/wording');

const GERMAN = { language: 'de' };
const TEXTS = defineTexts('test', {
  cameras: { en: '{count} {count|camera|cameras} on {monitor}.', de: '{count} {count|Kamera|Kameras} auf {monitor}.' },
  braces: { en: 'Write {{camera}} or { x, y }.', de: 'Schreiben Sie {{camera}} oder { x, y }.' },
  row: { en: 'Row {row}', de: 'Zeile {row}' },
});
const failureOf = (work) => {
  try {
    work();
  } catch (error) {
    return error;
  }
  assert.fail('It did not throw.');
};

describe('a message', () => {
  it('is worded in each language, with its plural', () => {
    const [one, none] = [1, 0].map((count) => TEXTS.cameras({ count, monitor: 'Hall' }));
    assert.deepEqual([one, none].map(String), ['1 camera on Hall.', '0 cameras on Hall.']);
    assert.deepEqual(worded({ list: [one, none] }, GERMAN), { list: ['1 Kamera auf Hall.', '0 Kameras auf Hall.'] });
  });

  it("leaves users' text alone, even where it looks like a placeholder or one of our sentences", () => {
    for (const monitor of ['{count}', '$&', 'nothing', 'Row 3: is missing'])
      assert.equal(inWords(TEXTS.cameras({ count: 2, monitor }), GERMAN), `2 Kameras auf ${monitor}.`);
    assert.equal(inWords(TEXTS.braces()), 'Write {camera} or { x, y }.');
  });

  it('keeps its key through a place and further sentences', () => {
    const message = TEXTS.cameras({ count: 2, monitor: 1 }).and(undefined, TEXTS.braces());
    const error = failureOf(() =>
      within('site.csv', () =>
        within(TEXTS.row({ row: 7 }), () => {
          throw new GeviError('BAD_FILE', message);
        }),
      ),
    );
    assert.deepEqual([error.key, error.params], ['test.cameras', { count: 2, monitor: 1 }]);
    assert.deepEqual(error.place.map(String), ['site.csv', 'Row 7']);
    assert.equal(error.message, 'site.csv: Row 7: 2 cameras on 1. Write {camera} or { x, y }.');
    assert.match(inWords(error.problem, GERMAN), /^site.csv: Zeile 7: 2 Kameras auf 1. Schreiben/);
  });

  it('lists the first ten of many', () => {
    const list = someOf(Array.from({ length: 12 }, (_, at) => at));
    assert.equal(inWords(list, GERMAN), '0, 1, 2, 3, 4, 5, 6, 7, 8, 9 und 2 weitere');
  });

  it('names a setting by its label for a reader who has one', () => {
    const labelOf = (name) => ({ stopAfter: 'Beenden nach' })[name];
    const both = joined([setting('stopAfter'), setting('pool')]);
    assert.deepEqual([inWords(both), inWords(both, { ...GERMAN, labelOf })], ['stopAfter, pool', 'Beenden nach, pool']);
  });

  it('is still made from a sentence by programs that use the library', () => {
    const error = new (require('../..').GeviError)('BAD_INPUT', 'Their own {words}.');
    assert.deepEqual([error.message, inWords(error.problem, GERMAN)], ['Their own {words}.', 'Their own {words}.']);
  });
});

describe('what a schema finds wrong', () => {
  const row = TEXTS.row({ row: 1 });
  for (const [schema, input, english, german] of [
    [z.number(), 'x', 'expected number, received string', 'erwartet wird eine Zahl, angegeben ist Text'],
    [z.number().min(1), 0, 'must be at least 1', 'muss mindestens 1 sein'],
    [z.number().positive(), 0, 'must be above 0', 'muss größer als 0 sein'],
    [z.string().max(1), 'ab', 'can have at most 1 character', 'darf höchstens 1 Zeichen haben'],
    [z.array(z.int()).min(2), [], 'needs at least 2 items', 'braucht mindestens 2 Einträge'],
    [
      z.enum(['a', 'b']),
      [],
      'expected one of "a"|"b", got a list',
      'erwartet wird eines von "a"|"b", angegeben ist eine Liste',
    ],
    [z.strictObject({}), { a: 1 }, 'Unrecognized key: "a"', 'unbekannt: "a"'],
    [z.object({ a: z.int() }), {}, 'a: is missing', 'a: fehlt'],
    [z.int(), '${PORT}', 'the environment variable PORT is not set', 'Die Umgebungsvariable PORT ist nicht gesetzt'],
    [z.int(issue(row)), 'x', 'Row 1', 'Zeile 1'],
    [z.int().transform((_, context) => refuse(context, row)), 1, 'Row 1', 'Zeile 1'],
  ])
    it(`is worded in both languages: ${english}`, () => {
      const error = failureOf(() => validate(schema, input, 'BAD_INPUT', 'x'));
      assert.deepEqual(
        [error.message, inWords(error.problem, GERMAN)],
        [`Check x: ${english}.`, `Prüfen Sie x: ${german}.`],
      );
    });
});
