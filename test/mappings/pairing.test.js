const assert = require('node:assert/strict');
const { Catalog, decodeSet, encodeSet, formatAction, parseAction } = require('../..');
const { worded } = require('#src/common/messages');
const { Inventory } = require('#src/inventory/inventory');
const { resolveSelector } = require('#src/inventory/references');
const { BaseMappings } = require('#src/mappings/base-mappings');
const { checkMappings } = require('#src/mappings/check');
const { MappingEngine } = require('#src/mappings/engine');
const { learnLessons } = require('#src/mappings/learning/lessons');
const { unknownCodes } = require('#src/mappings/learning/unknown-codes');
const { unpairedActions } = require('#src/mappings/learning/unpaired');
const { searchIn } = require('#src/mappings/listed');
const { listed } = require('#src/mappings/overview');
const { mappingReport } = require('#src/mappings/report/report');
const { readOutputCell } = require('#src/mappings/sheet/cells');
const { sheetRows } = require('#src/mappings/sheet/to-sheet');
const { applyEdits } = require('#src/setup/edits/apply');
const { listMappings } = require('#src/setup/views/mappings');
const { listedNames, withListedNames } = require('#src/stores/sdk-requests');
const { exportTo, flowsOf, partsOf } = require('../support/mapping-flows');
const { input, output, siteOf, toCore } = require('../support/stranger');

const door = (params = { ChangedTo: true, GlobalContactID: 4 }, outputs = []) =>
  input(1, 210, 'door', params, Object.keys(params), outputs);
const DOOR = siteOf(door());
const NAMED = Catalog.builtIn.extend([{ name: 'InputContact', product: 'gevisoft', code: 210 }]);

const rootOf = (bytes) => decodeSet(bytes).root;
const mappingsOf = (bytes, catalog) => listMappings(rootOf(bytes), catalog);

/** Through JSON, as the catalog is kept. */
function taught(lesson, bytes, catalog = Catalog.builtIn) {
  const { entries, notes } = learnLessons([{ product: 'gevisoft', ...lesson }], catalog, bytes && rootOf(bytes));
  return { catalog: Catalog.builtIn.extend(JSON.parse(JSON.stringify(entries))), entries, said: worded(notes).join() };
}

function edit(bytes, catalog, ...edits) {
  const { setup, warnings } = applyEdits(decodeSet(bytes), edits, catalog);
  return { bytes: Buffer.from(encodeSet(setup)), warnings: worded(warnings).join() };
}
const creating = (name, params, outputs) => ({ op: 'create-mapping', mapping: { input: { name, params }, outputs } });
const PAIRS = { GlobalContactID: 'Contact', ChangedTo: 'State' };
const PAIRED = taught({ text: 'InputContact', pairs: PAIRS }, DOOR, NAMED).catalog;

describe("a setup's own parameter names", () => {
  it('refuses an export with our names until they are paired, and then writes those of the file', () => {
    const exported = (catalog) => {
      const flows = flowsOf(DOOR, { catalog });
      partsOf(flows, 1).input.filters = [
        { param: 'Contact', op: 'eq', value: '3' },
        { param: 'State', op: 'eq', value: 'true' },
      ];
      return exportTo(DOOR, flows, { catalog });
    };
    const refused = exported(NAMED);
    assert.match(refused.problems.join(), /no parameter "Contact".*It has: ChangedTo, GlobalContactID.*pair them/);
    assert.deepEqual(refused.bytes, DOOR);
    assert.deepEqual(exported(PAIRED).bytes, siteOf(door({ ChangedTo: true, GlobalContactID: 3 })));
  });

  it('holds for new mappings, outputs, and a name that the file simply lacks', () => {
    const bytes = siteOf(door({ Contact: 4 }, [output(1, 211, 'siren', { GlobalContactID: 9 })]));
    const catalog = NAMED.extend([{ name: 'CloseContact', product: 'gevisoft', code: 211 }]);
    const closing = (params) => creating('CrossSwitch', {}, [{ name: 'CloseContact', params }]);
    assert.throws(() => edit(bytes, catalog, closing({ Contact: 1 })), /no parameter "Contact"/);
    assert.throws(() => edit(bytes, catalog, creating('InputContact', { State: true })), /no parameter "State"/);
    const patch = readOutputCell('CloseContact(GlobalContactID: 1)', 'gevisoft', null, catalog);
    const written = edit(bytes, catalog, creating('CrossSwitch', {}, [patch])).bytes;
    assert.deepEqual(mappingsOf(written, catalog)[1].outputs[0].params, { GlobalContactID: 1 });
  });

  it('refuses a misspelt parameter of a code without a name', () => {
    const mapping = { input: { params: { GlobalContactId2: 3 } } };
    assert.throws(
      () => edit(DOOR, Catalog.builtIn, { op: 'update-mapping', id: 1, mapping }),
      /Did you mean "GlobalContactID"/,
    );
  });

  it('writes the paired names into a file that has no such action yet, and warns where there are none', () => {
    const [paired, guessed] = [PAIRED, NAMED].map((catalog) =>
      edit(siteOf(), catalog, creating('InputContact', { Contact: 3, State: true })),
    );
    assert.deepEqual(mappingsOf(paired.bytes, PAIRED)[0].input.params, { ChangedTo: true, GlobalContactID: 3 });
    assert.deepEqual(
      [paired, guessed].map(({ warnings }) => /parameters \(Contact, State\) are unconfirmed/.test(warnings)),
      [false, true],
    );
  });

  it("keeps a recorder's names in its action text, and sends them", () => {
    const bytes = siteOf(door(undefined, [toCore(8110, '@ PrePosCallUp (Comment: "", Head: 7)')]));
    const preset = creating('CrossSwitch', {}, [{ server: 'north-core', name: 'PrePosCallUp', params: { Camera: 8 } }]);
    assert.throws(() => edit(bytes, PAIRED, preset), /no parameter "Camera" for G-Core's PrePosCallUp/);
    assert.deepEqual(
      unpairedActions(rootOf(bytes), PAIRED).map(({ name, params, open }) => [name, params, open]),
      [['PrePosCallUp', ['Head'], ['Camera', 'Position']]],
    );
    const { catalog } = taught({ product: 'gcore', text: 'PrePosCallUp', pairs: { Head: 'Camera' } }, bytes, PAIRED);
    assert.equal(
      mappingsOf(edit(bytes, catalog, preset).bytes, catalog)[1].outputs[0].text,
      '@ PrePosCallUp (Head: 8)',
    );
    assert.equal(
      formatAction({ name: 'PrePosCallUp', params: { Camera: 8 } }, 'gcore', { catalog }),
      'PrePosCallUp(Head: 8)',
    );
    assert.deepEqual(unpairedActions(rootOf(bytes), catalog), []);
  });

  it('says what is unpaired, and finds no missing value on the word of an unconfirmed signature', () => {
    const bytes = siteOf(door(undefined, [toCore(8110, '@ PrePosCallUp (Head: 7)')]));
    assert.deepEqual(
      worded(checkMappings(rootOf(bytes), NAMED.extend([{ name: 'PrePosCallUp', product: 'gcore', code: 8110 }]))).map(
        ({ message }) => message.split(' in the file')[0],
      ),
      ["GeViSoft's InputContact has ChangedTo, GlobalContactID", "G-Core's PrePosCallUp has Head"],
    );
  });

  it("finds our name beside the file's, as release 0.2 wrote it, and an edit moves the value over", () => {
    const bytes = siteOf(input(1, 210, 'door', { ChangedTo: false, Contact: 3, GlobalContactID: 0 }, ['Contact'], []));
    assert.match(worded(checkMappings(rootOf(bytes), PAIRED)).at(-1).message, /has Contact beside GlobalContactID/);
    const mapping = { input: { params: { Contact: 5 } } };
    const mended = edit(bytes, PAIRED, { op: 'update-mapping', id: 1, mapping }).bytes;
    assert.deepEqual(mappingsOf(mended, PAIRED)[0].input.params, { GlobalContactID: 5 });
  });

  it('refuses an output that would lose a value in translation', () => {
    assert.throws(
      () => readOutputCell('ViewerConnectLive(Viewer: 1, Channel: 2, PlayMode: 3)', 'gevisoft', null, NAMED),
      /no place for "PlayMode"/,
    );
  });

  it('names the device in the list, the search, the report and a filter once it is paired', () => {
    const nameOf = (kind, number) => (kind === 'contact' && number === 4 ? 'Vault' : null);
    const list = (catalog) => mappingsOf(DOOR, catalog).map((mapping) => listed(mapping, nameOf, catalog));
    assert.deepEqual([searchIn(list(NAMED))('vault').length, searchIn(list(PAIRED))('vault').length], [0, 1]);
    assert.match(mappingReport(rootOf(DOOR), { title: '', catalog: PAIRED, nameOf }), /GlobalContactID: 4 \[Vault\]/);
    const inventory = new Inventory({
      cameras: [],
      monitors: [],
      presets: [],
      contacts: [{ number: 4, name: 'Vault' }],
    });
    const selector = { action: 'InputContact', filters: [{ param: 'GlobalContactID', op: 'eq', value: 'Vault' }] };
    assert.equal(resolveSelector(selector, inventory, { catalog: PAIRED, product: 'gevisoft' }).filters[0].value, 4);
  });

  it("takes the SDK bridge's PTZ head for the camera, and writes it under that name", () => {
    const pan = (params) => ({ product: 'gcore', server: 'core', caption: '', name: 'PanLeft', code: null, params });
    const mapping = (params) => ({ id: 1, caption: '', input: { name: 'A', params: {} }, outputs: [pan(params)] });
    const real = mapping({ 'PTZ head': '7', Caption: 'yard' });
    const { cameras, outputs } = listed(real, () => 'Yard', NAMED);
    assert.deepEqual([cameras, outputs[0].includes('[Yard]')], [[7], true]);
    const written = withListedNames(mapping({ Camera: 8, Speed: 128 }), listedNames([real]), NAMED);
    assert.deepEqual(written.outputs[0].params, { 'PTZ head': 8, Speed: 128 });
    const stranger = listedNames([mapping({ Dome: 7 })]);
    assert.throws(() => withListedNames(mapping({ Camera: 8 }), stranger, NAMED), /no parameter "Camera"/);
  });

  it('takes a name with a space from a file, through a sheet and back', () => {
    const bytes = siteOf(input(1, 220, 'TiltUp', { 'PTZ head': 7, Speed: 0 }, ['PTZ head'], []));
    const { catalog } = taught({ text: 'TiltUp', code: 220 }, bytes);
    assert.equal(sheetRows(new BaseMappings(rootOf(bytes), catalog), 'csv')[1][2], 'TiltUp(Camera: 7)');
    const written = edit(bytes, catalog, creating('TiltUp', { Camera: 8 })).bytes;
    assert.deepEqual(mappingsOf(written, catalog)[1].input.params, { 'PTZ head': 8 });
  });
});

describe('a proposal', () => {
  const codesIn = (...rules) => worded(unknownCodes(rootOf(siteOf(...rules)), Catalog.builtIn));

  it('is made against an unconfirmed signature, with the difference said', () => {
    const [{ proposal }] = codesIn(input(1, 220, 'TiltUp yard', { Unit: 7 }, ['Unit'], []));
    assert.deepEqual([proposal.name, proposal.unplaced], ['TiltUp', ['Unit']]);
    assert.match(proposal.evidence, /parameters \(Unit\) are not ours \(Camera, Speed\), which are unconfirmed/);
  });

  it('goes to the code that fits best, and yields to a documented signature', () => {
    const codes = codesIn(
      input(1, 220, 'TiltUp', { Unit: 7 }, [], []),
      input(2, 221, 'TiltUp', { PTZHead: 7, Speed: 0 }, [], []),
      input(3, 222, 'ViewerClear', { Unit: 7 }, [], []),
    );
    assert.deepEqual(codes[1].proposal.pairs, { PTZHead: 'Camera', Speed: 'Speed' });
    assert.equal(codes[0].proposal, undefined);
    const observed = Catalog.builtIn.extend([{ name: 'OpenGate', params: ['Gate', 'Who'] }]);
    const [gate] = worded(unknownCodes(rootOf(siteOf(input(1, 5, 'OpenGate', { Unit: 7 }, [], []))), observed));
    assert.match(gate.disagreement, /OpenGate has the parameters \(Gate, Who\)/);
  });
});

describe('a real line', () => {
  const fires = (bytes, catalog, line) =>
    new MappingEngine(mappingsOf(bytes, catalog), catalog).match(parseAction(line, 'gevisoft', catalog)).length;

  it("pairs the file's names by the values that its mappings hold", () => {
    const bytes = siteOf(door({ Level: true, Terminal: 4 }));
    const { catalog, said } = taught({ text: '4;InputContact (4,true)', code: 210 }, bytes);
    assert.match(said, /Terminal is taken for Contact. Level is taken for State/);
    assert.deepEqual(
      ['InputContact(4,true)', 'InputContact(1,true)'].map((line) => fires(bytes, catalog, line)),
      [1, 0],
    );
    assert.throws(() => taught({ text: 'InputContact(9,false)', code: 210 }, bytes), /Level, Terminal, whose position/);
  });

  it('gives the order, and keeps our names for the flows', () => {
    const { catalog, entries } = taught({ text: 'InputContact(ChangedTo: true, GlobalContactID: 4)' }, DOOR, NAMED);
    assert.deepEqual(parseAction('InputContact(true,4)', 'gevisoft', catalog).params, { State: true, Contact: 4 });
    assert.deepEqual([fires(DOOR, catalog, 'InputContact(true,4)'), entries.length, entries[0].code], [1, 1, 210]);
  });

  it("names a recorder's parameters as the line does, and keeps none of its values", () => {
    const line = 'SetDigitalOutput(State: 1, Output: 4711, Password: "hunter2")';
    const pairs = { Output: 'Contact' };
    assert.throws(() => taught({ product: 'gcore', text: line }), /which of Output, Password is Contact/);
    const { catalog, entries } = taught({ product: 'gcore', text: line, pairs });
    assert.equal(
      formatAction({ name: 'SetDigitalOutput', params: { Contact: 2, State: 1 } }, 'gcore', { catalog }),
      'SetDigitalOutput(State: 1, Output: 2)',
    );
    assert.doesNotMatch(JSON.stringify(entries), /4711|hunter2/);
  });

  it('teaches an action that is new, and one that has fewer values than we thought', () => {
    const gate = taught({ text: 'OpenGate(Gate: 2, Field: A)' }).catalog;
    assert.equal(
      formatAction({ name: 'opengate', params: { Field: 'B', Gate: 1 } }, 'gevisoft', { catalog: gate }),
      'OpenGate(1,B)',
    );
    const { catalog, said } = taught({ text: 'TiltUp(7)' });
    assert.match(said, /not shown with Speed/);
    assert.equal(formatAction({ name: 'TiltUp', params: { Camera: 1 } }, 'gevisoft', { catalog }), 'TiltUp(1)');
  });

  it('lets a wrong pairing be corrected', () => {
    const wrong = taught(
      { text: 'InputContact', pairs: { GlobalContactID: 'State', ChangedTo: 'Contact' } },
      DOOR,
      NAMED,
    );
    assert.equal(fires(DOOR, wrong.catalog, 'InputContact(4,true)'), 0);
    const { catalog } = taught({ text: 'InputContact', pairs: PAIRS }, DOOR, wrong.catalog);
    assert.equal(fires(DOOR, catalog, 'InputContact(4,true)'), 1);
  });

  for (const [lesson, reason] of [
    [{ text: 'InputContact(4,' }, /column/],
    [{ text: 'InputContact(4, State: 1)' }, /names only some/],
    [{ text: 'InputContact(A: 1, a: 2)' }, /"a" is given twice/],
    [{ text: 'InputContact', pairs: { GlobalContactId3: 'Contact' } }, /Did you mean "GlobalContactID"/],
    [{ text: 'InputContact', pairs: { GlobalContactID: 'Contakt' } }, /no parameter "Contakt".*"Contact"/],
    [{ text: 'InputContact', pairs: { GlobalContactID: 'State', ChangedTo: 'State' } }, /cannot both be State/],
    [{ text: 'InputContact', order: ['Door', 'ChangedTo'] }, /parameter "Door"/],
    [{ text: 'InputContact', code: 211 }, /that action has the code 210/],
    [{ text: 'OpenContact', code: 210 }, /has a name by now: InputContact/],
  ])
    it(`refuses ${JSON.stringify(lesson)}`, () => assert.throws(() => taught(lesson, DOOR, NAMED), reason));
});
