const assert = require('node:assert/strict');
const { Catalog, decodeSet } = require('../..');
const { mappingReport } = require('#src/mappings/report/report');
const { listMappings } = require('#src/setup/views/mappings');
const { RULES, siteOf } = require('../support/stranger');
const { pan, siteWith } = require('../support/mapping-flows');
const { SAMPLE, SAMPLE_SECRETS, local, remote, rule } = require('../support/set-bytes');

const reportOf = (bytes, more) =>
  mappingReport(decodeSet(bytes).root, { title: 'site.set', catalog: Catalog.builtIn, ...more });
const sectionOf = (page, id) =>
  page
    .split(`<h2 id="${id}">`)[1]
    .split('<h2')[0]
    .replaceAll('<wbr>', '')
    .replace(/(<[^>]+>|\s)+/g, ' ');

describe('the report', () => {
  it('groups by pattern, names devices, and indexes by camera and by server', () => {
    const bytes = siteWith(
      ...[1, 2, 3].map((id) => rule(id, id, [pan(1, 9)])),
      rule(4, 4, [local(1, 9, 1), pan(2, 4, 'gone')]),
    );
    const page = reportOf(bytes, { nameOf: (kind, number) => (kind === 'camera' && number === 9 ? 'Yard' : null) });
    assert.match(
      sectionOf(page, 'patterns'),
      /CrossSwitch\(VideoInput\) → PanLeft on G-Core \(3\).*Camera: 9 \[Yard\].*CrossSwitch on GeViSoft, PanLeft on G-Core \(1\)/,
    );
    assert.match(sectionOf(page, 'cameras'), / 4 4 9 Yard 1 – 4 $/);
    assert.match(sectionOf(page, 'servers'), /G-Core core 1 – 3 G-Core gone 4 GeViSoft 4/);
    assert.match(sectionOf(page, 'findings'), /error 4 There is no G-Core server/);
    assert.match(sectionOf(page, 'diagram'), /CrossSwitch → G-Core core: 3/);
    for (const [, id] of page.matchAll(/href="#(\w+)"/g)) assert.ok(page.includes(`id="${id}"`), id);
  });

  it('is dated, and has its revision, in English and in German', () => {
    const bytes = siteWith(rule(1, 1, [pan(1, 9, 'gone')]));
    const [english, german] = ['en', 'de'].map((language) =>
      reportOf(bytes, { language, revision: 12, date: new Date(2026, 2, 5, 12) }),
    );
    assert.match(english, /lang="en"[^]*As of 5 March 2026 · Revision 12/);
    assert.match(german, /lang="de"[^]*Stand: 5. März 2026 · Revision 12/);
    assert.match(sectionOf(german, 'findings'), /Fehler 1 Es gibt keinen G-Core-Server/);
    assert.doesNotMatch(german.split('<body>')[1].replace(/<[^>]+>/g, ' '), /\b(the|on|by|of|error|When)\b/);
  });

  it('lists the moved mappings apart, and in its indexes', () => {
    const moved = listMappings(decodeSet(siteWith(rule(1, 5, [pan(1, 9)], { caption: 'gate' }))).root, Catalog.builtIn);
    const page = reportOf(siteWith(rule(1, 1, [pan(1, 9)])), { moved });
    assert.match(page, /1 more runs in Node-RED/);
    assert.match(sectionOf(page, 'moved'), /N1 gate CrossSwitch\(VideoInput: 5\)/);
    assert.match(sectionOf(page, 'cameras'), / 5 N1 9 1 , N1 $/);
    assert.doesNotMatch(reportOf(SAMPLE), /Node-RED/);
  });

  it('gives the customer no advice, and says what could not be checked', () => {
    const page = reportOf(siteOf(...RULES, rule(5, 1, [pan(1, 9, 'north-cor')])));
    assert.match(page, /1 error and 0 warnings. 4 mappings could be checked only in part/);
    assert.doesNotMatch(page, /catalog|Did you mean|gevi |&quot;product/);
  });

  it('needs no other file, holds no secret, and keeps text as text', () => {
    const markup = '"><script src=//x>';
    const bytes = siteWith(
      rule(1, 1, [remote(1, 'GCore', 5, '@ Login (Password: "hunter2")', markup)], { caption: markup }),
    );
    assert.doesNotMatch(reportOf(bytes, { title: markup, nameOf: () => markup }), /hunter2|<script|<link|<img|url\(/);
    assert.doesNotMatch(reportOf(SAMPLE), SAMPLE_SECRETS);
  });
});
