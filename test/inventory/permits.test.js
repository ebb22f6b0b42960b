const assert = require('node:assert/strict');
const iconv = require('iconv-lite');
const { decodeTextFile } = require('#src/common/encodings');
const { readWatchlist } = require('#src/inventory/read-watchlist');
const { Watchlist } = require('#src/inventory/watchlist');
const { rowsOf, workbook } = require('../support/workbook');

const NOON = new Date('2027-06-30T12:00').getTime();
const read = (...lines) => readWatchlist(Buffer.from(lines.join('\n')));
const standings = ({ permits }, time = NOON) =>
  permits.map(({ plate }) => new Watchlist(permits).standingOf(plate, time)).join(' ');
const withColumn = (heading, cells) =>
  read(`plate;${heading}`, ...cells.split('|').map((cell, at) => `A${at};${cell}`));

describe('a further column of a watchlist', () => {
  for (const [heading, cells, expected] of [
    ['gesperrt', 'x|ja|WAHR|nein||-|vielleicht', 'blocked blocked blocked valid valid valid unclear'],
    ['Is blocked?', '1|0|1.0', 'blocked valid blocked'],
    ['inactive', 'yes|no', 'blocked valid'],
    ['Aktiv', 'ja|nein|', 'valid blocked unclear'],
    ['Status', 'aktiv|Gesperrt seit Mai|revoked||pending|1', 'valid blocked blocked valid unclear unclear'],
    ['Vertragsende', '31.12.2026|31.12.2027', 'expired valid'],
    ['gültig bis einschl.', '29.06.2027|30.06.2027', 'expired valid'],
    ['Stichtag', '31.12.2026|12/2026|01/02/2027|', 'unclear unclear unclear valid'],
    ['', '1.1.2026 - 31.12.2026', 'unclear'],
    ['Sperrgrund', 'Kündigung|', 'unclear valid'],
    ['Bemerkung', 'GESPERRT!|nur bis 31.12.2026|Chef|Block A|Tor 1', 'unclear unclear valid valid valid'],
    ['erstellt am', '1.1.2020', 'valid'],
    ['Personalnummer', '20200101|46752', 'valid valid'],
    ['Status (Info)', 'gesperrt|stolen', 'valid valid'],
  ]) {
    it(`"${heading}" with ${cells} gives ${expected}`, () => {
      const list = withColumn(heading, cells);
      assert.deepEqual([standings(list), list.problem !== undefined], [expected, expected.includes('unclear')]);
    });
  }

  it('is a problem if it says yes or no to an unknown question', () => {
    assert.match(String(withColumn('bezahlt', 'ja|nein').problem), /"bezahlt" says yes or no.*"\(info\)"/);
  });

  it('blocks a plate that a pattern or another row allows, on the days of its row', () => {
    const { permits } = read('plate;blocked;until', 'B-*', 'B-A 1;x', 'B-A 2;x;1.1.2020');
    assert.deepEqual(
      ['B-A 1', 'B-A 2'].map((plate) => new Watchlist(permits).standingOf(plate, NOON)),
      ['blocked', 'valid'],
    );
  });
});

describe('a permit that ends at 00:00', () => {
  it('counts for that whole day, unless it starts at a time of day', () => {
    const list = read(
      'plate;from;until',
      'A1;30.06.2027 00:00;30.06.2027 00:00',
      'A2;;2027-06-30T00:00:00.000',
      'A3;;6/30/2027 12:00:00 AM',
      'A4;;29.06.2027 24:00',
      'A5;29.06.2027 18:00;30.06.2027 00:00',
    );
    assert.equal(standings(list), 'valid valid valid expired unclear');
    assert.equal(standings(list, new Date('2027-07-01T00:00').getTime()), 'expired expired expired expired unclear');
    assert.match(String(list.problem), /Row 6: .*start or the end of that day/);
  });
});

describe('text in the column of plates', () => {
  it('is no plate if it is a title, a placeholder or a heading', () => {
    const others =
      'Visitors|LIEFERANTEN|Halle 2|Visitors (2027)|*** GÄSTE ***|n/a|N/A|k.A.|unknown|NO READ|folgt?|000000|XXX|Kfz-Kennz.';
    const plates = ['B-A 1', 'tölxy12', 'KA-*', 'hh gb *', 'BATMAN'];
    const { permits, warnings } = read('plate', ...others.split('|'), '-', 'Kennzeichen', ...plates);
    assert.deepEqual(
      permits,
      plates.map((plate) => ({ plate })),
    );
    assert.match(warnings.join('\n'), /placeholder.*: 2, 3, .*\n.*no digit: 22\./);
  });

  it("never lets a pattern match a camera's no-read", () => {
    const list = new Watchlist([{ plate: 'N*' }]);
    assert.deepEqual([list.standingOf('NOREAD', 0), list.standingOf('N-A 1', 0)], [undefined, 'valid']);
  });

  it('makes the plates below a title such as "Gesperrt" unclear', () => {
    const rows = [['plate', 'name'], ['A1'], ['Gesperrte Fahrzeuge'], ['A2'], ['Besucher'], ['A3']];
    assert.equal(standings(read(...rows.map((row) => row.join(';')))), 'valid unclear unclear');
    const merged = workbook({ a: rowsOf(...rows) }, { merges: ['A3:B3', 'A5:B5'] });
    assert.equal(standings(readWatchlist(merged)), 'valid unclear unclear');
  });

  it('is refused as a second header with other columns', () => {
    assert.equal(read('plate;name', 'A1', 'Kennzeichen;Name', 'A2').permits.length, 2);
    assert.throws(() => read('plate;name', 'A1', 'plate;until', 'A2;1.1.2020'), /Row 3: .*second header/);
  });
});

describe('a plate under conditional formatting', () => {
  const styles = '<dxfs><dxf><font><b/></font></dxf><dxf><font><strike/></font></dxf></dxfs>';
  const rows = rowsOf(['plate', 'left', 'blocked'], ['A1', 'gone', 'x'], ['A2', 'gone'], ['A3']);
  const readWith = (after) => readWatchlist(workbook({ a: rows }, { styles, after }));
  const rule = (sqref, format, formula) =>
    `<conditionalFormatting sqref="${sqref}"><cfRule dxfId="${format}"><formula>${formula}</formula></cfRule></conditionalFormatting>`;

  it('is unclear if a rule may strike it through', () => {
    const newer =
      '<x14:conditionalFormatting><x14:cfRule><xm:f>COUNTIF(Gone!C1,C2)</xm:f><x14:dxf><font><strike/></font></x14:dxf></x14:cfRule><xm:sqref>A3</xm:sqref></x14:conditionalFormatting>';
    for (const after of [rule('B9 A2:C3', 1, '$B2="gone"'), newer]) {
      assert.equal(standings(readWith(after)), 'blocked unclear valid');
      assert.match(String(readWith(after).problem), /Row 3: conditional formatting/);
    }
  });

  it('counts if the rule strikes nothing, or other cells, or follows a column that is read', () => {
    for (const after of [rule('A:A', 0, '$B2="gone"'), rule('B:B', 1, '$B2="gone"'), rule('A:C', 1, 'LOWER($C2)="x"')])
      assert.equal(standings(readWith(after)), 'blocked valid valid');
  });
});

describe('a CSV file for MS-DOS or the Macintosh', () => {
  const TEXTS = ['Kennzeichen;gültig bis', 'TÖL-A 1', 'MÜ-A 1', 'GÖ-A 1', 'Tür Süd;Straße;Gerät;Köln', 'Jörg;Café'];
  for (const [page, end] of [
    ['cp850', '\r\n'],
    ['cp437', '\r\n'],
    ['macintosh', '\r'],
  ]) {
    it(`is read in ${page}, as a guess`, () => {
      for (const line of TEXTS) {
        const { text, guess } = decodeTextFile(iconv.encode(line + end, page));
        assert.deepEqual([text, guess], [line + end, page.replace('437', '850')]);
      }
    });
  }

  it('is not seen in a file of Windows', () => {
    for (const line of [...TEXTS, '„Tor“ – Nord…;24”;O’Neil;Genetec™;90°']) {
      const { text, guess } = decodeTextFile(iconv.encode(`${line}\r\n`, 'windows-1252'));
      assert.deepEqual([text, guess], [`${line}\r\n`, undefined]);
    }
  });
});
