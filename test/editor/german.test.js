const assert = require('node:assert/strict');
const { describeInBrowser } = require('../support/browser');
const { sharedEditor } = require('../support/shared-editor');
const { INVENTORY_PATH } = require('../support/fake-site');
const { gevi, onTab, simulated } = require('../support/flows');
const { keptForFile, tempFile } = require('../support/lifecycle');
const { pan, siteWith } = require('../support/mapping-flows');
const { startNodeRed } = require('../support/node-red');
const { rule } = require('../support/set-bytes');
const { csvOf, rowsOf } = require('../support/sheets');

const FAULTY = siteWith(rule(1, 1, [pan(1, 1, 'corr')], { caption: 'Connected.' }), rule(2, 2, []));

describe('the admin routes in German', function () {
  this.timeout(60_000);

  const kept = keptForFile();

  async function start(language = 'de') {
    const { url } = (await kept.take(() => startNodeRed({ flows: [{ id: 'tab', type: 'tab' }] }))).it;
    return async (path, request, file) => {
      const json = JSON.stringify(request);
      const reply = await fetch(`${url}gevi/${path}`, {
        method: 'POST',
        headers: {
          ...(language && { 'gevi-language': language }),
          'content-type': `application/${file ? 'octet-stream' : 'json'}`,
        },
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
      key: 'common.check',
      message: 'Prüfen Sie die Einstellungen des Servers: Port: erwartet wird eine Zahl von 1 bis 65535.',
    });
    assert.match(
      (await ask('draft/test', { draft: { config: { transport: 'pigeon' } } })).message,
      /Verbindung: erwartet wird eines von "telnet".*, angegeben ist "pigeon"\.$/,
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

  it('name a setting by the label in the dialog of its node, and by its property where no editor asks', async () => {
    const draft = { config: { transport: 'simulator' } };
    const nodes = [
      { id: 'tour', type: 'gevi-sequence', monitor: 1, steps: [{ camera: 1, dwell: 'long' }] },
      { id: 'query', type: 'gevi-query', select: 'weather' },
    ];
    const namesIn = async (language) => {
      const ask = await start(language);
      const { problems } = await ask('draft/check', { draft, nodes });
      const { server } = await ask('draft/check', { draft: { config: { replyDeadline: 1 } }, nodes });
      const { problem } = await ask('draft/match', {
        draft,
        action: 'Go',
        filters: [{ param: 'A', op: '?', value: 1 }],
      });
      return [...problems, server, { problem }].map((finding) => finding.problem.split(': ')[1]);
    };
    assert.deepEqual(await namesIn('de'), [
      'Schritte, Zeile 1, Sekunden',
      'Abfragen',
      'Frist (ms)',
      'Filter, Zeile 1, Vergleich',
    ]);
    assert.deepEqual(await namesIn('en'), [
      'Steps, Row 1, Seconds',
      'Ask for',
      'Deadline (ms)',
      'Filters, Row 1, Comparison',
    ]);
    assert.deepEqual(await namesIn(null), ['steps[0].dwell', 'select', 'replyDeadline', 'filters[0].op']);
  });

  it('warn of all that pasted names bring about, and of a guessed encoding', async () => {
    const ask = await start();
    const inventoryFile = tempFile('site.csv', Buffer.from('number,name\n1,\xc2\xf5\xee\xe4\n2,Hof', 'latin1'));
    const request = { draft: { config: { inventoryFile } }, isPreview: true };
    const { warnings } = await ask('names', request, 'number,name,snapshot\n3,Hof,ftp://a');
    assert.equal(warnings.length, 3, warnings.join('\n'));
    assert.match(warnings[0], /kein Unicode.*Server-Node \(Inventar.*\)/);
    assert.match(warnings[1], /Snapshot/);
    assert.match(warnings[2], /^Die Kameras 3, 2 haben denselben Namen "Hof"/);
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
    await page.setInputFiles('.gevi-panel:visible input[accept=".set"]', tempFile('site.set', FAULTY));
    await page.getByText('1: Es gibt keinen G-Core-Server "corr". Meinten Sie "core"?').waitFor();
    await editor.edit('server');
    await page.getByRole('button', { name: 'Testen' }).click();
    const result = page.locator('#gevi-test-result', { hasText: 'Verbindung: Verbunden.' });
    assert.match(await result.innerText(), /Aktion: Keine gehört\.[^]*Inventar: Es enthält \d+ Kameras\./);
    assert.deepEqual(editor.errors, []);
  });

  it("shows statuses in German, also after a reload, and leaves users' text in them alone", async () => {
    const names = ['2,Tor', '3,gevi.name', '4,$t(gevi.all)'].map((row) => `camera,${row}`);
    const inventoryFile = tempFile('site.csv', ['kind,number,name', ...names].join('\n'));
    const flows = onTab(
      simulated({ inventoryFile }),
      gevi('event', 'event', {}),
      gevi('state', 'state', { kind: 'motion' }),
      gevi('action-in', 'in', {}),
    );
    const { page, errors } = await sharedEditor({ flows, locale: 'de' });
    const shows = (id, text) =>
      page.waitForFunction(([id, text]) => window.RED?.nodes?.node(id)?.status?.text === text, [id, text]);
    const raise = (number) =>
      page.evaluate((number) => $.post('gevi/servers/server/raise', { kind: 'motion', number }), number);
    await shows('server', 'verbunden');
    await raise(2);
    await page.locator('.red-ui-flow-node-status-label', { hasText: 'Tor: Bewegung' }).waitFor();
    await raise(3);
    await shows('event', 'gevi.name: Bewegung');
    await raise(4);
    await shows('state', 'true: $t(gevi.all)');
    await page.reload();
    await shows('state', 'true: $t(gevi.all)');
    await shows('event', '$t(gevi.…: Bewegung');
    await shows('server', 'verbunden');
    await shows('in', 'VSAlarmInField');
    assert.deepEqual(errors, []);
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
