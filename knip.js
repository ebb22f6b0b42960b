const manifest = require('./package.json');

const nodeRuntimes = Object.values(manifest['node-red'].nodes).map((file) => file.replace(/^dist\/(.*)\.js$/, '$1.ts'));

module.exports = {
  // What Node-RED, the build or a test loads by its path.
  entry: [
    ...nodeRuntimes,
    'nodes/*/editor.ts',
    'demo/settings.js',
    'bench/probe/probe.js',
    'test/faults/support/driver/driver.js',
    'test/install/*',
  ],
  paths: { '#src/*': ['./src/*'], '#nodes/*': ['./nodes/*'], '#editor/*': ['./editor/*'] },
  // The first is found inside whichever Node-RED is being tested, and the second is loaded by it.
  ignoreDependencies: ['@node-red/nodes', '@flowfuse/node-red-dashboard'],
};
