const helper = require('node-red-node-test-helper');
const sinon = require('sinon');
const { until } = require('./lifecycle');

/** Deploys, and runs `meanwhile` after the old nodes have stopped and before the new ones start. */
async function deployWhile(flow, nodes, type, meanwhile) {
  // Node-RED waits for this between the two.
  const clean = sinon.stub(helper._context, 'clean').callsFake(async (...given) => {
    clean.restore();
    await meanwhile();
    return helper._context.clean(...given);
  });
  await flow.deploy(nodes, type);
}

/** Resolves when the site has heard the `count` actions that `raise` causes. */
async function heardBy({ link }, count, raise) {
  const wanted = link.counters.received + count;
  raise();
  await until(() => link.counters.received >= wanted);
}

module.exports = { deployWhile, heardBy };
