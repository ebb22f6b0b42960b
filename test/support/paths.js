const { dirname, join } = require('node:path');
const manifest = require('../../package.json');

const ROOT = join(__dirname, '../..');
/** NODE_RED_HOME names another installation to test against. */
const NODE_RED = process.env.NODE_RED_HOME ?? dirname(require.resolve('node-red/package.json'));
const CORE_NODES = dirname(require.resolve('@node-red/nodes/package.json', { paths: [NODE_RED] }));
const GEVI = join(ROOT, manifest.bin.gevi);

module.exports = { CORE_NODES, GEVI, NODE_RED, ROOT };
