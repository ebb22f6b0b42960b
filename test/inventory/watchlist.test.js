const assert = require('node:assert/strict');
const fc = require('fast-check');
const { readWatchlist } = require('#src/inventory/read-watchlist');
const { readDate } = require('#src/inventory/typed-date');
const { Watchlist } = require('#src/inventory/watchlist');
const { SAVED_FORMS } = require('../support/saved-forms');
const { rowsOf, workbook } = require('../support/workbook');

const matches = (listed, plate) => new Watchlist([{ plate: listed }]).standingOf(plate, 0) === 'valid';
const read = (...lines) => readWatchlist(Buffer.from(lines.join('\n')));
const at = (local) => new Date(local).getTime();
const YEAR = { from: at('2027-01-01T00:00'), until: at('2028-01-01T00:00') };

describe('a listed plate', () => {
  // What is listed, the readings that match, and those that do not.
  const TABLE = [
    ['B-XY 123', ['bxy123', 'B XY–123', 'BXY 123', 'B-XY123'], ['B-XY 1234', 'B-XY 12?', '']],
    ['K-AB 123', ['KAB123', 'K AB 1 23'], ['KA-B 123', 'KA B123']],
    ['K-A 13', ['K_A_13', 'K.A.13'], ['K-A 13_', 'K-A 13#', 'K-A 13.', '_K-A 13', 'K-_A 13', 'KA1_3', 'K-A 1.3']],
    ['KAB123', ['K-AB 123', 'KA-B 123'], []],
    ['12-345 A', ['12345A'], ['123-45 A']],
    ['TÖL-XY 12', ['TOLXY12', 'töl xy 12', 'TO\u0308L-XY 12'], ['TO-LXY 12', 'TÄL-XY 12']],
    ['BO-A 1', ['BOA1'], ['BÖ-A 1']],
    ['ČK 123-AB', ['CK123AB'], []],
    ['hh gb *', ['HH-GB 1', 'HHGB1'], ['H-HG B 1', 'HH-GBX 1']],
    ['B-*', ['B-A 1', 'B A B 1'], ['BN-A 1']],
    ['B*', ['B-A 1', 'BN-A 1'], ['AB 1']],
    ['MÜ-A ?7', ['mü a 17', 'MU-A 17'], ['MÜ-A 7', 'M-ÜA 17']],
    ['*X*Y', ['AXXYY', 'A-X 1 Y'], ['AXYZ']],
    ['*-AB 1', ['K-AB 1', 'KAB1'], ['KA-B 1']],
    ['*', ['A1'], ['??']],
  ];
  for (const [listed, same, others] of TABLE) {
    it(`${listed} matches only its own car`, () => {
      assert.deepEqual(
        [...same, ...others].filter((plate) => matches(listed, plate)),
        same,
      );
    });
  }

  it('matches itself, and itself without gaps', () => {
    const groups = fc.array(fc.stringMatching(/^[A-CÖ0-2]{1,4}$/), { minLength: 1, maxLength: 8 });
    const check = (parts) =>
      matches(parts.join('-'), parts.join(' ')) &&
      matches(parts.join('-'), parts.join('')) &&
      matches(parts.join(''), parts.join('-'));
    fc.assert(fc.property(groups, check));
  });
});

describe('a typed date', () => {
  const DAY = { start: at('2027-12-31T00:00'), end: at('2028-01-01T00:00') };

  it('is read in the spellings that people use', () => {
    const spellings =
      '2027-12-31|2027/12/31|2027.12.31|20271231|31.12.2027|31. 12. 2027|31.12.27|31/12/2027|12/31/2027|12/31/27|31-12-2027|31. Dezember 2027|31 Dec 2027|31-Dec-27|December 31st, 2027|Fr, 31.12.2027|Friday, December 31, 2027|Freitag, den 31. Dez. 2027';
    for (const text of spellings.split('|')) assert.deepEqual(readDate(text), DAY, text);
  });

  it('may have a time, and a zone', () => {
    const times = {
      '2027-12-31T18:30:00': '2027-12-31T18:30',
      '31.12.2027, 18:30 Uhr': '2027-12-31T18:30',
      '31.12.2027 18 Uhr': '2027-12-31T18:00',
      '12/31/2027 6:30 PM': '2027-12-31T18:30',
      '12/31/2027 12:05 am': '2027-12-31T00:05',
      '31.12.2027 24:00': '2028-01-01T00:00',
      '2027-12-31T18:30:00.000Z': '2027-12-31T18:30Z',
      '2027-12-31 18:30-03:30': '2027-12-31T22:00Z',
    };
    for (const [text, time] of Object.entries(times)) assert.equal(readDate(text).start, at(time), text);
    for (const text of ['23:59', '23:59:59', '24:00']) assert.equal(readDate(`31.12.2027 ${text}`).end, DAY.end, text);
  });

  it('is refused if it can mean two days, or none', () => {
    for (const text of ['01/02/2027', '1-2-2027', '27-12-31', '31/12/27', '31.12.99'])
      assert.throws(() => readDate(text), /more than one day/, text);
    for (const text of [
      '31.02.2027',
      '31.12.',
      '12/2027',
      'Dec 2027',
      '46752',
      '2027',
      '18:00',
      '31.12.2027 25:00',
      '1 Foo 2027',
      '31.12.0027',
    ])
      assert.throws(() => readDate(text), /is no date/, text);
    assert.throws(() => readDate('46752'), /Format the column as dates/);
    assert.equal(readDate('02/02/2027').start, at('2027-02-02T00:00'));
  });
});

describe('a watchlist file', () => {
  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    it(`is read from a table in ${form}`, () => {
      const { permits } = readWatchlist(
        save('Zufahrt\nName;Kennzeichen;gültig bis\nMüller;MÜ-A 1;31.12.2027\nBesuch;\nLager; B-X 2 \n'),
      );
      assert.deepEqual(permits, [{ plate: 'MÜ-A 1', until: YEAR.until }, { plate: 'B-X 2' }]);
    });
  }

  it('is refused if a cell would let in every car, or is not one plate', () => {
    for (const cell of ['?', '*', '"B-A 1, B-A 2"', '1.23E+05']) assert.throws(() => read('plate', cell), /Row 2/);
  });

  it('reads a plate of digits as the spreadsheet showed it', () => {
    assert.deepEqual(read('plate', '1234.0', '="0042"').permits, [{ plate: '1234' }, { plate: '0042' }]);
  });

  it('does not take the stars of bold Markdown for wildcards', () => {
    assert.deepEqual(read('plate', '**B-A 1**').permits, [{ plate: 'B-A 1' }]);
  });

  it('knows its dates by many headings', () => {
    const headings =
      'EffectiveDate;ExpiryDate|gültig ab;gültig bis|Gueltig von;Ablaufdatum|valid_from;valid_to|Start;End|von;bis|Effective Start Date (YYYY-MM-DD);Effective End Date|Start time;Expires on';
    for (const pair of headings.split('|'))
      assert.deepEqual(
        read(`License Plate No.;${pair}`, 'A1;1.1.2027;31.12.2027'),
        { permits: [{ plate: 'A1', ...YEAR }], warnings: [] },
        pair,
      );
  });

  it('counts a permit from the start of its first day to the end of its last', () => {
    const list = new Watchlist(
      read('plate;from;until', 'A1;1.1.2027;31.12.2027', 'B1;;1.1.2020', 'B1;sofort;unbefristet').permits,
    );
    assert.deepEqual(
      [YEAR.from - 1, YEAR.from, YEAR.until - 1, YEAR.until].map((time) => list.standingOf('A1', time)),
      ['not-yet-valid', 'valid', 'valid', 'expired'],
    );
    assert.equal(list.standingOf('B1', YEAR.from), 'valid');
  });

  it('reads a period in one cell, and the order of a date from its heading', () => {
    const periods = [
      '1.1.2027 - 31.12.2027',
      '01.01.2027-31.12.2027',
      'vom 1.1.2027 bis 31.12.2027',
      'ab 1.1.2027',
      'bis 31.12.2027',
      '31.12.2027',
    ];
    assert.deepEqual(
      read('plate;Gültigkeit', ...periods.map((period) => `A1;${period}`)).permits,
      [YEAR, YEAR, YEAR, { from: YEAR.from }, { until: YEAR.until }, { isUnclear: true }].map((dates) => ({
        plate: 'A1',
        ...dates,
      })),
    );
    assert.equal(read('plate;from (TT/MM/JJJJ)', 'A1;01/02/2027').permits[0].from, at('2027-02-01T00:00'));
    assert.equal(read('plate;from (MM/DD/YYYY)', 'A1;01/02/2027').permits[0].from, at('2027-01-02T00:00'));
  });

  it('refuses the rows whose dates are unclear, names them, and keeps the others', () => {
    const { permits, problem } = read(
      'plate;from;until',
      'A1;;01/02/2027',
      'A2;;Ostern',
      'A3;2.1.2027;1.1.2027',
      'A4;;-',
    );
    assert.deepEqual(
      permits.map(({ isUnclear }) => isUnclear),
      [true, true, true, undefined],
    );
    assert.match(
      String(problem),
      /corrected: 2, 3, 4\.\nRow 2: .*more than one day.*\nRow 3: .*no date.*\nRow 4: .*ends before/,
    );
  });

  it('names the columns and rows that it does not use', () => {
    const { permits, warnings } = read('bay,plate,TÜV bis,', '#1,B-A 1', '2,B-A 2,1.1.2020,x');
    assert.deepEqual(permits, [{ plate: 'B-A 2' }]);
    assert.match(String(warnings[0]), /not used: "bay", "TÜV bis", D \(no heading\)\./);
    assert.equal(String(warnings[1]), 'These rows start with #, so their plates are not on the list: 2.');
  });

  describe('as an xlsx', () => {
    const styles =
      '<fonts><font/><font><strike/></font></fonts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf fontId="1"/><xf numFmtId="22"/></cellXfs>';
    const date = (days) => `<c s="${days % 1 ? 3 : 1}"><v>${days}</v></c>`;
    const struck = (text) => `<c s="2" t="str"><v>${text}</v></c>`;
    const readSheet = (rows, more) => readWatchlist(workbook({ a: rowsOf(...rows) }, { styles, ...more }));

    it('has date cells, counted from 1900 or 1904', () => {
      const rows = (offset) => [
        ['plate', 'from', 'until'],
        ['A1', date(46388 - offset), date(46752 - offset)],
        ['A2', date(46388.75 - offset)],
      ];
      const expected = [
        { plate: 'A1', ...YEAR },
        { plate: 'A2', from: at('2027-01-01T18:00') },
      ];
      assert.deepEqual(readSheet(rows(0)).permits, expected);
      assert.deepEqual(readSheet(rows(1462), { properties: 'date1904="1"' }).permits, expected);
    });

    it('gives a merged date to each of its plates, under a header of two rows', () => {
      const rows = [['Kennzeichen', 'gültig'], ['', 'von', 'bis'], ['A1', date(46388), date(46752)], ['A2']];
      assert.deepEqual(readSheet(rows, { merges: ['A1:A2', 'B1:C1', 'B3:B4', 'C3:C4'] }), {
        permits: ['A1', 'A2'].map((plate) => ({ plate, ...YEAR })),
        warnings: [],
      });
    });

    it('lists no plate that is struck through, and trusts no such date or failed formula', () => {
      const inRun = '<c t="inlineStr"><is><r><rPr><strike/></rPr><t>A2</t></r></is></c>';
      const { permits, warnings } = readSheet(
        [
          ['plate', 'until'],
          [struck('A1')],
          [inRun],
          ['<c t="s"><v>0</v></c>'],
          ['A4', struck('31.12.2027')],
          ['A5', '<c><f>X1</f></c>'],
        ],
        { strings: '<si><r><rPr><strike val="true"/></rPr><t>A3</t></r></si>' },
      );
      assert.deepEqual(
        permits,
        ['A4', 'A5'].map((plate) => ({ plate, isUnclear: true })),
      );
      assert.deepEqual(warnings.map(String), [
        'The plates in these rows are struck through, so they are not on the list: 2, 3, 4.',
      ]);
    });
  });
});
