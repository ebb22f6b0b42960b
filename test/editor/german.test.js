const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { translated } = require('#editor/api/translation/translate');
const { describeInBrowser } = require('../support/browser');
const { sharedEditor } = require('../support/shared-editor');
const { INVENTORY_PATH } = require('../support/fake-site');
const { gevi, onTab, simulated } = require('../support/flows');
const { keptForFile, tempFile } = require('../support/lifecycle');
const { pan, siteWith } = require('../support/mapping-flows');
const { startNodeRed } = require('../support/node-red');
const { rule } = require('../support/set-bytes');
const { csvOf, rowsOf } = require('../support/sheets');

const german = (problem) => translated({ problem }, 'draft/check', 'de').problem;
const FAULTY = siteWith(rule(1, 1, [pan(1, 1, 'corr')], { caption: 'Connected.' }), rule(2, 2, []));

describe('a finding in German', () => {
  for (const [english, expected] of [
    ['It lists 1 camera and 2 monitors.', 'Der Server nennt 1 Kamera und 2 Monitore.'],
    ['Row 2: it is empty.\nRow 3: it is empty.', 'Zeile 2: Die Zelle ist leer.\nZeile 3: Die Zelle ist leer.'],
    ['It lists 0 cameras and 1 monitor.', 'Der Server nennt 0 Kameras und 1 Monitor.'],
    [
      'Trigger 1 under "Start on": This cannot match: CrossSwitch has no parameter "Vido". Did you mean "VideoInput"?',
      'Auslöser 1 unter „Starten bei“: Das passt nie: CrossSwitch hat keinen Parameter "Vido". Meinten Sie "VideoInput"?',
    ],
    [
      'The broker mq:1883 refused the connection. Check the host and the port.',
      'Der Broker mq:1883 hat die Verbindung abgelehnt. Prüfen Sie Host und Port.',
    ],
    [
      'Rows 2, 3 and 4 more: that would be an error in the file. A loop that never ends: 1 → 1.',
      'Zeilen 2, 3 und 4 weitere: Das wäre ein Fehler in der Datei. Eine Endlosschleife: 1 → 1.',
    ],
    [
      'function "f" in "a: b" stands between action-in "x" in "a: b" and its output, and a server cannot run it.',
      'function "f" in "a: b" steht zwischen action-in "x" in "a: b" und dessen Ausgang und kann auf einem Server nicht laufen.',
    ],
    [
      'C:\\My Site\\names.csv: Row 3: a preset needs a camera.',
      'C:\\My Site\\names.csv: Zeile 3: Eine Festposition braucht eine Kamera.',
    ],
  ])
    it(`reads: ${expected.replace('\n', ' ')}`, () => assert.equal(german(english), expected));

  it('keeps what the user wrote, even where that is a template', () => {
    for (const name of ['Connected.', 'nothing', 'a. None heard. b', '5" dome', 'Tor "Nord"', '$& {name}', '']) {
      assert.equal(
        german(`There is no camera "${name}". Did you mean "${name}"?`),
        `Es gibt keine Kamera "${name}". Meinten Sie "${name}"?`,
      );
      assert.equal(german(`expected a number, got "${name}".`), `erwartet wird eine Zahl, angegeben ist "${name}".`);
      assert.equal(german(`The text is: Go("${name}. Connected.`), `Der Text lautet: Go("${name}. Connected.`);
    }
    const action = 'CustomAction(1,"a. Connected. None to b")';
    assert.equal(german(`The server refused ${action}.`), `Der Server hat ${action} abgelehnt.`);
  });

  it('stays English whole if a part has no template', () => {
    for (const text of [
      'Connected. This is new.',
      'No link: the moon is in the way.',
      'The server refused Go(). This is new.',
      'Something new: is missing.',
      'function "f" is new beside action-in "x"',
      'It has no template.',
      'Rows 2, 3 are new.',
      'The server refused Go(): it is new.',
      'constructor',
      '',
    ])
      assert.equal(german(text), text);
  });

  it('changes only findings, and those in a copy', () => {
    const text = 'Connected.';
    const own = { problem: text, text, caption: text };
    const answerWith = (finding) => ({
      findings: [{ kind: text, message: finding }],
      warnings: [finding],
      codes: [{ captions: [text], proposal: { name: text, evidence: finding } }],
      server: { problem: finding },
      problems: [{ id: text, problem: finding }],
      ...{ flows: [own], settings: own, mappings: [own], aliases: [text], file: text },
    });
    const answer = answerWith(text);
    assert.deepEqual(translated(answer, 'mappings/view', 'de'), answerWith('Verbunden.'));
    assert.deepEqual(answer, answerWith(text));
    assert.deepEqual(translated({ text }, 'draft/preview', 'de'), { text });
    assert.equal(translated(null, 'draft/learn', 'de'), null);
    for (const language of ['en', undefined]) assert.equal(translated(answer, 'mappings/view', language), answer);
  });

  it('takes little time for odd text and for 10,000 findings', () => {
    const odd = ['a: ', 'a "b", ', '. ', '"', 'a and ', 'expected ', 'a Buffer; a Buffer, ', 'x "y" in ', '1'].flatMap(
      (piece) => [3900, 1_000_000].map((length) => `${piece.repeat(length / piece.length)} !`),
    );
    const warnings = Array.from(
      { length: 10_000 },
      (_, at) => `action-out "${at}" in "Tor ${at}": the setup has no server "s${at}". Did you mean "core"?`,
    );
    assert.deepEqual(odd.map(german), odd);
    assert.ok(translated({ warnings }, 'upload', 'de').warnings.every((text) => text.endsWith('Meinten Sie "core"?')));
  });

  it('costs nothing until it is asked for', () => {
    const script = `require('#editor/api/routes'); require('#editor/api/translation/translate').translated({}, '', 'en');
      console.log(Object.keys(require.cache).filter((path) => /translation.(to-)?german/.test(path)).length)`;
    assert.equal(execFileSync(process.execPath, ['-e', script], { cwd: __dirname }).toString().trim(), '0');
  });
});

describe('the admin routes in German', function () {
  this.timeout(60_000);

  const kept = keptForFile();

  async function start() {
    const { url } = (await kept.take(() => startNodeRed({ flows: [{ id: 'tab', type: 'tab' }] }))).it;
    return async (path, request, file) => {
      const json = JSON.stringify(request);
      const reply = await fetch(`${url}gevi/${path}`, {
        method: 'POST',
        headers: { 'gevi-language': 'de', 'content-type': `application/${file ? 'octet-stream' : 'json'}` },
        body: file ? Buffer.concat([Buffer.from(`${json}\n`), Buffer.from(file)]) : json,
      });
      return reply.json();
    };
  }

  it('tell of settings, filters, previews, nodes and uploads', async () => {
    const ask = await start();
    const draft = { config: { transport: 'simulator', inventoryFile: INVENTORY_PATH } };
    assert.deepEqual(await ask('draft/test', { draft: { config: { host: '127.0.0.1', port: 70_000 } } }), {
      code: 'BAD_SETTINGS',
      message: 'Prüfen Sie die Einstellungen des Servers: port: erwartet wird eine Zahl von 1 bis 65535.',
    });
    assert.match(
      (await ask('draft/test', { draft: { config: { transport: 'pigeon' } } })).message,
      /transport: erwartet wird eines von "telnet".*, angegeben ist "pigeon"\.$/,
    );
    const params = Object.entries({ VideoInput: 'Connected.', VideoOutput: '1' }).map(([name, value]) => ({
      name,
      type: 'str',
      value,
    }));
    const filters = [{ param: 'VideoInpt', op: 'eq', value: '1' }];
    assert.deepEqual(await ask('draft/match', { draft, action: 'CrossSwitch', filters }), {
      problem: 'Das passt nie: CrossSwitch hat keinen Parameter "VideoInpt". Meinten Sie "VideoInput"?',
    });
    assert.match((await ask('draft/parse', { draft, text: 'Go("a' })).problem, /nie geschlossen.*lautet: Go\("a$/);
    assert.match(
      (await ask('draft/preview', { draft, action: 'CrossSwitch', params })).problem,
      /Es gibt keine Kamera "Connected\."\. Verwenden Sie/,
    );
    const nodes = [{ id: 'alarm', type: 'gevi-alarm', startOn: [{ action: 'CrossSwitch', filters }] }];
    assert.match(
      (await ask('draft/check', { draft, nodes })).problems[0].problem,
      /^Auslöser 1 unter „Starten bei“: Das passt nie: /,
    );
    const upload = { draft, kind: 'inventoryFile', name: 'a.csv', isPreview: true };
    assert.deepEqual((await ask('upload', upload, 'number,name\n1,Tor\n2,Tor')).warnings, [
      'Die Zeilen 2, 3 haben denselben Namen "Tor", daher ist er nicht verwendbar.',
    ]);
  });

  it('tell of mappings, and leave their captions', async () => {
    const ask = await start();
    const { findings, mappings } = await ask('mappings/view', {}, FAULTY);
    assert.deepEqual(
      [mappings[0].caption, ...findings.map(({ message }) => message)],
      [
        'Connected.',
        'Es gibt keinen G-Core-Server "corr". Meinten Sie "core"?',
        'Es gibt keinen Ausgang, daher passiert nichts.',
      ],
    );
    const base = siteWith(rule(1, 1, [pan(1, 1)]));
    const sheet = Buffer.from(csvOf(rowsOf(base).map((row) => ({ ...row, server: 'cure' })))).toString('base64');
    const { review, problems } = await ask('mappings/from-sheet', { sheet }, base);
    assert.match(problems[0], /^Zeile 2, Spalte .*: Das Setup hat keinen Server "cure"\. Meinten Sie "core"\?$/);
    assert.equal(review.problems[0].text, problems[0]);
  });
});

describeInBrowser('a German editor', () => {
  it('shows the Test and the mapping check in German', async () => {
    const flows = [{ id: 'tab', type: 'tab' }, simulated({ inventoryFile: INVENTORY_PATH })];
    const editor = await sharedEditor({ flows, locale: 'de' });
    const { page } = editor;
    await editor.sidebar('Mappings');
    await page.setInputFiles('.gevi-sidebar input[accept=".set"]', tempFile('site.set', FAULTY));
    await page.getByText('1: Es gibt keinen G-Core-Server "corr". Meinten Sie "core"?').waitFor();
    await editor.edit('server');
    await page.getByRole('button', { name: 'Testen' }).click();
    const result = page.locator('#gevi-test-result', { hasText: 'Verbindung: Verbunden.' });
    assert.match(await result.innerText(), /Aktion: Keine gehört\.[^]*Inventar: Es enthält \d+ Kameras\./);
    assert.deepEqual(editor.errors, []);
  });

  it('has German statuses, help and dialogs', async () => {
    const editor = await sharedEditor({ flows: onTab(simulated(), gevi('crossswitch', 'switch', {})), locale: 'de' });
    const { page } = editor;
    await page.locator('.red-ui-flow-node-status-label', { hasText: 'verbunden' }).waitFor();
    await page.evaluate(() => RED.sidebar.help.show('gevi-crossswitch'));
    await page.getByText('Schaltet eine Kamera auf einen Monitor').waitFor();
    await editor.edit('switch');
    assert.match(await page.locator('.gevi-form').innerText(), /Befehl[^]*Kamera/);
  });
});
