import { readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { GeviError } from '../../common/errors';
import { TEXTS } from './texts';

const OLDEST_MAJOR = 4;
const manifestSchema = z.object({ name: z.literal('node-red'), version: z.string() });

export interface NodeRedPackage {
  folder: string;
  version: string;
}

function packageAt(folder: string): NodeRedPackage | undefined {
  try {
    const { version } = manifestSchema.parse(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')));
    return { folder: realpathSync(folder), version };
  } catch {
    return undefined;
  }
}

/** In the user folder, beside the pack, and then where npm installs globally. */
function usualPlaces(userDir: string | undefined): string[] {
  const { NODE_RED_HOME, PATH = '' } = process.env;
  const beside = createRequire(__filename).resolve.paths('node-red') ?? [];
  const global = [...PATH.split(delimiter).filter(Boolean), dirname(process.execPath)].flatMap((programs) => [
    join(programs, '..', 'lib', 'node_modules'),
    join(programs, 'node_modules'),
  ]);
  const docker = '/usr/src/node-red/node_modules';
  const folders = [...(userDir ? [join(userDir, 'node_modules')] : []), ...beside, ...global, docker];
  return [...(NODE_RED_HOME ? [NODE_RED_HOME] : []), ...folders.map((folder) => join(folder, 'node-red'))];
}

export function findNodeRed(named: string | undefined, userDir: string | undefined): NodeRedPackage {
  const places = named === undefined ? usualPlaces(userDir) : [named, join(named, 'node_modules', 'node-red')];
  for (const place of places) {
    const found = packageAt(place);
    if (!found) continue;
    if (parseInt(found.version) >= OLDEST_MAJOR) return found;
    throw new GeviError('NOT_SUPPORTED', TEXTS.oldNodeRed({ ...found, oldest: OLDEST_MAJOR }));
  }
  throw new GeviError(
    'NOT_FOUND',
    named === undefined ? TEXTS.noNodeRed() : TEXTS.notNodeRed({ path: resolve(named) }),
  );
}
