const assert = require('node:assert/strict');
const { readWatchlist } = require('#src/inventory/read-watchlist');
const { Watchlist } = require('#src/inventory/watchlist');
const { rowsOf, workbook } = require('../support/workbook');

const NOON = new Date('2027-06-30T12:00').getTime();
const csv = (...lines) => readWatchlist(Buffer.from(lines.join('\n')));
const standings = ({ permits }) =>
  ['K-A 1', 'K-A 2'].map((plate) => new Watchlist(permits).standingOf(plate, NOON) ?? 'unlisted').join(' ');
const second = (heading, cell) => standings(csv(`plate;${heading}`, 'K-A 1', `K-A 2;${cell}`));
const each = (texts, check) => texts.split('|').forEach(check);

describe('a list of permits as offices keep it', () => {
  it('doubts the plates of people who wait or have left', () => {
    each(
      'Warteliste|Waiting list|permit withdrawn|not approved|noch nicht genehmigt|lapsed|Leavers|permit returned|Ausweis zurückgegeben|in Rente|retired|altes Kennzeichen|old plate',
      (text) => {
        assert.equal(second('Stellplatz', text), 'valid unclear', text);
        assert.equal(standings(csv('plate;name', 'K-A 1', text, 'K-A 2')), 'valid unclear', text);
      },
    );
  });

  it('keeps the others when such words concern nobody on the list', () => {
    assert.equal(standings(csv('plate', 'K-A 1', 'K-A 2', 'Warteliste')), 'valid valid');
    const sheets = { a: rowsOf(['plate'], ['K-A 1'], ['K-A 2']), Warteliste: rowsOf(['Ann']) };
    assert.equal(standings(readWatchlist(workbook(sheets))), 'valid valid');
    assert.equal(second('altes Kennzeichen', 'K-X 9'), 'valid valid');
    assert.equal(second('remark', 'altes Kennzeichen: K-X 9'), 'valid valid');
    assert.equal(standings(csv('plate;Warteliste', 'K-A 1;nein', 'K-A 2;ja')), 'valid unclear');
  });

  it("reads a permit's year, but not a car's, nor one beside an end", () => {
    assert.equal(standings(csv('plate;Parkausweis Jahr', 'K-A 1;2027', 'K-A 2;2026')), 'valid expired');
    assert.equal(standings(csv('plate;Permit year', 'K-A 1;2028', 'K-A 2;2026/27')), 'not-yet-valid unclear');
    assert.equal(second('Baujahr', '2019'), 'valid valid');
    assert.equal(second('Ausweis Jahr;bis', '2024;31.12.2028'), 'valid valid');
  });

  it('doubts a plate whose holder is struck through, but not for an old phone number', () => {
    const styles = '<fonts><font/><font><strike/></font></fonts><cellXfs><xf/><xf fontId="1"/></cellXfs>';
    const struck = (text) => `<c s="1" t="str"><v>${text}</v></c>`;
    const read = (...rows) => readWatchlist(workbook({ a: rowsOf(...rows) }, { styles }));
    const list = read(['plate', 'Name', 'Tel'], ['K-A 1', 'Ann', struck('12')], ['K-A 2', struck('Bob'), '13']);
    assert.equal(standings(list), 'valid unclear');
    assert.match(String(list.problem), /Cell B3: "Bob" is struck through/);
    assert.equal(standings(read(['plate', 'Nr'], ['K-A 1', '1'], ['K-A 2', struck('2')])), 'valid unclear');
    assert.equal(standings(read(['plate', 'plate 2'], [struck('K-A 1'), 'K-A 2'])), 'unlisted unclear');
  });

  it('takes no street for a date, and no bay for a block', () => {
    each('Straße des 17. Juni 5|Platz des 1. Mai 3|17.-Juni-Str. 4|12 May Road|disabled bay|until revoked', (text) =>
      assert.equal(second('remark', text), 'valid valid', text),
    );
    each('12 May|disabled|12 May Road, until 1 June', (text) =>
      assert.equal(second('remark', text), 'valid unclear', text),
    );
  });

  it('knows more headings for plates', () => {
    each('Registration plate|Vehicle Registration|Reg No|VRN|Autokennzeichen|Kennzeichen 1', (heading) =>
      assert.equal(standings(csv(`Name;${heading}`, 'Ann;K-A 1')), 'valid unlisted', heading),
    );
    each('Kennzeichen 1;Kennzeichen 2|Kennzeichen;2. Kennzeichen|plate;second plate', (header) =>
      assert.equal(standings(csv(header, 'K-A 1;K-A 2', 'K-A 3;-', 'K-A 4;n/a')), 'valid valid', header),
    );
  });

  it('prefers the usual heading, and leaves a second column unused that is not plainly plates', () => {
    assert.equal(standings(csv('Vehicle Registration', 'Reg No;plate', 'K-A 2;K-A 1')), 'valid unlisted');
    assert.equal(standings(csv('Reg No;Plate 1', 'K-A 2;K-A 1')), 'valid unlisted');
    for (const list of [
      csv('plate;plate 2', 'K-A 1;K-A 2, K-A 3'),
      csv('plate;until;plate 2', 'K-A 1;;K-A 2'),
      csv('plate;plate 2', 'K-A 1', 'sold;K-A 2', 'K-A 3'),
    ]) {
      assert.equal(standings(list), 'valid unlisted');
      assert.match(list.warnings.join(), /not used: "plate 2"/);
    }
  });

  it("takes a contact's office hours for no limit", () => {
    const withFooter = (text) => standings(csv('plate', 'K-A 1', 'K-A 2', text));
    each('Änderungen bitte an Frau Koch (Mo-Fr 8-16 Uhr)|Questions: reception Monday to Friday 08:00-16:00', (text) =>
      assert.equal(withFooter(text), 'valid valid', text),
    );
    each('Rückfragen an Frau Koch. Zufahrt Mo-Fr|Kontakt: Koch. Liste bis 30.11.2026|Mo-Fr (Kontakt: Koch)', (text) =>
      assert.equal(withFooter(text), 'unclear unclear', text),
    );
  });

  it('starts a permit on the day of joining', () => {
    assert.equal(standings(csv('plate;Eintritt', 'K-A 1;01.04.2019', 'K-A 2;01.03.2028')), 'valid not-yet-valid');
    assert.equal(second('Eintritt', '2019'), 'valid valid');
  });

  it('knows more words for no end', () => {
    each('bis auf Widerruf|bis auf Weiteres|until further notice|until revoked|n/a', (text) =>
      assert.equal(second('until', text), 'valid valid', text),
    );
    each('revoked|Widerruf|#N/A', (text) => assert.equal(second('until', text), 'valid unclear', text));
  });

  it('says that plates count whatever unread columns and headings say, and how to block', () => {
    const rows = [['Site'], ['plate', 'note'], ['K-A 1'], ['Moved away'], ['K-A 2'], ['Guests (info)'], ['K-A 3']];
    for (const list of [
      csv(...rows.map((row) => row.join(';'))),
      readWatchlist(workbook({ a: rowsOf(...rows) }, { merges: ['A4:B4'] })),
    ])
      assert.match(
        list.warnings.join('\n'),
        /not used: "note"\. .*headings.*: "Moved away", "Site"\. The plates count whatever these say.*column "blocked"/,
      );
    assert.match(csv('plate', 'Moved away', 'K-A 1').warnings.join('\n'), /"Moved away"\. The plates count whatever/);
  });
});
