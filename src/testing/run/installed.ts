// Which node types a Node-RED has, read off its packages' files: none of them may be loaded.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { z } from 'zod';

export const PACK = join(__dirname, '..', '..', '..', '..');
export const manifestSchema = z.object({ 'node-red': z.object({ nodes: z.record(z.string(), z.string()) }) });

function orNone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

const entriesOf = (folder: string, recursive = false): string[] =>
  orNone(() => readdirSync(folder, { recursive, encoding: 'utf8' }).map((name) => join(folder, name)));

const packagesIn = (folder: string): string[] =>
  entriesOf(folder).flatMap((path) => (/[\\/]@[^\\/]+$/.test(path) ? entriesOf(path) : path));

function nodeFilesOf(folder: string): string[] {
  const { nodes } = manifestSchema.parse(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')))['node-red'];
  return Object.values(nodes).map((file) => join(folder, file));
}

/** Those of `types` that no node's file names, in Node-RED, beside it or in the user folder. */
export function typesNotFound(types: string[], nodeRed: string, userDir: string): string[] {
  if (types.length === 0) return [];
  const core = dirname(createRequire(join(nodeRed, 'package.json')).resolve('@node-red/nodes/package.json'));
  const packages = [PACK, ...[join(userDir, 'node_modules'), dirname(nodeRed)].flatMap(packagesIn)];
  const scripts = [
    ...[join(core, 'core'), join(userDir, 'nodes')].flatMap((folder) => entriesOf(folder, true)),
    ...packages.flatMap((folder) => orNone(() => nodeFilesOf(folder))),
  ].filter((path) => /\.c?js$/.test(path));
  const texts = scripts
    .flatMap((path) => [path, path.replace(/\.c?js$/, '.html')])
    .flatMap((path) => orNone(() => [readFileSync(path, 'utf8')]));
  const isRegistered = (type: string): boolean => {
    const name = type.replace(/[^\w ]/g, '\\$&');
    const registration = new RegExp(`(registerType\\(\\s*|data-template-name=)["'\`]${name}["'\`]`);
    return texts.some((text) => registration.test(text));
  };
  return types.filter((type) => !isRegistered(type));
}
