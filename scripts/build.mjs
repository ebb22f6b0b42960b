// Compiles the TypeScript and lays each node out as Node-RED looks for it: name.js, name.html, locales/ and icons/.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { describeForm } from './forms.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** @type {{ types: string, bin: { gevi: string }, 'node-red': { nodes: Record<string, string> } }} */
const manifest = readJson('package.json');

function compile() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  if (spawnSync(process.execPath, [tsc], { stdio: 'inherit' }).status !== 0) process.exit(1);
  chmodSync(manifest.bin.gevi, 0o755);
}

/** @param {string} source a node's folder */
function readForm(source) {
  const rows = readFileSync('editor/browser/name-and-server.html', 'utf8').trimEnd();
  return readFileSync(join(source, 'form.html'), 'utf8').replace(/^( *)<!-- name and server -->/m, (_, indent) =>
    rows.replace(/^/gm, indent),
  );
}

/** The package exports the library alone, so nobody can import the declarations that it does not lead to. */
function dropUnreachableTypes() {
  const reachable = new Set([join(manifest.types)]);
  for (const file of reachable) {
    for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles)
      if (fileName.startsWith('.')) reachable.add(join(dirname(file), `${fileName}.d.ts`));
  }
  for (const name of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
    const file = join('dist', name);
    if (file.endsWith('.d.ts') && !reachable.has(file)) rmSync(file);
  }
}

/**
 * Returns the description of its form.
 * @param {string} runtimeFile
 */
function assembleNode(runtimeFile) {
  const name = basename(runtimeFile, '.js');
  const source = join('nodes', name);
  const target = dirname(runtimeFile);
  const bundle = buildSync({ entryPoints: [join(source, 'editor.ts')], bundle: true, write: false, target: 'es2020' });
  const script = bundle.outputFiles.map((file) => file.text).join('');
  // One page holds all nodes, so the styles that they share go with one of them.
  const styles = name === 'server' ? `<style>\n${readFileSync('editor/browser/styles.css', 'utf8')}</style>\n\n` : '';
  const form = styles + readForm(source);
  writeFileSync(join(target, `${name}.html`), `<script type="text/javascript">\n${script}</script>\n\n${form}`);
  cpSync(join(source, 'locales'), join(target, 'locales'), { recursive: true });
  // Node-RED gives each node a catalog of its own, so the shared texts go into every one.
  const catalogs = readdirSync(join(target, 'locales')).map((language) => {
    const own = join(target, 'locales', language, `${name}.json`);
    const catalog = { ...readJson(`editor/browser/locales/${language}.json`), ...readJson(own) };
    writeFileSync(own, JSON.stringify(catalog));
    return catalog;
  });
  return describeForm(form, catalogs);
}

rmSync('dist', { recursive: true, force: true });
compile();
dropUnreachableTypes();
const forms = Object.entries(manifest['node-red'].nodes).map(([type, file]) => [type, assembleNode(file)]);
writeFileSync('dist/host/forms.json', JSON.stringify(Object.fromEntries(forms)));
// Node-RED serves icons per package, so a folder beside one node is enough.
cpSync('icons', 'dist/nodes/server/icons', { recursive: true });
