// For the programs that tests start. Most of their time would go into finding and compiling the same
// modules again, and Node.js 20 cannot keep that work. A file that has changed is loaded as usual.
const { createHash } = require('node:crypto');
const { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { basename, dirname, isAbsolute, join } = require('node:path');
const { deserialize, serialize } = require('node:v8');
const { Script } = require('node:vm');

const ROOT = join(__dirname, '../..');
const manifests = ['package.json', 'package-lock.json', 'test/support/quick-start.js'].map(
  (name) => statSync(join(ROOT, name)).mtimeMs,
);
// The manifests decide where a module is found, and V8 takes compiled code only from its own version and flags.
const program = [
  ...manifests,
  process.version,
  ...process.execArgv.filter((flag) => /^--.*=/.test(flag)),
  process.argv[1] ?? '',
];
const PATH = join(
  ROOT,
  'node_modules/.cache/tests',
  `${basename(program.at(-1))}-${createHash('sha1').update(program.join()).digest('hex')}`,
);

function read() {
  try {
    return deserialize(readFileSync(PATH));
  } catch {
    return { paths: new Map(), modules: new Map() };
  }
}

const { paths, modules } = read();
const compiled = new Map();
const saving = setTimeout(save, 1000).unref();
process.on('exit', save);
const versions = new Map();

function versionOf(path) {
  if (!versions.has(path)) versions.set(path, statSync(path, { throwIfNoEntry: false })?.ctimeMs);
  return versions.get(path);
}

const resolve = Module._resolveFilename;
Module._resolveFilename = function (request, parent, isMain, options) {
  if (options?.paths || !parent?.filename || Module.isBuiltin(request) || isAbsolute(request))
    return resolve.call(this, request, parent, isMain, options);
  const key = `${parent.path}\0${request}`;
  if (!paths.has(key) || !versionOf(paths.get(key)))
    paths.set(key, resolve.call(this, request, parent, isMain, options));
  return paths.get(key);
};

const load = Module._extensions['.js'];
Module._extensions['.js'] = function (module, path) {
  if (!/[\\/](node_modules|dist)[\\/]/.test(path)) return load(module, path);
  const version = versionOf(path);
  const known = modules.get(path);
  const isKnown = known !== undefined && known.version === version;
  const source = isKnown ? known.source : sourceOf(path);
  const script = source && compile(source, path, isKnown ? known.code : undefined);
  if (!isKnown) {
    compiled.set(path, { version, source: script && source, script });
    saving.refresh();
  }
  if (!script) return load(module, path);
  const require = Object.assign((request) => module.require(request), Module.createRequire(path));
  script.runInThisContext().call(module.exports, module.exports, require, module, path, dirname(path));
};

/** None where it takes Node's own loader: for `import()`, and for what is no plain CommonJS. */
function sourceOf(path) {
  const text = readFileSync(path, 'utf8');
  return /(?<![{.\w])import\(/.test(text) ? undefined : Buffer.from(Module.wrap(text.replace(/^#!/, '//')));
}

function compile(source, filename, cachedData) {
  try {
    return new Script(source.toString(), { filename, cachedData });
  } catch {
    return undefined;
  }
}

/** A while after the loading, so that the functions that have run are in it too, and before a test kills the program. */
function save() {
  if (compiled.size === 0) return;
  for (const [path, { script, ...entry }] of compiled)
    modules.set(path, { ...entry, code: script?.createCachedData() });
  compiled.clear();
  const own = `${PATH}.${process.pid}`;
  try {
    mkdirSync(dirname(PATH), { recursive: true });
    writeFileSync(own, serialize({ paths, modules }));
    renameSync(own, PATH);
  } catch {
    rmSync(own, { force: true });
  }
}
