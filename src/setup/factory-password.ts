import type { Message } from '../common/messages';
import { quoted, someOf } from '../common/wording';
import { TEXTS } from './texts';
import { folderNamed, subfolders, textNamed, type Folder } from './tree';

export const USERS_FOLDER = 'Users';
/** The MD5 of the password that the vendor ships. */
const FACTORY_HASH = 'abe6db4c9f5484fae8d79f2e868a673c';

export const isFactoryWarning = (warning: Message): boolean => warning.is(TEXTS.factoryPassword);

/** One warning, if any user still has the factory password. */
export function factoryWarnings(root: Folder): Message[] {
  const users = subfolders(folderNamed(root, USERS_FOLDER))
    .filter((user) => textNamed(user, 'Password')?.trim().toLowerCase() === FACTORY_HASH)
    .map(({ name }) => quoted(name));
  return users.length > 0 ? [TEXTS.factoryPassword({ count: users.length, users: someOf(users) })] : [];
}
