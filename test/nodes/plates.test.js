const assert = require('node:assert/strict');
const { rmSync, writeFileSync } = require('node:fs');
const { readPlates, Watchlist } = require('#src/inventory/watchlist');
const { gevi } = require('../support/flows');
const { tempFile } = require('../support/lifecycle');
const { SAVED_FORMS } = require('../support/saved-forms');
const { startWired } = require('../support/wired');

const seen = (plate) => `NPRRecognition(Channel: 5, PlateNo: "${plate}")`;

describe('a watchlist', () => {
  it('ignores case, spaces and hyphens, and knows * and ?', () => {
    const list = new Watchlist(['B-XY 123', 'hh gb *', 'MÜ-A ?7', '*X*Y']);
    const plates = [
      'bxy123',
      'B XY–123',
      'HH-GB 1',
      'mü a 17',
      'AXXYY',
      'B-XY 1234',
      'MU-A 17',
      'MÜ-A 7',
      'B-XY 12?',
      '',
    ];
    assert.deepEqual(
      plates.filter((plate) => list.has(plate)),
      plates.slice(0, 5),
    );
    assert.equal(new Watchlist(['*']).has('??'), false);
  });

  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    it(`is read from a table in ${form}`, () => {
      assert.deepEqual(readPlates(save('Zufahrt\nName;Kennzeichen\nMüller;MÜ-A 1\nBesuch;\nLager; B-X 2 \n')), [
        'MÜ-A 1',
        'B-X 2',
      ]);
    });
  }

  it('refuses a file whose cell would let in every car, or holds two plates', () => {
    for (const cell of ['?', '*', '"B-A 1, B-A 2"'])
      assert.throws(() => readPlates(Buffer.from(`plate\n${cell}`)), /Row 2/);
  });
});

describe('gevi-event with plates', () => {
  it('marks each plate, or passes only those that are listed', async () => {
    const { flow, peer } = await startWired(
      [
        gevi('event', 'a', { plates: ['B-XY 123'] }, 'marked'),
        gevi('event', 'b', { plates: 'b xy*', platesOnly: true }, 'only'),
      ],
      { product: 'gcore' },
    );
    peer.push(seen('M-AB 9'), 'GTectVMDAlarm(Channel: 5)', seen('BXY123'));
    assert.deepEqual(
      (await flow.received('marked', 3)).map(({ payload }) => payload.data.watchlistMatch),
      [false, undefined, true],
    );
    assert.deepEqual(
      (await flow.received('only')).map(({ payload }) => payload.data.PlateNo),
      ['BXY123'],
    );
  });

  it('follows its file, and matches nothing of it while it cannot be read', async () => {
    const platesFile = tempFile('plates.csv', 'plate\nB-A 1');
    const { flow, peer } = await startWired([gevi('event', 'e', { platesFile }, 'out')], { product: 'gcore' });
    const matches = async (...plates) => {
      flow.out.out.length = 0;
      peer.push(...plates.map(seen));
      return (await flow.received('out', plates.length)).map(({ payload }) => payload.data.watchlistMatch);
    };
    assert.deepEqual(await matches('BA1', 'BA2'), [true, false]);
    rmSync(platesFile);
    await flow.shows('e', 'no plates file');
    assert.deepEqual(await matches('BA1'), [null]);
    writeFileSync(platesFile, 'plate\nB-A 2');
    await flow.shows('e', 'connected');
    assert.deepEqual(await matches('BA1', 'BA2'), [false, true]);
  });

  it('warns of plates that are left out because another column starts with #', () => {
    const warnings = [];
    const plates = readPlates(Buffer.from('bay,plate\n#1,B-A 1\n2,B-A 2\n'), undefined, (text) =>
      warnings.push(String(text)),
    );
    assert.deepEqual(
      [plates, warnings],
      [['B-A 2'], ['These rows start with #, so their plates are not on the list: 2.']],
    );
  });
});
