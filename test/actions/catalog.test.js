const assert = require('node:assert/strict');
const { Catalog, parseAction, formatAction, PRODUCTS } = require('../..');
const { entrySchema } = require('#src/actions/catalog-schema');
const { paramReader } = require('#src/actions/compare');
const { devicesOfKind } = require('#src/actions/device-kinds');
const { loadCatalog } = require('#src/files/catalog-file');
const { tempFile, tempFolder } = require('../support/lifecycle');
const { SAVED_FORMS } = require('../support/saved-forms');

const { builtIn } = Catalog;
const entryOf = (name, product, catalog = builtIn) => catalog.find(name, product).entry;

describe('the built-in catalog', () => {
  const entries = PRODUCTS.flatMap((product) => builtIn.entries(product));

  it('is stored as the schema would read it', () => {
    const stored = ['catalog', 'pass-through'].flatMap((name) => require(`../../src/actions/data/${name}.json`));
    assert.deepEqual(entrySchema.array().parse(stored), stored);
  });

  it('holds the 167 actions that have a source, and marks the rest as not documented', () => {
    assert.equal(entries.filter(({ evidence }) => evidence).length, 167);
    const overclaimed = entries.filter(
      ({ standing, evidence }) => standing === 'documented' && evidence !== 'signature',
    );
    assert.deepEqual(overclaimed, []);
  });

  it('gives each signature its standing', () => {
    assert.equal(entryOf('PanLeft', 'gcore').standing, 'documented');
    assert.equal(entryOf('EventStarted', 'gcore').standing, 'observed');
    assert.equal(entryOf('PanLeft', 'gevisoft').standing, 'unconfirmed');
  });

  it('marks a borrowed signature as unconfirmed, and never borrows a code', () => {
    assert.equal(entryOf('ViewerConnected', 'geviscope').standing, 'documented');
    const { standing, borrowedFrom, code } = entryOf('CrossSwitch', 'gcore');
    assert.deepEqual([standing, borrowedFrom, code], ['unconfirmed', 'gevisoft', undefined]);
  });

  it("does not take a Counter's local channel for a camera's global number", () => {
    const counter = parseAction('Counter(Channel: 3, Value: 9)', 'gcore');
    const read = paramReader(counter, { catalog: builtIn, product: 'gcore' });
    assert.deepEqual([read('Channel'), devicesOfKind(read, 'camera')], [3, []]);
    assert.equal(builtIn.deviceKindOf('Counter', 'gcore', 'Channel'), undefined);
    assert.equal(builtIn.deviceKindOf('GTectVMDAlarm', 'gcore', 'Channel'), 'camera');
  });

  it('needs only the viewer for ViewerChangeScene', () => {
    const { params } = entryOf('ViewerChangeScene', 'gcore');
    assert.deepEqual(
      params.filter(({ optional }) => !optional).map(({ name }) => name),
      ['Viewer'],
    );
  });

  it('knows five codes and no more', () => {
    const codes = entries.filter(({ code }) => code).map(({ product, name, code }) => `${product} ${name} ${code}`);
    assert.deepEqual(codes, [
      'gevisoft CrossSwitch 100',
      'geviscope PanLeft 4198',
      'geviscope ViewerConnectLive 4296',
      'gcore PanLeft 9294',
      'gcore ViewerConnectLive 9392',
    ]);
  });
});

describe("a site's catalog", () => {
  it('adds an action to every product', () => {
    const catalog = builtIn.extend([{ name: 'OpenGate', params: ['Gate', { name: 'Who', type: 'string' }] }]);
    assert.deepEqual(parseAction('opengate(3,"me")', 'gevisoft', catalog), {
      name: 'OpenGate',
      params: { Gate: 3, Who: 'me' },
    });
    assert.equal(
      formatAction({ name: 'OpenGate', params: { arg1: 3, who: 4 } }, 'gcore', { catalog }),
      'OpenGate(Gate: 3, Who: "4")',
    );
    assert.equal(builtIn.find('OpenGate', 'gevisoft'), undefined);
  });

  it('corrects a signature and keeps the code', () => {
    const catalog = builtIn.extend({
      actions: [{ name: 'PanLeft', product: 'geviscope', params: ['Speed', 'Camera'] }],
    });
    assert.deepEqual(parseAction('PanLeft(9,4)', 'geviscope', catalog).params, { Speed: 9, Camera: 4 });
    assert.equal(catalog.nameOfCode(4198, 'geviscope'), 'PanLeft');
  });

  it('moves a code to another action, and keeps the signature', () => {
    const catalog = builtIn.extend([{ name: 'CloseContact', product: 'gevisoft', code: '100' }]);
    assert.equal(catalog.nameOfCode(100, 'gevisoft'), 'CloseContact');
    assert.equal(entryOf('CrossSwitch', 'gevisoft', catalog).code, undefined);
    assert.deepEqual(catalog.find('CloseContact', 'gevisoft').keys, ['Contact']);
    assert.equal(builtIn.nameOfCode(100, 'gevisoft'), 'CrossSwitch');
  });

  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    it(`is read from ${form}`, () => {
      const file = tempFile('site.json', save('[\n{ "name": "TürAuf", "params": ["Größe"] }\n]\n'));
      assert.deepEqual(loadCatalog(file).find('türauf', 'gcore').keys, ['Größe']);
    });
  }

  it('is read where one line is in another encoding', () => {
    const bytes = Buffer.concat([
      Buffer.from('[{ "name": "TürAuf" },\n'),
      Buffer.from('{ "name": "TürZu" }]', 'latin1'),
    ]);
    const catalog = loadCatalog(tempFile('site.json', bytes));
    assert.ok(catalog.find('TürAuf', 'gcore') && catalog.find('TürZu', 'gcore'));
  });

  const twice = ['A', 'B'].map((name) => ({ name, product: 'gcore', code: 5 }));
  const faults = [
    ['[\n{ "name": "A", }]', /site\.json: Not valid JSON.*line 2, column 16/],
    ['[\n{ "name": "OpenTheGate" },\n{ "name": "CloseTheGate" },\n]', /token ']' at line 4, column 1/],
    ['', /empty/],
    [[{ name: 'A', parms: [] }], /\[0\].*"parms"/],
    [[{ name: 'A', code: 5 }], /product: is needed beside a code/],
    [[{ name: 'A', params: ['X', 'x'] }], /same name/],
    [twice, /code 5 is given to both A and B/],
  ];
  for (const [content, message] of faults) {
    it(`is refused with ${message}`, () => assert.throws(() => loadCatalog(tempFile('site.json', content)), message));
  }

  it('names a file that is missing, a folder or too large', () => {
    assert.throws(() => loadCatalog(`${tempFolder()}/none.json`), /none\.json: there is no such file/);
    assert.throws(() => loadCatalog(tempFolder()), { code: 'FILE_ERROR' });
    assert.throws(() => loadCatalog(tempFile('big.json', Buffer.alloc(5_000_000))), /limit of 4 MB/);
  });
});
