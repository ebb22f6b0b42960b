const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const fc = require('fast-check');
const iconv = require('iconv-lite');
const { setupWithMappings } = require('../support/arbitrary-mappings');
const { pan, siteWith } = require('../support/mapping-flows');
const { SAVED_FORMS } = require('../support/saved-forms');
const {
  SAMPLE,
  SAMPLE_SECRETS,
  dir,
  edited,
  int,
  local,
  mappingsOf,
  remote,
  rule,
  str,
} = require('../support/set-bytes');
const { applySheet, csvOf, rowsOf, sheetOf } = require('../support/sheets');

const THREE = siteWith(rule(1, 1, [pan(1, 1), pan(2, 2)]), rule(2, 2, [pan(1, 3)]), rule(3, 3, [local(1, 9, 1)]));
const FIVE_COLUMNS = ['mapping', 'caption', 'input', 'server', 'output'];
const CAPTIONS = [
  '=1+1',
  '007',
  '+49 30',
  '-',
  '@x',
  '1-2',
  'TRUE',
  "'007",
  "'tis",
  ' padded ',
  'two\r\nlines',
  'Tür "A", B; C',
  '_x000D_',
  '1e5',
];
const AWKWARD = siteWith(...CAPTIONS.map((caption, at) => rule(at + 1, at + 1, [pan(1, at + 1)], { caption })));
const NEW_ROW = { caption: 'new', input: 'CrossSwitch(VideoInput: 50)', server: 'core', output: 'PanLeft(Camera: 5)' };

const panned = (camera) => `PanLeft(Comment: "", Camera: ${camera})`;
const outline = (bytes) =>
  mappingsOf(bytes).map(
    ({ caption, outputs }) => `${caption}: ${outputs.map(({ params }) => params.Camera ?? params.VideoInput)}`,
  );

/** Applies it, and checks that a second time changes nothing. */
function applied(base, sheet, options) {
  const { bytes, problems } = applySheet(base, sheet, options);
  const again = applySheet(bytes, sheet, options);
  assert.deepEqual([problems, again.problems, again.summary], [[], [], []]);
  return bytes;
}

function assertRefused(base, sheet, message, options) {
  const { bytes, problems } = applySheet(base, sheet, options);
  assert.match(problems.join('\n'), message);
  assert.deepEqual(bytes, base);
}

describe('a sheet of mappings', () => {
  for (const format of ['csv', 'xlsx']) {
    it(`gives the same bytes from an unchanged ${format}`, () => {
      const odd = siteWith(
        rule(1, 7, [remote(1, 'GCore', 1, '@ (', ''), remote(2, 'GCore', 5, '@ A (Password: x)', 'core')], {
          code: 555,
        }),
        dir('2'),
      );
      const check = (bytes) => {
        const { summary, problems, warnings } = applySheet(bytes, sheetOf(bytes, format), { prune: true });
        assert.deepEqual([summary, problems, warnings], [[], [], []]);
      };
      fc.assert(fc.property(setupWithMappings, check), { examples: [[SAMPLE], [odd], [AWKWARD]] });
    });
  }

  it('has a row per output, guards text that a spreadsheet would change, and holds no secret', () => {
    assert.deepEqual(
      FIVE_COLUMNS.map((column) => rowsOf(THREE)[1][column]),
      ['1', 'camera 1', 'CrossSwitch(VideoInput: 1)', 'core', panned(2)],
    );
    assert.deepEqual(
      rowsOf(AWKWARD)
        .slice(0, 9)
        .map(({ caption }) => caption),
      ["'=1+1", "'007", "'+49 30", "'-", "'@x", "'1-2", "'TRUE", "''007", "'tis"],
    );
    const secret = siteWith(rule(1, 7, [remote(1, 'GCore', 5, '@ Login (User: "a", Password: "hunter2")', 'core')]));
    assert.doesNotMatch(`${sheetOf(secret)}`, /hunter2/);
    assert.doesNotMatch(`${sheetOf(SAMPLE)}`, SAMPLE_SECRETS);
    const [row] = rowsOf(secret);
    const { params } = mappingsOf(applied(secret, [{ ...row, output: row.output.replace('"a"', '"b"') }]))[0]
      .outputs[0];
    assert.deepEqual(params, { User: 'b', Password: 'hunter2' });
  });

  for (const name of ['libreoffice.xlsx', 'libreoffice.csv', 'libreoffice-from-csv.xlsx']) {
    it(`is unchanged when it has been saved as ${name}`, () => {
      const { summary, problems } = applySheet(AWKWARD, readFileSync(join(__dirname, '../fixtures/sheets', name)), {
        prune: true,
      });
      assert.deepEqual([summary, problems], [[], []]);
    });
  }

  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    it(`gives the same result in ${form}`, () => {
      const rows = rowsOf(THREE).map((row) => (row.mapping === '2' ? { ...row, caption: 'Tür' } : row));
      assert.equal(outline(applied(THREE, save(csvOf(rows))))[1], 'Tür: 3');
    });
  }

  it('changes no caption that a spreadsheet or its encoding has mangled', () => {
    const base = siteWith(rule(1, 1, [], { caption: '007' }), rule(2, 2, [], { caption: 'Wejście' }));
    const text = csvOf(rowsOf(base)).replace("'007", '7');
    for (const encoding of ['windows-1252', 'windows-1250'])
      assert.deepEqual(applied(base, iconv.encode(text, encoding)), base);
  });

  it('gives the same result sorted or filtered, whatever is edited', () => {
    const check = (bytes, keys, hidden, which) => {
      const rows = rowsOf(bytes);
      const target = rows[which % rows.length];
      fc.pre(target.output.startsWith('Note'));
      target.output = target.output.replace(/\d+\)$/, '99)');
      const shuffled = rows
        .map((row, at) => ({ row, key: keys[at] }))
        .sort((a, b) => a.key - b.key)
        .map(({ row }) => row);
      const { text, product } = mappingsOf(bytes)[target.mapping - 1].outputs[target.step - 1];
      const path = `MappingRules/${target.mapping}/Rules/${target.step}/${product === 'gcore' ? 'GCore' : 'Gsc'}Action`;
      const expected = edited(bytes, { op: 'set', path, value: text.replace(/\d+\)$/, '99)') });
      assert.deepEqual(applied(bytes, shuffled, { prune: true }), expected);
      assert.deepEqual(
        applied(
          bytes,
          shuffled.filter((row, at) => row === target || !hidden[at]),
        ),
        expected,
      );
    };
    const list = (item) => fc.array(item, { minLength: 24, maxLength: 24 });
    fc.assert(fc.property(setupWithMappings, list(fc.nat()), list(fc.boolean()), fc.nat(), check));
  });

  it('removes the outputs and mappings that have no row only when it prunes', () => {
    const [, second, , last] = rowsOf(THREE);
    assert.deepEqual(applied(THREE, [second, last]), THREE);
    assert.deepEqual(outline(applied(THREE, [second, last], { prune: true })), ['camera 1: 2', 'camera 3: 9']);
    assertRefused(THREE, [{ ...second, output: '' }], /Row 2, column E \(output\): it is empty/);
    assertRefused(THREE, FIVE_COLUMNS.join(), /no rows/, { prune: true });
  });

  it('says what has no row and stays, unless the sheet only adds mappings', () => {
    const [, second, , last] = rowsOf(THREE);
    assert.deepEqual(applySheet(THREE, [second, last]).warnings, [
      'Mapping 2 has no row, and stays. Mapping 1 has outputs without a row, which stay. To remove these, tick "remove what has no row", or add --prune.',
    ]);
    for (const rows of [rowsOf(THREE), [NEW_ROW]]) assert.deepEqual(applySheet(THREE, rows).warnings, []);
  });

  it('adds, inserts and reorders outputs by their step', () => {
    const [first, second, third] = rowsOf(THREE);
    const rows = [
      { ...first, step: 3 },
      second,
      { mapping: 1, server: 'core', output: panned(7), step: '2,5' },
      third,
      { ...third, output: panned(8) },
    ];
    assert.deepEqual(outline(applied(THREE, rows)).slice(0, 2), ['camera 1: 2,7,1', 'camera 2: 3,8']);
  });

  it('makes one mapping of the new rows with one caption and input, typed as people do', () => {
    const typed = [
      'My sheet',
      'Mapping;Caption;Input;Server;Output',
      ';Gate;CrossSwitch(50);Core;PanLeft(Comment: „Tor, auf“,\u00a0Camera: 5)',
      ';Other;CrossSwitch(51,,);;CrossSwitch(60, 2)',
      ';Gate ;crossswitch (VideoInput:50);core;CrossSwitch(7,2,0)',
    ];
    const [gate, other] = mappingsOf(applied(THREE, typed.join('\n'))).slice(3);
    assert.deepEqual(
      gate.outputs.map(({ text }) => text),
      ['@ PanLeft (Comment: "Tor, auf", Camera: 5)', '@ ViewerConnectLive (Channel: 7, Viewer: 2)'],
    );
    assert.deepEqual(
      [other.input.params, other.outputs[0].params],
      [{ VideoInput: 51 }, { SwitchMode: 0, VideoInput: 60, VideoOutput: 2 }],
    );
  });

  it('copies what we do not understand with a copied row', () => {
    const model = (id, camera) =>
      rule(id, camera, [pan(1, camera, 'core', str('Odd', 'x'))], { more: [int('Zebra', 3)] });
    const [row] = rowsOf(siteWith(model(1, 1)));
    const copy = { ...row, mapping: '', caption: 'camera 2', input: 'CrossSwitch(VideoInput: 2)', output: panned(2) };
    assert.deepEqual(applied(siteWith(model(1, 1)), [row, copy]), siteWith(model(1, 1), model(2, 2)));
  });

  it('works with the five columns alone, and refuses what they leave unclear', () => {
    const rows = rowsOf(THREE);
    rows[1].output = panned(20);
    assert.equal(outline(applied(THREE, csvOf(rows, FIVE_COLUMNS)))[0], 'camera 1: 1,20');
    assertRefused(THREE, csvOf([rows[1]], FIVE_COLUMNS), /unclear whether this replaces output 1/);
    const shifted = edited(THREE, { op: 'delete-mapping', id: 1 });
    assertRefused(shifted, csvOf(rows, FIVE_COLUMNS), /Row 2, column A.*mapping 1 is "camera 2" in the file/);
  });

  it('finds its mappings by content in a file that has changed, and refuses a conflict', () => {
    const rows = rowsOf(THREE);
    rows[2].output = panned(30);
    const theirs = (...edits) => edited(THREE, edits);
    const renamed = (id) => ({ op: 'update-mapping', id, mapping: { caption: 'theirs' } });
    assert.deepEqual(outline(applied(theirs({ op: 'delete-mapping', id: 1 }, renamed(3)), rows)), [
      'camera 2: 30',
      'theirs: 9',
    ]);
    assertRefused(theirs(renamed(2)), rows, /Row 4, column A.*changed or deleted mapping 2 since the sheet was made/);
    assertRefused(applied(THREE, [NEW_ROW]), rows, /mappings that it lacks \(4\) may be new/, { prune: true });
    assertRefused(
      applied(THREE, [NEW_ROW]),
      [{ ...NEW_ROW, output: panned(6) }],
      /mapping 4 has this caption and input/,
    );
  });

  it('tells every fault at once, with its row and column', () => {
    const [first, second] = rowsOf(THREE);
    const fresh = (more) => ({ ...NEW_ROW, caption: JSON.stringify(more), ...more });
    const rows = [
      first,
      { ...second, input: 'CrossSwitch(VideoInput: 8)' },
      fresh({ mapping: 'x' }),
      fresh({ mapping: 99 }),
      fresh({ server: 'cor' }),
      fresh({ output: 'PanLeft(Camera: 5' }),
      fresh({ output: 'PanLeft(Camera=5)' }),
      fresh({ output: 'TiltUp(5)' }),
      fresh({ input: 'CrossSwitch(Camra: 5)' }),
      fresh({ input: '' }),
      fresh({ fingerprint: 'm_1' }),
    ];
    const { problems, bytes } = applySheet(THREE, rows);
    assert.deepEqual(
      [problems.map((text) => /^Row (\d+), column (\w)/.exec(text).slice(1).reverse().join('')).join(' '), bytes],
      ['C3 A4 A5 D6 E7 E8 E9 C10 C11 I12', THREE],
    );
    assert.throws(() => applySheet(THREE, 'input,output\n'), /column "server" is missing/);
  });

  it('is refused where it would bring an error into the check', () => {
    const loop = { caption: 'back', input: 'CrossSwitch(9)', server: '', output: 'CrossSwitch(3,1,0)' };
    assertRefused(THREE, [loop], /^Row 2: that would be an error.*loop/);
  });
});

describe('a sheet that could surprise', () => {
  it('warns of an output whose camera is misspelt, missing or no number', () => {
    const warningsOf = (output) =>
      applySheet(THREE, [
        { mapping: '', caption: 'N', input: 'CrossSwitch(VideoInput: 6)', server: 'core', output },
      ]).warnings.join();
    assert.match(
      warningsOf('ViewerConnectLive(Viewer: 2, Chanel: 5)'),
      /Row 2: .*no value for Channel. Is "Chanel" misspelt/,
    );
    assert.match(warningsOf('ViewerConnectLive()'), /no value for Viewer/);
    assert.match(warningsOf('ViewerConnectLive(Viewer: 2.5, Channel: 5)'), /2.5, which is no device's number/);
    assert.equal(warningsOf('ViewerConnectLive(Viewer: 2, Channel: 5)'), '');
  });

  it('warns of a negative camera in an input, and in an output for GeViSoft', () => {
    const warningsOf = (input, output) =>
      applySheet(THREE, [{ mapping: '', caption: 'N', input, server: '', output }]).warnings.join();
    assert.match(
      warningsOf('CrossSwitch(VideoInput: -6)', 'CrossSwitch(7,1,0)'),
      /VideoInput of CrossSwitch is -6, which is no/,
    );
    assert.match(
      warningsOf('CrossSwitch(VideoInput: 9)', 'CrossSwitch(-6,1,0)'),
      /VideoInput of CrossSwitch is -6, which is no/,
    );
    assert.equal(warningsOf('CrossSwitch(VideoInput: 9)', 'CrossSwitch(6,1,0)'), '');
  });

  it('says that its age is unknown where it changes mappings without fingerprints', () => {
    const rows = rowsOf(THREE);
    rows[0].output = 'PanLeft(Camera: 9)';
    assert.match(applySheet(THREE, csvOf(rows, FIVE_COLUMNS)).warnings.join(), /no fingerprints/);
    assert.deepEqual(applySheet(THREE, rows).warnings, []);
  });

  it('is refused when only some columns have been sorted', () => {
    const rows = rowsOf(SAMPLE);
    const sorted = rows.toSorted((a, b) => a.server.localeCompare(b.server));
    const mixed = rows.map((row, at) => ({
      ...row,
      ...Object.fromEntries(FIVE_COLUMNS.map((name) => [name, sorted[at][name]])),
    }));
    assert.match(applySheet(SAMPLE, mixed).problems.join(), /only some columns had been sorted/);
  });

  it('is refused by its cause when it was saved again in the wrong encoding', () => {
    assert.throws(() => applySheet(THREE, sheetOf(THREE).toString('latin1')), /opened this UTF-8 file as Windows-1252/);
  });

  it('warns of an output that would go out twice', () => {
    const rows = rowsOf(THREE);
    rows[1].output = rows[0].output;
    assert.match(applySheet(THREE, rows).warnings.join(), /PanLeft goes to G-Core core twice/);
  });
});

describe('cells of a sheet that are not used', () => {
  it('names a column that has cells and no heading', () => {
    const columns = ['caption', '', 'input', 'server', 'output'];
    assert.deepEqual(applySheet(THREE, csvOf([NEW_ROW], columns)).warnings, []);
    assert.deepEqual(applySheet(THREE, csvOf([{ ...NEW_ROW, '': 'Yard' }], columns)).warnings, [
      'These columns have no heading, so they are not used: B.',
    ]);
  });

  it('names a product that the server contradicts', () => {
    assert.deepEqual(applySheet(THREE, [{ ...NEW_ROW, product: 'gcore' }]).warnings, []);
    const toGevisoft = { ...NEW_ROW, server: '', output: 'CrossSwitch(8,1,0)', product: 'gcore' };
    assert.deepEqual(applySheet(THREE, [{ ...NEW_ROW, product: 'geviscope' }, toGevisoft]).warnings, [
      'Rows 2, 3: the column "product" is not used, since the column "server" means another product.',
    ]);
  });

  it('names a server or an output caption in a row without an output', () => {
    const base = siteWith(rule(1, 1, []));
    for (const cell of [{ server: 'core' }, { 'output caption': 'Yard' }])
      assert.deepEqual(applySheet(base, [{ ...rowsOf(base)[0], ...cell }]).warnings, [
        'Row 2: there is no output, so the cells that describe one are not used.',
      ]);
  });
});
