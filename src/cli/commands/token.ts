import { z } from 'zod';
import { issue } from '../../common/issues';
import { numberListSchema } from '../../common/number-list';
import { validate } from '../../common/validation';
import { grantSchema } from '../../gateway/access';
import { createToken, revokeToken, TOKENS } from '../../gateway/tokens';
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
} from '../command';
import { warnOfFile } from '../files';
import { table } from '../help';
import { print, tell } from '../output';
import { TEXTS } from '../texts';

const HOUR_MS = 3_600_000;
const TOKENS_OPTION: Option = { value: outputFile(), required: true, help: "the gateway's token file" };

function expiryOf(text: string): number {
  const [, count, unit] = /^(\d{1,5})([hd])$/.exec(text) ?? [];
  if (count !== undefined) return Date.now() + Number(count) * HOUR_MS * (unit === 'd' ? 24 : 1);
  return z.union([z.iso.date(), z.iso.datetime({ offset: true })]).safeParse(text).success ? Date.parse(text) : NaN;
}

const expirySchema = z
  .string()
  .refine((text) => expiryOf(text) > Date.now(), issue(TEXTS.expectedExpiry()))
  .transform((text) => new Date(expiryOf(text)).toISOString());

const create: Command = {
  name: 'token create',
  args: [plain('NAME')],
  summary: 'Make a token for the gateway and print it, once',
  printsResult: true,
  options: {
    tokens: TOKENS_OPTION,
    role: { value: plain('ROLE'), help: 'viewer (default), operator or administrator' },
    cameras: { value: LIST, help: 'limit it to these global numbers, such as 1,2,10-20' },
    expires: { value: plain('WHEN'), help: 'such as 12h, 90d or 2030-01-31 (UTC)' },
  },
  async run([name], options) {
    const { cameras, expires } = readOptions(
      { cameras: numberListSchema.optional(), expires: expirySchema.optional() },
      options,
    );
    const wanted = {
      name,
      role: options.role ?? 'viewer',
      cameras,
      expires,
    };
    const grant = asUsage(() => validate(grantSchema, wanted, 'BAD_INPUT', TEXTS.theToken()));
    print(await createToken(textOption(options, 'tokens') ?? '', grant));
    return EXIT.ok;
  },
  afterword: 'Enter it in the server node now: only its hash is kept.',
  async undo([name = ''], options) {
    await revokeToken(textOption(options, 'tokens') ?? '', name);
    tell('The token is withdrawn again, since it could not be handed over.');
  },
};

const revoke: Command = {
  name: 'token revoke',
  args: [plain('NAME')],
  summary: 'Remove a token; a running gateway follows within a second',
  options: { tokens: TOKENS_OPTION },
  async run([name = ''], options) {
    await revokeToken(textOption(options, 'tokens') ?? '', name);
    return EXIT.ok;
  },
};

const listTokens: Command = {
  name: 'token list',
  args: [],
  summary: 'List the tokens by name',
  printsResult: true,
  options: { tokens: { ...TOKENS_OPTION, value: inputFile() } },
  run(_args, options) {
    const rows = TOKENS.read(textOption(options, 'tokens') ?? '', warnOfFile).map(
      ({ name, role, cameras, expires }) => [name, role, cameras?.join() ?? 'all', expires ?? 'never'],
    );
    print(table([['NAME', 'ROLE', 'CAMERAS', 'EXPIRES'], ...rows], ''));
    return EXIT.ok;
  },
};

export const commands = [create, revoke, listTokens];
