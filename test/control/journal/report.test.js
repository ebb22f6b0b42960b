const assert = require('node:assert/strict');
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { strFromU8, unzipSync } = require('fflate');
const { SaxesParser } = require('saxes');
const { iso } = require('#src/control/journal/entries');
const { monthFiles } = require('#src/control/journal/month-files');
const { Figures } = require('#src/control/journal/report/figures');
const { Period } = require('#src/control/journal/report/period');
const { journalReport, reportSchema } = require('#src/control/journal/report/report');
const { Rows } = require('#src/control/journal/report/rows');
const { tablesOf } = require('#src/control/journal/report/tables');
const { Script } = require('../../support/journal');

const NOW = Script.time('06-15T12:00');
/** Ten hours, so that an hour is ten percent. */
const TEN_HOURS = { start: '2026-03-10T00:00', end: '2026-03-10T10:00' };
const GATE = { cameras: [{ camera: 1, name: 'Gate', online: true }] };

const periodOf = (asked, zone = 'UTC', now = NOW) => new Period(reportSchema.parse(asked), zone, now);
const reportOf = ({ folder }, asked) =>
  journalReport([folder], { ...reportSchema.parse({ ...TEN_HOURS, timeZone: 'UTC', ...asked }), now: NOW });

/** Its tables as lists, with times as `08:00` and durations in seconds. */
async function read({ folder }, asked = TEN_HOURS, zone) {
  const { summary, ...tables } = tablesOf(await Figures.of(await monthFiles([folder]), periodOf(asked, zone)), 'en');
  const plain = (value, unit) => {
    if (typeof value !== 'number') return value ?? '';
    return unit === 'time' ? iso(value).slice(11, 16) : unit === 'duration' ? value / 1000 : value;
  };
  const listed = ({ rows, columns }) =>
    [...rows()].map((row) => row.map((value, at) => plain(value, columns[at].unit)));
  return {
    ...Object.fromEntries(summary.map(({ label, value, unit }) => [label, plain(value, unit)])),
    ...Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, listed(table)])),
  };
}

const begun = (state) => new Script().start('03-10T00:00', state);

describe("a report's period", () => {
  const span = (...given) => {
    const { start, end } = periodOf(...given);
    return [iso(start), iso(end)].map((time) => time.slice(0, 16));
  };

  it('is last month by the clock of its zone', () => {
    const newYear = Date.parse('2025-12-31T23:30Z');
    assert.deepEqual(span({}, 'Europe/Berlin', newYear), ['2025-11-30T23:00', '2025-12-31T23:00']);
    assert.deepEqual(span({}, 'UTC', newYear), ['2025-11-01T00:00', '2025-12-01T00:00']);
  });

  it('takes a date for its whole day, and ends no later than now', () => {
    assert.deepEqual(span({ start: '2026-03-01', end: '2026-03-02' }), ['2026-03-01T00:00', '2026-03-03T00:00']);
    assert.deepEqual(span({ month: '2026-06' }), ['2026-06-01T00:00', '2026-06-15T12:00']);
  });

  it('has a short day when summer time begins, also at midnight', () => {
    for (const [month, zone, date] of [
      ['2026-03', 'Europe/Berlin', '2026-03-29'],
      ['2025-09', 'America/Santiago', '2025-09-07'],
    ]) {
      const period = periodOf({ month }, zone);
      const odd = period.days.filter(({ start, end }) => end - start !== 24 * 3600_000);
      assert.deepEqual(
        odd.map((day) => [day.date, (day.end - day.start) / 3600_000]),
        [[date, 23]],
      );
      for (const [at, { start, end }] of period.days.entries())
        assert.deepEqual([period.dayOf(start), period.dayOf(end - 1)], [at, at]);
    }
  });

  for (const [asked, problem] of [
    [{ month: '2026-03', start: '2026-03-01' }, /either a month/],
    [{ end: '2026-03-01' }, /needs a start/],
    [{ month: '2026-07' }, /begin in the past/],
    [{ start: '2026-03-05', end: '2026-03-01' }, /before its start/],
    [{ start: '2001-01-01' }, /at most 3660 days/],
  ])
    it(`refuses ${JSON.stringify(asked)}`, () => assert.throws(() => periodOf(asked), problem));
});

describe("a report's alarms", () => {
  it('have their response and reason, and only acknowledged ones count for the median', async () => {
    const script = begun();
    for (const [hour, seconds] of [
      [1, '00:10'],
      [2, '00:30'],
      [3, '04:00'],
      [4, '01:00'],
    ]) {
      const note = script.runTo(`03-10T0${hour}:00`).alarm('Gate');
      script.runTo(`03-10T0${hour}:${seconds}`);
      note('acknowledged', { by: 'anna', reason: `round ${hour}` });
      note('stopped');
    }
    script.runTo('03-10T05:00').alarm('Roof', { area: 'Top', nodeName: 'Held open' })('escalated');
    const report = await read(script.runTo('03-10T10:00'));
    assert.deepEqual(report.alarms[0], ['01:00', 'Gate', '', 'high', 10, 'anna', 'round 1', '01:00']);
    assert.deepEqual(report.alarms[4], [
      '05:00',
      'Roof (Held open)',
      'Top',
      'high, escalated',
      'not acknowledged',
      '',
      '',
      'still running',
    ]);
    assert.deepEqual([report['Median response'], report['Longest response'], report['Not acknowledged']], [45, 240, 1]);
  });

  it('belong to the day and month of their start, and are followed into the next', async () => {
    const script = new Script().start('03-31T21:00');
    const march = script.runTo('03-31T21:59').alarm('March');
    script.runTo('03-31T22:01').alarm('April')('stopped');
    script.runTo('04-01T06:59');
    march('acknowledged', { by: 'ben' });
    march('stopped');
    const [first, second] = await Promise.all(
      ['2026-03', '2026-04'].map((month) => read(script, { month }, 'Europe/Berlin')),
    );
    assert.deepEqual(first.alarms, [['21:59', 'March', '', 'high', 9 * 3600, 'ben', '', '06:59']]);
    assert.deepEqual(first.days.at(-1).slice(0, 2), ['2026-03-31', 1]);
    assert.deepEqual(
      second.alarms.map(([, name]) => name),
      ['April'],
    );
  });

  it('are listed once whichever entry a crash has taken, or a restored record repeats', async () => {
    const script = begun();
    script.runTo('03-10T01:00').alarm('No end');
    const repeated = script.alarm('Twice');
    repeated('stopped');
    script.start('03-10T02:00', {}, 'crashed');
    repeated('stopped');
    const lost = { kind: 'alarm', id: 'lost', name: 'No start', priority: 'low', startedAt: iso(script.now - 60_000) };
    script.add({ ...lost, change: 'acknowledged' });
    const { alarms } = await read(script);
    assert.deepEqual(
      alarms.map((row) => [row[1], row[4], row[7]]),
      [
        ['No end', 'not acknowledged', 'not recorded'],
        ['Twice', 'not acknowledged', '01:00'],
        ['No start', 60, 'still running'],
      ],
    );
  });

  it('give the ten noisiest doors', async () => {
    const script = begun();
    for (let door = 1; door <= 12; door++)
      for (let count = 0; count < door; count++) script.alarm(`D${door}`, { area: 'Top' })('retriggered');
    script.add({ kind: 'fault', change: 'faulty', id: 'node#D12', name: 'D12' });
    const { noisiest } = await read(script);
    assert.deepEqual(
      [noisiest.length, noisiest[0], noisiest[9]],
      [10, ['D12', 'Top', 12, 12, 1], ['D3', 'Top', 3, 3, 0]],
    );
  });

  it('keep each of very many texts', () => {
    const rows = new Rows([], ['text']);
    const texts = Array.from({ length: 40_000 }, (_, at) => `Tür ${at} ${'€'.repeat(at % 90)}`);
    for (const [start, text] of texts.entries()) rows.add({ start, text });
    assert.deepEqual(
      [...rows].map(({ text }) => text),
      texts,
    );
  });
});

describe("a report's bypasses", () => {
  const bypass = (since, until, more) => ({
    id: 'node#3',
    name: 'Dock',
    area: 'Yard',
    since: iso(Script.time(since)),
    until: iso(Script.time(until)),
    ...more,
  });

  it('include one from last month, and name who gave it a new end', async () => {
    const script = begun({ bypasses: [bypass('02-28T23:00', '03-10T02:00', { by: 'anna', reason: 'repair' })] });
    const longer = { kind: 'bypass', ...bypass('02-28T23:00', '03-10T08:00') };
    script.runTo('03-10T01:00').add({ ...longer, change: 'bypassed', by: 'ben', reason: 'parts late' });
    script.runTo('03-10T03:00').add({ ...longer, change: 'unbypassed', by: 'cleo' });
    assert.deepEqual(
      (await read(script)).bypasses.map((row) => row.toSpliced(6, 1)),
      [
        ['23:00', 'Dock', 'Yard', 'anna', 'repair', '01:00', 'ben'],
        ['01:00', 'Dock', 'Yard', 'ben', 'parts late', '03:00', 'cleo'],
      ],
    );
  });

  it('end when they ran out, though nobody was there', async () => {
    const standing = bypass('03-10T00:00', '03-10T02:00');
    const script = begun({ bypasses: [standing] }).start('03-10T05:00', {}, 'resumed');
    script.add({ kind: 'bypass', ...standing, change: 'unbypassed', by: 'timer' });
    assert.deepEqual(
      (await read(script)).bypasses.map((row) => row[5]),
      ['02:00'],
    );
  });
});

describe("a report's availability", () => {
  const camera = (change) => ({ kind: 'camera', change, camera: 1, name: 'Gate' });
  const causes = ({ outages }) => outages.map(([start, what, end]) => `${start}-${end} ${what}`);

  it('splits the time into online, offline and unknown', async () => {
    const script = begun({ cameras: [...GATE.cameras, { camera: 2, name: 'Never heard' }] });
    script.runTo('03-10T02:00').add(camera('offline')).runTo('03-10T03:00').add(camera('online'));
    script.runTo('03-10T06:00').add({ kind: 'link', change: 'disconnected', cameras: [1] });
    script.runTo('03-10T07:00').add({ kind: 'link', change: 'connected' });
    const report = await read(script.runTo('03-10T09:00').add(camera('online')).runTo('03-10T11:00'));
    assert.deepEqual(report.cameras, [
      [1, 'Gate', 60, 10, 30, 1],
      [2, 'Never heard', 0, 0, 100, 0],
    ]);
    assert.deepEqual([report['Journal running'], report.Observed], [100, 90]);
    assert.deepEqual(causes(report), ['02:00-03:00 Camera Gate (1) offline', '06:00-07:00 Link to the server down']);
  });

  for (const [name, interrupt, cause] of [
    ['a crash', (script) => script.start('03-10T07:00', GATE, 'crashed'), /crashed/],
    [
      'a crash that tore a line',
      (script) => script.raw('{"v":1,"ti\n').start('03-10T07:00', GATE, 'crashed'),
      /crashed/,
    ],
    ['a stop', (script) => script.add({ kind: 'system', change: 'stopped' }).start('03-10T07:00', GATE), /was stopped/],
    ['a full disk', (script) => script.start('03-10T07:00', GATE, 'lost'), /could not be written/],
    ['lines that were cut out', (script) => script.jumpTo('03-10T07:00').state(GATE), /no entries/],
  ])
    it(`counts the time of ${name} as unknown`, async () => {
      const script = interrupt(begun(GATE).runTo('03-10T04:00')).runTo('03-10T10:00');
      const report = await read(script);
      assert.deepEqual([report.cameras, report.Observed], [[[1, 'Gate', 70, 0, 30, 0]], 70]);
      assert.match(causes(report).join(), new RegExp(`^04:00-07:00 [^,]*${cause.source}`));
      const { warnings, description } = await reportOf(script);
      assert.deepEqual(warnings, []);
      assert.match(description, /For 3 h of this period/);
    });

  it('counts nothing before the first line or after the last', async () => {
    const { cameras } = await read(new Script().start('03-10T02:00', GATE).runTo('03-10T05:00'));
    assert.deepEqual(cameras, [[1, 'Gate', 30, 0, 70, 0]]);
  });

  it('counts no time twice when the clock was set back', async () => {
    const script = begun(GATE).runTo('03-10T06:00').start('03-10T02:00', GATE, 'resumed').runTo('03-10T10:00');
    assert.deepEqual((await read(script)).cameras, [[1, 'Gate', 100, 0, 0, 0]]);
  });

  it('does not round a second of outage away', async () => {
    const script = begun(GATE).add(camera('offline')).runTo('03-10T00:00:01').add(camera('online'));
    assert.deepEqual((await read(script.runTo('03-10T10:00'))).cameras, [[1, 'Gate', 99.99, 0.01, 0, 1]]);
  });

  for (const [text, warning] of [
    ['{"v":1,"kind":"camera"}\n', /1 line of the journal cannot be read/],
    ['{"v":2,"kind":"camera"}\n', /of a later release/],
  ])
    it(`doubts every camera after the line ${text.trim()}, and says so`, async () => {
      const script = begun(GATE).runTo('03-10T04:00').raw(text).runTo('03-10T09:00').state(GATE).runTo('03-10T10:00');
      assert.deepEqual((await read(script)).cameras, [[1, 'Gate', 50, 0, 50, 0]]);
      const { warnings, content } = await reportOf(script);
      for (const said of [warnings.join(), content.toString()]) assert.match(said, warning);
    });

  it('does not pass a deleted month off as a quiet one', async () => {
    const script = begun(GATE).runTo('03-10T10:00');
    rmSync(join(script.folder, '2026-03.jsonl'));
    const { warnings, content, description } = await reportOf(script);
    for (const said of [warnings.join(), content.toString(), description])
      assert.match(said, /not known what happened/);
  });
});

describe("a report's file", () => {
  const HOSTILE = '=1+1 <script>alert("x")</script>';

  function hostile() {
    const script = begun({ server: `../${HOSTILE}`, cameras: [{ camera: 1, name: HOSTILE, online: false }] });
    const note = script.runTo('03-10T01:00').alarm(HOSTILE, { area: '007' });
    script.runTo('03-10T01:01:05');
    note('acknowledged', { by: '@anna', reason: `${HOSTILE}; b` });
    return script.runTo('03-10T10:00');
  }

  it("is a page in which users' text stays text", async () => {
    const { content, filename } = await reportOf(hostile(), { language: 'de', timeZone: 'Europe/Berlin' });
    assert.equal(filename, 'alarms-1-1-script-alert-x-script-2026-03-10_2026-03-10.html');
    assert.doesNotMatch(content.toString(), /<script/);
    assert.match(
      content.toString(),
      /<td>10\.03\.2026 02:00:00<td>=1\+1 &lt;script&gt;.*<td>hoch<td>1 min 5 s<td>@anna/,
    );
    assert.match(content.toString(), /<h2>Alarme je Tag<\/h2>.*<svg.*class="unobserved".*class="bar"/s);
  });

  it('is a CSV file without a formula', async () => {
    const guarded = `'=1+1 <script>alert(""x"")</script>`;
    const lines = async (language) =>
      (await reportOf(hostile(), { format: 'csv', language })).content.toString().split('\r\n');
    assert.equal(
      (await lines('en'))[1],
      `2026-03-10 01:00:00,"${guarded}",'007,high,65,'@anna,"${guarded}; b",still running`,
    );
    assert.match((await lines('de'))[0], /^\ufeffBeginn;Meldung;Bereich;/);
  });

  it('is a workbook with a sheet for each part, a chart, and no formula', async () => {
    const parts = unzipSync((await reportOf(hostile(), { format: 'xlsx' })).content);
    const xml = (path) => strFromU8(parts[`xl/${path}.xml`]);
    for (const bytes of Object.values(parts)) new SaxesParser({ xmlns: true }).write(strFromU8(bytes)).close();
    assert.deepEqual(
      [...xml('workbook').matchAll(/name="(.*?)"/g)].map(([, name]) => name),
      ['Summary', 'Alarms', 'Alarms per day', 'Noisiest doors', 'Bypasses', 'Camera availability', 'Outages'],
    );
    assert.match(
      xml('worksheets/sheet2'),
      /t="inlineStr"><is><t xml:space="preserve">=1\+1 &lt;script.*<c r="E2"><v>65<\/v>/,
    );
    assert.doesNotMatch(xml('worksheets/sheet2'), /<f>/);
    assert.match(xml('charts/chart3'), /Alarms per day&#39;!\$B\$2:\$B\$2/);
  });
});

describe('stopped flows', () => {
  it('are an outage, and do not count as observed though the link is up', async () => {
    const script = begun().runTo('03-10T02:00').add({ kind: 'system', change: 'flows_stopped' });
    script.runTo('03-10T03:00').add({ kind: 'system', change: 'flows_started' }).runTo('03-10T10:00');
    const { days, outages } = await read(script);
    assert.deepEqual([days[0][2], outages.map(([start, , end]) => [start, end])], [90, [['02:00', '03:00']]]);
  });
});
