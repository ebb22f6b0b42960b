// Installs and builds whatever is missing or out of date. It runs before anything is installed, so it uses Node alone.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

/**
 * @param {string} command
 * @param {string[]} inputs files and folders that decide the command's result
 * @param {string} stampFile where the fingerprint of the last run is kept
 */
function runIfChanged(command, inputs, stampFile) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const fingerprint = hash.digest('hex');
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === fingerprint) return;
  console.error(`Setting up: ${command}`);
  try {
    execSync(command, { stdio: 'inherit' });
  } catch {
    process.exit(1);
  }
  writeFileSync(stampFile, fingerprint);
}

// npm has installed already when it runs `prepare`, and it runs that even for `npx gevi`.
if (!process.argv.includes('--installed')) {
  runIfChanged('npm ci --include=dev --ignore-scripts --loglevel=error', ['package-lock.json'], 'node_modules/.stamp');
}
runIfChanged(
  'node scripts/build.mjs',
  [
    'src',
    'host',
    'nodes',
    'editor',
    'icons',
    'scripts/build.mjs',
    'scripts/forms.mjs',
    'tsconfig.json',
    'package.json',
    'package-lock.json',
  ],
  'dist/.stamp',
);
