import { z } from 'zod';
import type { Catalog } from '../../actions/catalog';
import { GeviError } from '../../common/errors';
import { parseJsonFile } from '../../common/json';
import type { Message } from '../../common/messages';
import { decodeSet } from '../codec/decode';
import { factoryWarnings, isFactoryWarning, USERS_FOLDER } from '../factory-password';
import { restoreSecrets } from '../json/masks';
import { repeatedKeys } from '../../common/repeated-keys';
import { setFromJson } from '../json/set-json';
import { folderNamed, isSameEntry, type SetFile } from '../tree';
import { Batch } from './batch';
import { forEachEdit, type Edit } from './schema';
import { EDIT_TEXTS } from './texts';

export interface Edited {
  setup: SetFile;
  warnings: Message[];
}

/** What JSON.stringify makes of a Buffer, as on its way through MQTT or HTTP. */
const serializedBuffer = z
  .object({ type: z.literal('Buffer'), data: z.array(z.int()) })
  .transform(({ data }) => Buffer.from(data));

/** Takes the bytes of a `.set`, or either JSON form as text or parsed. */
function replacement(given: unknown, base: SetFile, warn: (warning: Message) => void): SetFile {
  const json = typeof given === 'string' ? parseJsonFile(Buffer.from(given)) : given;
  if (typeof given === 'string') repeatedKeys(given).forEach(warn);
  const bytes = ArrayBuffer.isView(json) ? (json as Uint8Array) : serializedBuffer.safeParse(json).data;
  const setup = bytes ? decodeSet(bytes) : setFromJson(json, base);
  if (setup.root.children.length === 0) throw new GeviError('BAD_EDIT', EDIT_TEXTS.emptySetup());
  return bytes ? { ...setup, root: restoreSecrets(setup.root, base.root) } : setup;
}

/** All or nothing: `base` is left as it is, and a failure gives no result. */
export function applyEdits(base: SetFile, edits: readonly Edit[], catalog: Catalog): Edited {
  // Keyed by content, so that a thousand edits with one fault give one warning.
  const warnings = new Map<string, Message>();
  const warn = (warning: Message): void =>
    void warnings.set(JSON.stringify([warning.key, warning.params, warning.place]), warning);
  const startOn = ({ root }: SetFile): Batch => new Batch(root, catalog, warn);
  let setup = base;
  let batch = startOn(setup);
  forEachEdit(edits, (edit) => {
    if (edit.op !== 'replace') {
      batch.apply(edit);
      return;
    }
    setup = replacement(edit.setup, base, warn);
    batch = startOn(setup);
  });
  const lastReplace = edits.findLastIndex(({ op }) => op === 'replace');
  if (lastReplace > 0) warn(EDIT_TEXTS.editsReplaced({ number: lastReplace + 1 }));
  const root = batch.finish();
  const users = folderNamed(root, USERS_FOLDER);
  if (users && !isSameEntry(users, folderNamed(base.root, USERS_FOLDER))) warn(EDIT_TEXTS.userChanged());
  const ofFile = [...setup.warnings.filter((warning) => !isFactoryWarning(warning)), ...factoryWarnings(root)];
  return { setup: { ...setup, root, warnings: ofFile }, warnings: [...ofFile, ...warnings.values()] };
}
