/** From the top down. Each folder may import those below it. */
const LAYERS = [
  'nodes',
  'editor',
  'host',
  'src/cli',
  'src/gateway',
  'src/testing',
  'src/mqtt',
  'src/control',
  'src/video',
  'src/doctor',
  'src/site',
  'src/stores',
  'src/links',
  'src/simulator',
  'src/inventory',
  'src/mappings',
  'src/files',
  'src/setup',
  'src/actions',
  'src/common',
];
const OURS = '^(nodes|editor|host|src)/';
const PURE = '^src/(mappings|setup|actions|common)/';
const BROWSER = '^(editor/browser/|nodes/[^/]+/editor[^/]*$)';

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const inFolders = (folders) => `^(${folders.join('|')})/`;

module.exports = {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid('resolvable', { path: OURS }, { couldNotResolve: true }),
    ...LAYERS.map((folder, at) =>
      forbid('imports-point-down', { path: `^${folder}/` }, { path: OURS, pathNot: inFolders(LAYERS.slice(at)) }),
    ),
    forbid('every-folder-has-a-layer', { path: '^src/[^/]+/', pathNot: inFolders(LAYERS) }, {}),
    forbid('src-knows-no-node-red', { path: '^src/' }, { path: '(^|node_modules/)(@types/)?@?node-red' }),
    forbid('pure-folders-do-no-io', { path: PURE }, { path: '^(node:)?(fs|net|tls|dns|https?|child_process)(/|$)' }),
    forbid('nodes-use-no-server-side', { path: '^(nodes|editor|host)/' }, { path: '^src/(cli|gateway|simulator)/' }),
    forbid('common-serves-runtimes-only', { path: '^nodes/common/' }, { path: '^(editor/|nodes/(?!common/))' }),
    forbid('no-node-imports-another', { path: '^nodes/([^/]+)/' }, { path: '^nodes/', pathNot: '^nodes/(common|$1)/' }),
    forbid('runtime-imports-no-browser-code', { pathNot: BROWSER }, { path: BROWSER }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    // Type imports count too.
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['require', 'node', 'types', 'default'] },
  },
};
