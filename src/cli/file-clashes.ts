// No command writes over a file that it reads, or writes one file for two purposes.
import { fstatSync, readlinkSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { pathSchema } from '../files/read-file';
import { textOption, UsageError, type Command, type OptionValues, type Value } from './command';
import { STANDARD_STREAM } from './files';
import { TEXTS } from './texts';

const MOST_LINKS = 40;
const IGNORES_CASE = ['win32', 'darwin'].includes(process.platform);

/** A path that cannot be examined fails later, with a better message. */
function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** Follows links, even where the file or its folder is not there yet. */
function realPathOf(path: string, links = 0): string {
  const real = attempt(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = realPathOf(dirname(path), links);
  const target = links < MOST_LINKS ? attempt(() => readlinkSync(path)) : undefined;
  return target === undefined ? join(folder, basename(path)) : realPathOf(resolve(folder, target), links + 1);
}

/** Hard links share it. Some network drives have none. */
const inodeOf = (stats: BigIntStats | undefined): string[] =>
  stats?.isFile() && stats.ino !== 0n ? [`inode ${stats.dev} ${stats.ino}`] : [];

/** Two paths lead to one file if they share any of these. */
function identitiesOf(given: string): string[] {
  // The gateway reads its paths as a server node does: trimmed, and without quotes.
  return [given, resolve(pathSchema.catch(given).parse(given))].flatMap((path) => [
    IGNORES_CASE ? realPathOf(path).toLowerCase() : realPathOf(path),
    ...inodeOf(attempt(() => statSync(path, { bigint: true }))),
  ]);
}

interface NamedFile {
  /** The option or argument that names it. */
  label: string;
  kind: Value['kind'];
  path: string;
  identities: string[];
}

function filesOf(label: string, value: Value | undefined, given: string | undefined): NamedFile[] {
  if (!value || !given || value.kind === 'text' || value.kind === 'list') return [];
  const { kind, paths = (path: string) => [path] } = value;
  if (given === STANDARD_STREAM && label === '--output') return [];
  if (given === STANDARD_STREAM && kind !== 'output')
    return [{ label, kind, path: given, identities: inodeOf(attempt(() => fstatSync(0, { bigint: true }))) }];
  return (attempt(() => paths(given)) ?? []).map((path) => ({ label, kind, path, identities: identitiesOf(path) }));
}

export function refuseFileClashes(command: Command, args: string[], options: OptionValues): void {
  const files = [
    ...command.args.flatMap((value, at) => filesOf(value.name, value, args[at])),
    ...Object.entries(command.options).flatMap(([name, { value }]) =>
      filesOf(`--${name}`, value, textOption(options, name)),
    ),
  ];
  for (const written of files.filter(({ kind }) => kind === 'output')) {
    const other = files.find(
      (file) =>
        file !== written &&
        !(file.kind === 'base' && written.label === '--output') &&
        file.identities.some((identity) => written.identities.includes(identity)),
    );
    if (!other) continue;
    const text = other.kind === 'output' ? TEXTS.writtenTwice : TEXTS.replacesInput;
    throw new UsageError(text({ path: written.path, output: written.label, other: other.label }));
  }
}
