// Runs a command, such as `npm test`, under c8, and prints the coverage of the TypeScript sources by folder.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const MEASURES = ['lines', 'branches', 'functions'];

/** @typedef {Record<string, { covered: number, total: number }>} Counts */

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/**
 * @param {string} tool
 * @param {string[]} args
 */
function run(tool, ...args) {
  return spawnSync(process.execPath, [createRequire(import.meta.url).resolve(tool), ...args], { stdio: 'inherit' });
}

/**
 * `dist` is tested as it is published, without source maps. So they come from a second compilation, in the form that
 * Node.js would have recorded.
 * @param {string} folder
 */
function sourceMaps(folder) {
  if (run('typescript/bin/tsc', '--noCheck', '--sourceMap', '--outDir', folder).status !== 0)
    throw new Error('The source maps could not be made.');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js.map'));
  const entries = names.map((name) => [
    pathToFileURL(join('dist', name.replace(/\.map$/, ''))).href,
    { data: { ...readJson(join(folder, name)), sources: [resolve(name.replace(/\.js\.map$/, '.ts'))] } },
  ]);
  return { result: [], 'source-map-cache': Object.fromEntries(entries) };
}

/** @param {string} file */
function folderOf(file) {
  const parts = relative('.', file).split(sep).slice(0, -1);
  return parts.slice(0, parts[0] === 'src' ? 2 : 1).join('/');
}

/** @param {Counts[]} files */
function percentages(files) {
  return MEASURES.map((measure) => {
    const sum = (/** @type {'covered' | 'total'} */ key) =>
      files.reduce((count, file) => count + (file[measure]?.[key] ?? 0), 0);
    return sum('total') === 0 ? '-' : `${((100 * sum('covered')) / sum('total')).toFixed(1)}%`;
  });
}

/** @param {Record<string, Counts>} summary */
function printSummary(summary) {
  const files = Object.entries(summary).filter(([file]) => file !== 'total');
  const folders = [...new Set(files.map(([file]) => folderOf(file)))].sort();
  /** @param {string} folder */
  const countsIn = (folder) => files.filter(([file]) => folderOf(file) === folder).map(([, counts]) => counts);
  const rows = [
    ['Coverage', ...MEASURES],
    ...folders.map((folder) => [folder, ...percentages(countsIn(folder))]),
    ['all', ...percentages(files.map(([, counts]) => counts))],
  ];
  for (const [name = '', ...cells] of rows)
    console.log(name.padEnd(16) + cells.map((cell) => cell.padStart(11)).join(''));
}

const folder = mkdtempSync(join(tmpdir(), 'gevi-coverage-'));
try {
  const raw = join(folder, 'raw');
  mkdirSync(raw);
  writeFileSync(join(raw, 'source-maps.json'), JSON.stringify(sourceMaps(join(folder, 'maps'))));
  // Each program's record is cut down to `dist` as it is read, so Node-RED's own code is never merged or mapped.
  const options = ['--include=dist/**/*.js', '--all', '--merge-async', '--clean=false', `--temp-directory=${raw}`];
  const reports = ['--reporter=json-summary', '--reporter=html', '--reports-dir=coverage'];
  rmSync('coverage', { recursive: true, force: true });
  process.exitCode = run('c8/bin/c8.js', ...options, ...reports, ...process.argv.slice(2)).status ?? 1;
  printSummary(readJson('coverage/coverage-summary.json'));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
