const assert = require('node:assert/strict');
const { Catalog, decodeSet, diffSets, editSet, encodeSet } = require('../..');
const { recordedText, shownText } = require('#src/actions/masking');
const { parseLine } = require('#src/actions/parse');
const { holdsSecret, isSecretName, MASK, maskWithin } = require('#src/common/secrets');
const { BaseMappings } = require('#src/mappings/base-mappings');
const { mappingReport } = require('#src/mappings/report/report');
const { planSheet } = require('#src/mappings/sheet/from-sheet');
const { readMappingSheet, writeMappingSheet } = require('#src/mappings/sheet/sheet-file');
const { FileSnapshot } = require('#src/stores/file-snapshot');
const { querySetup } = require('#src/stores/queries');
const { carryOut, exportTo, flowsOf, partsOf } = require('../support/mapping-flows');
const { dir, file, remote, str } = require('../support/set-bytes');
const { input, output, siteOf } = require('../support/stranger');

const catalog = Catalog.builtIn.extend([
  { name: 'Call', product: 'gevisoft', code: 300, params: ['Line', 'Text'] },
  { name: 'Login', product: 'gcore', code: 301, params: ['Line', 'Password'] },
]);
const SECRET = /hunter|90210/;
const TEXTS = [
  '@ Show (Line: 11, Url: "http://u:hunter2@h/a")',
  '@ Show (Line: 11, Text: "user=u&password=hunter2")',
  '@ Show (Line: 11, PIN: 90210)',
  '@ Show (Line: 11, ApiKey: "hunter2")',
  '@ Show (Line: 11, Body: "{\\"token\\":\\"hunter2\\"}")',
  '@ Show (Line: 11, Login: { User: "u", Pwd: "hunter2" })',
];

/** Each output has a secret, and a line that the tests edit. */
const siteFor = (line, caption = 'door') =>
  siteOf(
    input(
      1,
      300,
      `${caption} rtsp://u:hunter2@h`,
      { Line: line, Text: 'pin=90210' },
      ['Line', 'Text'],
      [
        ...TEXTS.map((text, at) => remote(at + 1, 'GCore', 302, text.replace('11', line), 'north-core')),
        output(TEXTS.length + 1, 300, 'call, PIN: 90210', { Line: line + 100, Text: 'https://h/?api_key=hunter2' }),
      ],
    ),
  );
const SITE = siteFor(11);
const rootOf = (bytes) => decodeSet(bytes).root;
const sheetOf = (bytes) => writeMappingSheet(new BaseMappings(rootOf(bytes), catalog), 'csv').toString();
const applySheet = (bytes, sheet) =>
  carryOut(bytes, (root) => planSheet(readMappingSheet(Buffer.from(sheet)), root, catalog), catalog);
const viewOf = (bytes, view) => querySetup(new FileSnapshot(bytes, catalog), view, {});
const edited = (edit) => Buffer.from(encodeSet(editSet(decodeSet(SITE), [edit], catalog).setup));

describe('the rule for secrets', () => {
  it('knows a secret by its name, and not its lookalikes', () => {
    const secret = ['Password', 'PIN', 'pin_code', 'UserPIN', 'DoorPin', 'ApiKey', 'api_key', 'AccessToken', 'pw'];
    const harmless = ['Spin', 'Mapping', 'OutputPin', 'ForeignKey', 'Bypass', 'PingTime', 'PasswordAge'];
    assert.deepEqual([...secret, ...harmless].filter(isSecretName), secret);
  });

  it('knows one inside a text, and hides only that part of a caption', () => {
    assert.deepEqual(
      ['see ftp://u:p@ss@h/a', 'a?user=u&pass=x&b=1', 'Kennwort: "a b" ok', 'Authorization: Bearer abc'].map(
        maskWithin,
      ),
      [`see ftp://${MASK}@h/a`, `a?user=u&pass=${MASK}&b=1`, `Kennwort: ${MASK} ok`, `Authorization: Bearer ${MASK}`],
    );
    assert.deepEqual(['http://h/a@b', 'anna@example.org', 'Spin: 3', 'wrong PIN at 12:00'].filter(holdsSecret), []);
  });

  it('masks reports, sheets, flows, lists, trees, previews, differences, logs and recordings alike', () => {
    const dialect = { product: 'gcore', catalog, argumentForm: 'auto' };
    const lines = TEXTS.map((text) => parseLine(text, 'gcore', catalog));
    const shown = {
      report: mappingReport(rootOf(SITE), { title: '', catalog }),
      sheet: sheetOf(SITE),
      flows: flowsOf(SITE, { catalog }),
      list: viewOf(SITE, 'mappings'),
      tree: viewOf(SITE, 'tree'),
      preview: applySheet(SITE, sheetOf(SITE).replaceAll('Line: 11,', 'Line: 12,')).review,
      difference: diffSets(decodeSet(SITE), decodeSet(siteFor(12, 'gate'))),
      log: lines.map(shownText),
      recording: lines.map((line) => recordedText(line, dialect)),
    };
    for (const [where, content] of Object.entries(shown)) {
      assert.doesNotMatch(JSON.stringify(content), SECRET, where);
      assert.ok(JSON.stringify(content).includes(MASK), where);
    }
    assert.ok(shown.recording.every((text) => text.includes('Line: 11')));
  });

  it('masks a value without a name where the catalog names it', () => {
    const bytes = siteOf(input(1, 300, '', {}, [], [remote(1, 'GCore', 301, '@ Login (1, "hunter2")', 'north-core')]));
    assert.doesNotMatch(
      JSON.stringify([viewOf(bytes, 'mappings'), sheetOf(bytes), flowsOf(bytes, { catalog })]),
      SECRET,
    );
  });
});

describe('a masked secret', () => {
  it('survives a sheet, edited beside it or not', () => {
    const sheet = sheetOf(SITE);
    assert.deepEqual(applySheet(SITE, sheet).bytes, SITE);
    const changed = sheet
      .replaceAll('Line: 11,', 'Line: 12,')
      .replace('Line: 111', 'Line: 112')
      .replaceAll('door', 'gate');
    assert.deepEqual(applySheet(SITE, changed).bytes, siteFor(12, 'gate'));
  });

  it('survives flows, edited beside it or not', () => {
    const flows = flowsOf(SITE, { catalog });
    assert.deepEqual(exportTo(SITE, flows, { catalog }).bytes, SITE);
    const { group, input: listener, outputs } = partsOf(flows, 1);
    group.name = group.name.replace('door', 'gate');
    for (const row of [listener.filters[0], ...outputs.map(({ params }) => params[0])])
      row.value = String(Number(row.value) + 1);
    const { bytes, problems } = exportTo(SITE, flows, { catalog });
    assert.deepEqual([problems, bytes], [[], siteFor(12, 'gate')]);
  });

  it('survives a read that is written back', () => {
    const [mapping] = viewOf(SITE, 'mappings');
    for (const side of [mapping.input, ...mapping.outputs]) side.params.Line++;
    assert.deepEqual(edited({ op: 'update-mapping', id: 1, mapping }), siteFor(12));
    assert.deepEqual(edited({ op: 'replace', setup: viewOf(SITE, 'tree') }), SITE);
  });

  it('is never written as asterisks', () => {
    const creating = (sent) => ({ op: 'create-mapping', mapping: { input: { name: 'CrossSwitch' }, outputs: [sent] } });
    for (const edit of [
      creating({ server: 'north-core', name: 'Show', params: { Url: MASK } }),
      creating({ name: 'Call', params: { Text: MASK } }),
      { op: 'update-mapping', id: 1, mapping: { caption: `door ${MASK}` } },
    ])
      assert.throws(() => edited(edit), /no real value to keep/);
  });
});

describe('the factory password', () => {
  const user = (name, hash) => dir(name, str('Password', hash));
  const FACTORY = 'abe6db4c9f5484fae8d79f2e868a673c';
  const bytes = file(
    dir('Users', user('anna', 'f'.repeat(32)), user('guard', FACTORY.toUpperCase()), user('sysadmin', FACTORY)),
  );

  it('is a warning for whoever reads the setup, and stays out of the report', () => {
    assert.deepEqual(decodeSet(bytes).warnings, [
      'The users "guard", "sysadmin" still have the factory password, which is public. Change it in GeViSet.',
    ]);
    assert.doesNotMatch(mappingReport(rootOf(bytes), { title: '', catalog }), /password|sysadmin/i);
  });
});
