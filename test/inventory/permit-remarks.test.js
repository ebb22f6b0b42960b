const assert = require('node:assert/strict');
const { readWatchlist } = require('#src/inventory/read-watchlist');
const { Watchlist } = require('#src/inventory/watchlist');
const { rowsOf, workbook } = require('../support/workbook');

const csv = (...lines) => readWatchlist(Buffer.from(lines.join('\n')));
const book = (sheets, more) => readWatchlist(workbook(sheets, more));
const standings = ({ permits }) =>
  ['K-A 1', 'K-A 2'].map((plate) => new Watchlist(permits).standingOf(plate, 0)).join(' ');
const LIST = rowsOf(['plate', 'name'], ['K-A 1', 'Ann'], ['K-A 2', 'Bob']);
const beside = (type, xml) => ({
  more: {
    'xl/_rels/s0.xml.rels': `<Relationships><Relationship Type="http://x/${type}" Target="part.xml"/></Relationships>`,
    'xl/part.xml': xml,
  },
});
const note = (cell, text) =>
  beside(
    'comments',
    `<comments><comment ref="${cell}"><text><r><t>Eve:</t></r><r><t>\n${text}</t></r></text></comment></comments>`,
  );

const [ALL, SECOND] = ['unclear unclear', 'valid unclear'];
/** How a text gets there, whom it concerns, and how the error names the place. */
const PLACES = {
  title: [(text) => csv(text, 'plate;name', 'K-A 1', 'K-A 2'), ALL, 'Cell A1'],
  footer: [(text) => csv('plate;until', 'K-A 1', 'K-A 2', `;${text}`), ALL, 'Cell B4'],
  section: [(text) => csv('name;plate', 'Ann;K-A 1', text, 'Cy', 'Bob;K-A 2'), SECOND, 'Cell A3'],
  'merged section': [
    (text) => book({ a: rowsOf(['plate', 'name'], ['K-A 1'], [text], ['K-A 2']) }, { merges: ['A3:B3'] }),
    SECOND,
    'Cell A3',
  ],
  remark: [(text) => csv('plate;remark', 'K-A 1;Ann', `K-A 2;${text}`, 'K-A 3;Cy'), SECOND, 'Cell B3'],
  'remark in a heading': [
    (text) =>
      csv(`plate (${text.replace(' (info)', '')})${text.endsWith('(info)') ? ' (info)' : ''}`, 'K-A 1', 'K-A 2'),
    ALL,
    'Cell A1',
  ],
  'sheet name': [(text) => book({ [text]: LIST }), ALL, 'Sheet "'],
  note: [(text) => book({ a: LIST }, note('B3', text)), SECOND, 'Note on B3'],
  'note on the header': [(text) => book({ a: LIST }, note('A1', text)), ALL, 'Note on A1'],
  'text box': [
    (text) => book({ a: LIST }, beside('drawing', `<d><xdr:sp><a:p><a:t>${text}</a:t></a:p></xdr:sp></d>`)),
    ALL,
    'Text box',
  ],
  'page footer': [
    (text) => book({ a: LIST }, { after: `<oddFooter>&amp;C&amp;"Arial,Bold"${text}</oddFooter>` }),
    ALL,
    'page',
  ],
  'cover sheet': [(text) => book({ a: LIST, b: rowsOf(['Site'], ['', text]) }), ALL, 'Sheet "b": Cell B2'],
  'name of a sheet with plates': [(text) => book({ a: LIST, [text]: rowsOf(['KA2']) }), SECOND, 'Sheet "'],
  'sheet with plates': [(text) => book({ a: LIST, b: rowsOf(['K-A 2', text]) }), SECOND, 'Sheet "b": Cell B1'],
};
const LIMITS =
  'Zufahrtsliste gültig bis 30.11.2026|nur am 24.12.|Anlieferung 2026-12-28|Mo 28 Dec|Dezember 2026|KW 50|06:00-12:00|6-12 Uhr|until 5 pm|Mo-Do|nur samstags|Monday|3 Tage|Sperrliste|Fahrzeug ist gesperrt|Ehemalige Mitarbeiter|do not admit|Block List|Stand 1.12.2026 bis 31.12.2026'.split(
    '|',
  );
const ORDINARY =
  'Zufahrtsliste 2026|Stand: 01.12.2026|Stand: Freitag, 25. Dezember 2026, 14:30 Uhr|Last updated 12/25/2026 5:00 PM|Gültige Kennzeichen|Ende GmbH|Sperrmüll Meier|Di Maria|Sun Logistics|Jan Mai|Tel. 0221-12-2026|Tel. 01.23.45.67.89|Tel. 0171/12 34 56|montag@example.org|Block A, Halle 2|gesperrt bis 1.1.2027 (info)'.split(
    '|',
  );

describe('what a list of permits says beside its columns', () => {
  for (const [place, [put, concerned, name]] of Object.entries(PLACES)) {
    it(`makes permits unclear if a ${place} may restrict them`, () => {
      for (const text of LIMITS) {
        const list = put(text);
        assert.equal(standings(list), concerned, text);
        assert.match(String(list.problem), new RegExp(`${name}.*"\\(info\\)"`), text);
      }
    });

    it(`takes no offence at an ordinary ${place}`, () => {
      for (const text of ORDINARY)
        assert.deepEqual([standings(put(text)), put(text).problem], ['valid valid', undefined], text);
    });
  }

  it('reads a label together with the cell beside it', () => {
    assert.equal(standings(csv('Gültig bis:;30.11.2026', 'plate;', 'K-A 1', 'K-A 2')), ALL);
    assert.equal(standings(csv('plate;name', 'K-A 1', 'K-A 2', 'Hinweis;bis 30.11.2026')), ALL);
    assert.equal(standings(csv('Stand:;30.11.2026', 'plate;name', 'K-A 1', 'K-A 2', 'Stand;1.12.2026')), 'valid valid');
  });

  it('takes no offence at people without a plate, leftovers, or a Mr Freitag', () => {
    const rows = [
      'Cy;;1.1.2020;gesperrt',
      'Di;n/a;1.1.2020',
      ';;;abgelaufen',
      '# Ed;K-A 9;1.1.2020',
      'Freitag;K-A 1',
      'Mo;K-A 2',
    ];
    const list = csv('Name;plate;until;status', ...rows);
    assert.deepEqual([standings(list), list.problem], ['valid valid', undefined]);
  });

  it('doubts a column by its heading', () => {
    for (const [heading, cell] of [
      ['Uhrzeit', '12'],
      ['Tage', '3'],
      ['Berechtigung', 'keine'],
      ['Access', 'none'],
      ['Zufahrt', 'nein'],
    ])
      assert.equal(standings(csv(`plate;${heading}`, 'K-A 1', `K-A 2;${cell}`)), SECOND, heading);
    assert.equal(standings(csv('plate;Zufahrt', 'K-A 1;ja', 'K-A 2;nein')), SECOND);
    for (const days of ['Mo;Di', '24.12.2026;25.12.2026'])
      assert.equal(standings(csv(`plate;${days}`, 'K-A 1;x', 'K-A 2')), ALL, days);
  });

  it('reads the remarks in the header, and does not advise switching a date column off', () => {
    assert.equal(standings(csv('plate;Liste gültig bis 30.11.2026', 'K-A 1', 'K-A 2')), ALL);
    const list = csv('plate;until (Mo-Fr)', 'K-A 1', 'K-A 2');
    assert.equal(standings(list), ALL);
    assert.match(String(list.problem), /Cell B1: .*Take it out of the heading\.$/);
    assert.equal(standings(csv('plate;until (z. B. 31.12.2027)', 'K-A 1', 'K-A 2')), 'valid valid');
  });

  it('knows the departments Archiv and Montage', () => {
    assert.equal(standings(csv('plate;Abteilung;remark', 'K-A 1;Archiv', 'K-A 2;;Montage')), 'valid valid');
  });

  it('takes a second column of plates, unless dates stand between the two, or it is information', () => {
    assert.equal(standings(csv('plate;name;plate', 'K-A 1;Ann;K-A 2')), 'valid valid');
    assert.equal(standings(csv('plate;plate;until', 'K-A 1;K-A 2;2030-01-01')), 'valid valid');
    assert.equal(standings(csv('plate;until;plate', 'K-A 1;2030-01-01;K-A 2', 'K-A 2')), SECOND);
    assert.equal(standings(csv('Gesperrt;;Erlaubt', 'plate;;plate', 'K-A 1;;K-A 2')), ALL);
    assert.equal(standings(csv('plate;plate (info)', 'K-A 1;K-A 2')), 'valid ');
  });

  it('lets no pattern or other row allow a plate that may be blocked', () => {
    assert.equal(standings(csv('plate', 'K-A *', 'Gesperrt', 'K-A 2')), SECOND);
    assert.equal(standings(csv('plate;remark', 'K-A *', 'K-A 2;Hausverbot')), SECOND);
    assert.equal(standings(book({ a: rowsOf(['plate'], ['K-A *']), Gesperrt: rowsOf(['K-A 2']) })), SECOND);
  });

  it('warns of a row that a stray quote has swallowed', () => {
    assert.match(csv('plate;name', 'K-A 1;"Big Joe', 'K-A 2;Al"').warnings.join(), /stray quote.*: 3\./);
    assert.doesNotMatch(csv('plate;name', 'K-A 1;"Big Joe', 'Main St, 12"').warnings.join(), /stray quote/);
  });
});
