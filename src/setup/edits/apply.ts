import { z } from 'zod';
import { Catalog } from '../../actions/catalog';
import { GeviError } from '../../common/errors';
import { parseJsonFile } from '../../common/json';
import { decodeSet } from '../codec/decode';
import { restoreSecrets } from '../json/masks';
import { setFromJson } from '../json/set-json';
import { folderNamed, isSameEntry, type SetFile } from '../tree';
import { USERS_FOLDER } from '../views/overview';
import { Batch } from './batch';
import { forEachEdit, readEdits, type Edit } from './schema';

const USER_WARNING =
  'A user was changed. Its Checksum cannot be computed and is left as it is, so GeViSet may reject the user.';

export interface Edited {
  setup: SetFile;
  warnings: string[];
}

/** What JSON.stringify makes of a Buffer, as on its way through MQTT or HTTP. */
const serializedBuffer = z
  .object({ type: z.literal('Buffer'), data: z.array(z.int()) })
  .transform(({ data }) => Buffer.from(data));

/** Takes the bytes of a `.set`, or either JSON form as text or parsed. */
function replacement(given: unknown, base: SetFile): SetFile {
  const json = typeof given === 'string' ? parseJsonFile(Buffer.from(given)) : given;
  const bytes = ArrayBuffer.isView(json) ? (json as Uint8Array) : serializedBuffer.safeParse(json).data;
  const setup = bytes ? decodeSet(bytes) : setFromJson(json, base);
  if (setup.root.children.length === 0)
    throw new GeviError('BAD_EDIT', 'The new setup is empty, and would wipe the whole file.');
  return bytes ? { ...setup, root: restoreSecrets(setup.root, base.root) } : setup;
}

/** All or nothing: `base` is left as it is, and a failure gives no result. */
export function applyEdits(base: SetFile, edits: readonly Edit[], catalog: Catalog): Edited {
  const warnings = new Set<string>();
  const startOn = ({ root }: SetFile): Batch => new Batch(root, catalog, (warning) => warnings.add(warning));
  let setup = base;
  let batch = startOn(setup);
  forEachEdit(edits, (edit) => {
    if (edit.op !== 'replace') {
      batch.apply(edit);
      return;
    }
    setup = replacement(edit.setup, base);
    batch = startOn(setup);
  });
  const root = batch.finish();
  const users = folderNamed(root, USERS_FOLDER);
  if (users && !isSameEntry(users, folderNamed(base.root, USERS_FOLDER))) warnings.add(USER_WARNING);
  return { setup: { ...setup, root }, warnings: [...setup.warnings, ...warnings] };
}

/** Checks one edit or a list, and returns the edited setup. `base` is left as it is. */
export function editSet(base: SetFile, edits: Edit | Edit[], catalog = Catalog.builtIn): Edited {
  return applyEdits(base, readEdits(edits), catalog);
}
