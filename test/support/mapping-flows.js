const { Catalog, decodeSet } = require('../..');
const { planExport } = require('#src/mappings/flows/from-flows');
const { mappingsToFlows } = require('#src/mappings/flows/to-flows');
const { dir, edited, file, remote, server } = require('./set-bytes');

/** Through JSON, as a user has them. */
function flowsOf(bytes, options) {
  return JSON.parse(
    JSON.stringify(mappingsToFlows(decodeSet(bytes).root, { catalog: Catalog.builtIn, ...options }).flows),
  );
}

function exportTo(base, flows, catalog = Catalog.builtIn) {
  const plan = planExport(flows, decodeSet(base).root, catalog);
  return { ...plan, bytes: edited(base, JSON.parse(JSON.stringify(plan.edits)), catalog) };
}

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

module.exports = { flowsOf, exportTo, ofType, partsOf, siteWith, pan };
