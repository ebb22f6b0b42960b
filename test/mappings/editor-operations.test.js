const assert = require('node:assert/strict');
const fc = require('fast-check');
const { decodeSet } = require('../..');
const { exportTo, flowsOf, ofType, pan, siteWith, withNewIds, withTab } = require('../support/mapping-flows');
const { int, mappingsOf, rule } = require('../support/set-bytes');

const TICKED = 'ticked';
const UNTICKED = 'unticked';
const OWN_TABS = [TICKED, UNTICKED].map((id) => ({ id, type: 'tab', label: id }));
const START = siteWith(
  ...[1, 2, 3, 4, 5, 6].map((id) => rule(id, id, [pan(1, id), pan(2, id + 50, 'off')], { more: [int('Zebra', id)] })),
);

const said = ({ caption, camera, outputs, zebra }) => JSON.stringify([caption, camera, outputs, zebra]);

function mappingsIn(bytes) {
  const rules = decodeSet(bytes).root.children[1].children;
  return mappingsOf(bytes).map(({ caption, input, outputs }, at) => ({
    caption,
    camera: input.params.VideoInput,
    outputs: outputs.map(({ server, params }) => `${server} ${params.Camera}`),
    zebra: rules[at].children.find(({ name }) => name === 'Zebra')?.value,
  }));
}

/** A user at the editor. `meant` says for each group what it should be in the file, and knows nothing of the export. */
class User {
  #number = 100;

  constructor(base) {
    this.import(base);
  }

  import(base, anew = (flows) => flows) {
    this.base = base;
    this.flows = [...anew(flowsOf(base)), ...OWN_TABS];
    this.meant = new Map(mappingsIn(base).map((mapping, at) => [ofType(this.flows, 'group')[at], mapping]));
    this.isUnclear = this.hasNewIds = false;
  }

  pick = (at) => [...this.meant.keys()][at % this.meant.size];
  nodesOf = (group) => this.flows.filter((node) => node === group || node.g === group.id);
  tabFor = (place) => (place === 'imported' ? ofType(this.flows, 'tab')[0].id : place);

  edit(group, part) {
    const number = ++this.#number;
    const [, input, output] = this.nodesOf(group);
    const mapping = this.meant.get(group) ?? { outputs: [''] };
    if (part === 'caption') mapping.caption = group.name = `caption ${number}`;
    if (part === 'camera') input.filters[0].value = String((mapping.camera = number));
    if (part !== 'output') return;
    output.params[1].value = String(number);
    mapping.outputs[0] = mapping.outputs[0].replace(/\d+$/, number);
  }

  delete(group) {
    const nodes = this.nodesOf(group);
    this.flows = this.flows.filter((node) => !nodes.includes(node));
    this.meant.delete(group);
  }

  copy(group, place, part) {
    const copy = withNewIds(this.nodesOf(group)).map((node) => ({ ...node, z: this.tabFor(place) }));
    this.flows.push(...copy);
    // On a tab that is not exported it is an experiment, which looks like a move if its original goes.
    if (place === UNTICKED) this.isUnclear = true;
    else this.meant.set(copy[0], structuredClone(this.meant.get(group)));
    this.edit(copy[0], part);
  }

  move(group, place, getsNewIds) {
    const mapping = this.meant.get(group);
    const nodes = this.nodesOf(group);
    const isOriginal = nodes[1].id === nodes[1].mapping.node;
    const moved = (getsNewIds ? withNewIds(nodes) : nodes).map((node) => ({ ...node, z: this.tabFor(place) }));
    // What is not an import's own node can leave for such a tab only as the one copy of a deleted, unedited original.
    const isOnly =
      ofType(this.flows, 'gevi-action-in').filter((node) => node.mapping.key === nodes[1].mapping.key).length === 1;
    const isUnedited = mappingsIn(this.base).some((old) => said(old) === said(mapping));
    if (place === UNTICKED && (getsNewIds || !isOriginal) && !(isOnly && isUnedited)) return;
    this.delete(group);
    this.flows.push(...moved);
    this.meant.set(moved[0], mapping);
    this.isUnclear ||= place === UNTICKED && (getsNewIds || !isOriginal);
  }

  copyTab(part) {
    const copy = withNewIds(withTab(this.flows, ofType(this.flows, 'tab')[0]));
    const [group] = ofType(copy, 'group');
    this.flows.push(...copy);
    if (group && part) this.edit(group, part);
    this.isUnclear = true;
  }

  renameServer(at, name) {
    ofType(this.flows, 'gevi-server')[at].name = name;
    this.isUnclear ||= this.hasNewIds;
  }

  export(options) {
    const { problems, bytes } = exportTo(this.base, this.flows, { tabs: [TICKED], ...options });
    if (problems.length > 0) {
      assert.ok(this.isUnclear || (this.hasNewIds && !options), `Refused without cause: ${problems.join('\n')}`);
      return undefined;
    }
    // Two that are the same in everything count once.
    const distinct = (mappings) => [...new Set(mappings.map(said))].sort();
    assert.deepEqual(distinct(mappingsIn(bytes)), distinct([...this.meant.values()]));
    return bytes;
  }
}

const aGroup = fc.nat(20);
const aPart = fc.constantFrom('caption', 'camera', 'output');
const aPlace = fc.constantFrom('imported', TICKED, UNTICKED);
const operation = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constant('edit'), aGroup, aPart) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('delete'), aGroup) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('copy'), aGroup, aPlace, aPart) },
  { weight: 4, arbitrary: fc.tuple(fc.constant('move'), aGroup, aPlace, fc.boolean()) },
  fc.tuple(fc.constant('copyTab'), fc.option(aPart)),
  fc.tuple(fc.constant('renameServer'), fc.nat(2), fc.constantFrom('east', 'north')),
  { weight: 2, arbitrary: fc.tuple(fc.constant('importAgain'), fc.boolean()) },
);

function perform(user, [name, ...args]) {
  if (name === 'importAgain') {
    const [getsNewIds] = args;
    user.import(user.export({ asImport: user.hasNewIds }) ?? user.base, getsNewIds ? withNewIds : undefined);
    user.hasNewIds = getsNewIds;
  } else if (name === 'copyTab' || name === 'renameServer') user[name](...args);
  else if (user.meant.size > 1) user[name](user.pick(args[0]), ...args.slice(1));
}

describe('an export after any operations in the editor', function () {
  this.timeout(120_000);

  it('is what was meant, or a refusal where that is unclear', () => {
    const outcomes = { written: 0, refused: 0 };
    const check = (operations) => {
      const user = new User(START);
      for (const each of operations) perform(user, each);
      outcomes[user.export() ? 'written' : 'refused']++;
      if (user.hasNewIds) user.export({ asImport: true });
    };
    fc.assert(fc.property(fc.array(operation, { minLength: 1, maxLength: 12, size: 'max' }), check));
    assert.ok(outcomes.written > outcomes.refused && outcomes.refused > 0, JSON.stringify(outcomes));
  });
});
