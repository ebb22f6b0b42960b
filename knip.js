const manifest = require('./package.json');

const nodeRuntimes = Object.values(manifest['node-red'].nodes).map((file) => file.replace(/^dist\/(.*)\.js$/, '$1.ts'));

module.exports = {
  // What Node-RED, the build or a test loads by its path.
  entry: [
    ...nodeRuntimes,
    'nodes/*/{editor,runtime}.ts',
    'src/cli/commands/*.ts',
    'src/testing/run/child.ts',
    'demo/*.js',
    'bench/probe/probe.js',
    'bench/*.js',
    'test/faults/support/driver/driver.js',
    'test/**/*.test.js',
    'test/support/{quick-config,no-programs}.js',
    'test/install/*',
    'test/windows/*',
  ],
  paths: { '#src/*': ['./src/*'], '#host/*': ['./host/*'], '#nodes/*': ['./nodes/*'], '#editor/*': ['./editor/*'] },
  // The first two are found inside whichever Node-RED is being tested, the third is loaded by it, and
  // scripts/coverage.mjs starts c8 by its path.
  ignoreDependencies: ['@node-red/nodes', '@node-red/runtime', '@flowfuse/node-red-dashboard', 'c8'],
  ignoreBinaries: ['ffmpeg'],
};
