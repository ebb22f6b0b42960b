const assert = require('node:assert/strict');
const { guardText, isMangled, unguardText } = require('#src/mappings/sheet/text-guard');

describe('a cell of a CSV in a code page', () => {
  it('counts as unchanged if it was misread or has lost letters, but not if it was edited', () => {
    const cells = ['Âõîä', '????', 'Двор', 'Вхож'];
    assert.deepEqual(
      cells.map((cell) => isMangled(cell, 'Вход', true)),
      [true, true, false, false],
    );
  });
});

describe('the apostrophe in a CSV', () => {
  it('stands before numbers and dates, and not before names', () => {
    const [names, others] = [
      ['T1', 'E2', '3T', 'ET 4', 'AM1'],
      ['1E5', '1.5e-3', '2026-03-01T08:00', '5 pm', 'Mar1', "'T1"],
    ];
    assert.deepEqual(
      [...names, ...others].filter((text) => guardText(text, 'csv') !== text),
      others,
    );
    for (const text of [...names, ...others]) assert.equal(unguardText(guardText(text, 'csv')), text);
  });

  it('is taken off a name in an older file', () => assert.equal(unguardText("'T1"), 'T1'));
});
