const assert = require('node:assert/strict');
const { Catalog, PRODUCTS } = require('../..');
const { ActionIndex } = require('#src/actions/action-index');
const { toCommand } = require('#src/actions/command');
const { ARGUMENT_FORMS } = require('#src/actions/format');
const { recognizeLine } = require('#src/actions/parse');
const { doubtAbout } = require('#src/actions/type-check');
const signatures = require('../../src/actions/data/catalog.json');
const listed = require('../../src/actions/data/pass-through.json');

const { builtIn } = Catalog;
const without = new Catalog(signatures, []);

const LISTS = ['', '()', ' (7, 0x1F,,A)', '(Camera: 7, Text: "x")', '(channel: Gate, 2)', '({ Left: 1 })'];
const PARAMS = [{}, { arg1: 7, arg3: 'x' }, { Speed: 1.5, Camera: 'Gate' }, { arg1: true, Comment: '' }, { arg1: [] }];

function outcomeOf(run) {
  try {
    return run();
  } catch (error) {
    return error.message;
  }
}

/** What a flow hears, matches and sends under this name. */
function behaviour(name, product, catalog) {
  const lines = LISTS.map((list) => name + list);
  const heard = lines.map((line) => recognizeLine(line, product, catalog));
  const index = new ActionIndex(product, catalog);
  for (const param of ['arg1', 'Camera']) index.add({ action: name, filters: [{ param, op: 'eq', value: 7 }] }, param);
  const sent = ARGUMENT_FORMS.flatMap((argumentForm) => {
    const send = (input, origin) => outcomeOf(() => toCommand(input, { product, catalog, argumentForm }, origin));
    const forward = (action) => PRODUCTS.map((from) => send(action, { text: action.text, product: from }));
    return [
      lines.map((line) => send(line)),
      PARAMS.map((params) => send({ name, params })),
      heard.filter(Boolean).map(forward),
    ];
  });
  return { heard, matched: heard.map((action) => action && index.match(action)), sent };
}

function assertAlike(name, catalog, expected) {
  for (const product of PRODUCTS) {
    for (const spelling of [name, name.toLowerCase(), name.toUpperCase()]) {
      assert.deepEqual(behaviour(spelling, product, catalog), behaviour(spelling, product, expected));
    }
  }
}

describe('actions that are listed and pass through', () => {
  it('are listed for their product with a source, and offer no parameters, which nothing would resolve', () => {
    for (const entry of listed) {
      assert.deepEqual(
        builtIn.entries(entry.product).filter(({ name }) => name === entry.name),
        [entry],
      );
      assert.ok(entry.source && !entry.params && !entry.code && !without.find(entry.name, entry.product), entry.name);
    }
  });

  for (const { name } of listed) {
    it(`${name} is heard, matched and sent as by a catalog without it`, () => assertAlike(name, builtIn, without));

    it(`${name} in a site's catalog is a new action, in the site's spelling`, () => {
      for (const product of [undefined, ...PRODUCTS]) {
        const site = [{ name: name.toUpperCase(), product, params: ['Camera', 'Text'] }];
        assertAlike(name, builtIn.extend(site), without.extend(site));
      }
    });
  }

  it('keep their spelling and their values by position', () => {
    const { name, params } = recognizeLine('CameraRAWOutput(7,"x")', 'gcore', builtIn);
    assert.deepEqual({ name, params }, { name: 'CameraRAWOutput', params: { arg1: 7, arg2: 'x' } });
  });

  it("give way to a site's entry in the list", () => {
    const entries = builtIn.extend([{ name: 'cameratourstart', params: ['Camera'] }]).entries('gcore');
    assert.deepEqual(
      entries.filter(({ name }) => /^CameraTour/i.test(name)).map(({ name }) => name),
      ['cameratourstart', 'CameraTourStop'],
    );
  });

  it('raise no doubt, and are suggested for a typing error', () => {
    const doubt = (name) => doubtAbout({ name, params: { Camera: 7 } }, 'gcore', builtIn);
    assert.equal(doubt('CameraTourStart'), undefined);
    assert.match(String(doubt('CameraTourStrat')), /not in the catalog.*"CameraTourStart"/);
  });
});
