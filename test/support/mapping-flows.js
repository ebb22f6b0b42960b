const { Catalog, decodeSet, encodeSet } = require('../..');
const { worded } = require('#src/common/messages');
const { planExport } = require('#src/mappings/flows/from-flows');
const { mappingsToFlows } = require('#src/mappings/flows/to-flows');
const { reviewPlan } = require('#src/mappings/review');
const { changeTitle } = require('#src/mappings/review-text');
const { dir, file, remote, server } = require('./set-bytes');

/** Through JSON, as a user has them. */
function flowsOf(bytes, options) {
  return JSON.parse(
    JSON.stringify(mappingsToFlows(decodeSet(bytes).root, { catalog: Catalog.builtIn, ...options }).flows),
  );
}

/** The review of a plan, with its notes as text, and the bytes that it would write. */
function carryOut(base, makePlan, catalog = Catalog.builtIn) {
  const before = decodeSet(base);
  const plan = makePlan(before.root, catalog);
  const { setup, review: messages } = reviewPlan(before, plan, catalog);
  const review = worded(messages);
  const [problems, warnings] = [review.problems, review.warnings].map((notes) => notes.map(({ text }) => text));
  return {
    review,
    problems,
    warnings,
    summary: worded(review.changes.map(changeTitle)),
    bytes: Buffer.from(encodeSet(setup)),
  };
}

const exportTo = (base, flows, { catalog, ...options } = {}) =>
  carryOut(base, (root, used) => planExport(flows, root, used, options), catalog);

let lastId = 0;

/** Copies with new ids, as the editor makes them on paste. Nothing else in them changes. */
function withNewIds(nodes) {
  const ids = new Map(nodes.map(({ id }) => [id, `copy${++lastId}`]));
  const anew = (id) => ids.get(id) ?? id;
  return structuredClone(nodes).map((node) => ({
    ...node,
    ...Object.fromEntries(['id', 'z', 'g', 'server'].filter((key) => node[key]).map((key) => [key, anew(node[key])])),
    ...(node.nodes && { nodes: node.nodes.map(anew) }),
    ...(node.wires && { wires: node.wires.map((port) => port.map(anew)) }),
  }));
}

const nodesOf = ({ group, input, outputs }) => [group, input, ...outputs];
const without = (flows, parts) => flows.filter((node) => !nodesOf(parts).includes(node));
const withTab = (flows, tab) => flows.filter(({ id, z }) => id === tab.id || z === tab.id);

const ofType = (flows, type) => flows.filter((node) => node.type === type);

/** The nodes of the mapping with that number. */
function partsOf(flows, id) {
  const input = ofType(flows, 'gevi-action-in').find(({ mapping }) => mapping?.id === id);
  const byId = (wanted) => flows.find((node) => node.id === wanted);
  return { input, group: byId(input.g), outputs: input.wires[0].map(byId) };
}

const siteWith = (...rules) =>
  file(dir('GeViGCoreServer', server(1, 'core'), server(2, 'off', { enabled: false })), dir('MappingRules', ...rules));
const pan = (number, camera, alias = 'core', ...more) =>
  remote(number, 'GCore', 9294, `@ PanLeft (Comment: "", Camera: ${camera})`, alias, ...more);

module.exports = { flowsOf, carryOut, exportTo, ofType, partsOf, nodesOf, without, withTab, withNewIds, siteWith, pan };
