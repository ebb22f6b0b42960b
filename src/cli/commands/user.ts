import { numberListSchema } from '../../common/number-list';
import { validate } from '../../common/validation';
import { addUser, changePassword, removeUser, userGrantSchema, USERS } from '../../gateway/users';
import {
  asUsage,
  EXIT,
  inputFile,
  LIST,
  outputFile,
  plain,
  readOptions,
  textOption,
  type Command,
  type Option,
  type OptionValues,
} from '../command';
import { warnOfFile } from '../files';
import { table } from '../help';
import { print } from '../output';
import { readPassword } from '../password-prompt';
import { TEXTS } from '../texts';

const USERS_OPTION: Option = { value: outputFile(), required: true, help: "the gateway's user file" };
const fileOf = (options: OptionValues): string => textOption(options, 'users') ?? '';

const add: Command = {
  name: 'user add',
  args: [plain('NAME')],
  summary: 'Add a user of the gateway; the password comes from a prompt or standard input',
  options: {
    users: USERS_OPTION,
    role: { value: plain('ROLE'), help: 'viewer (default), operator or administrator' },
    cameras: { value: LIST, help: 'limit the user to these global numbers, such as 1,2,10-20' },
  },
  async run([name], options) {
    const { cameras } = readOptions({ cameras: numberListSchema.optional() }, options);
    const wanted = {
      name,
      role: options.role ?? 'viewer',
      cameras,
    };
    const grant = asUsage(() => validate(userGrantSchema, wanted, 'BAD_INPUT', TEXTS.theUser()));
    await addUser(fileOf(options), grant, await readPassword());
    return EXIT.ok;
  },
};

const passwd: Command = {
  name: 'user passwd',
  args: [plain('NAME')],
  summary: "Set a new password, which ends the user's logins within a second",
  options: { users: USERS_OPTION },
  async run([name = ''], options) {
    await changePassword(fileOf(options), name, await readPassword());
    return EXIT.ok;
  },
};

const remove: Command = {
  name: 'user remove',
  args: [plain('NAME')],
  summary: 'Remove a user; a running gateway follows within a second',
  options: { users: USERS_OPTION },
  async run([name = ''], options) {
    await removeUser(fileOf(options), name);
    return EXIT.ok;
  },
};

const list: Command = {
  name: 'user list',
  args: [],
  summary: 'List the users',
  printsResult: true,
  options: { users: { ...USERS_OPTION, value: inputFile() } },
  run(_args, options) {
    const rows = USERS.read(fileOf(options), warnOfFile).map(({ name, role, cameras }) => [
      name,
      role,
      cameras?.join() ?? 'all',
    ]);
    print(table([['NAME', 'ROLE', 'CAMERAS'], ...rows], ''));
    return EXIT.ok;
  },
};

export const commands = [add, passwd, remove, list];
