// Turns the words after a command's name into its arguments and options. Each is used as given, refused or warned of.
import { parseArgs } from 'node:util';
import { isBlank } from '../common/validation';
import { quoted } from '../common/wording';
import { asUsage, UsageError, type Command, type OptionValues } from './command';
import { withConfigFile } from './config-file';
import { refuseFileClashes } from './file-clashes';
import { TEXTS } from './texts';

export interface CommandLine {
  args: string[];
  options: OptionValues;
  warnings: string[];
}

function parse(command: Command, words: string[]): CommandLine {
  const types = Object.fromEntries(
    Object.entries(command.options).map(([name, { value, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  // A negative number is a value, which parseArgs would take for an option.
  const escaped = words.map((word) => word.replace(/^-\d/, '\0$&'));
  const unescape = (word: string): string => word.replace(/^\0/, '');
  const { positionals, tokens } = asUsage(() =>
    parseArgs({ args: escaped, options: types, allowPositionals: true, tokens: true }),
  );
  const options: Record<string, string | boolean> = {};
  const warnings: string[] = [];
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name } = token;
    const [earlier, value] = [options[name], token.value === undefined ? true : unescape(token.value)];
    if (isBlank(value)) warnings.push(`The option --${name} is empty.`);
    if (earlier === undefined || earlier === value) options[name] = value;
    else if (command.options[name]?.value?.kind === 'list') options[name] = [earlier, value].join();
    else
      throw new UsageError(
        TEXTS.repeatedOption({ name, first: quoted(String(earlier)), second: quoted(String(value)) }),
      );
  }
  return { args: positionals.map(unescape), options, warnings };
}

function requireAll({ name: command, args, options }: Command, given: CommandLine): void {
  if (given.args.length !== args.length)
    throw new UsageError(
      args.length === 0
        ? TEXTS.expectedNoArguments({ command })
        : TEXTS.expectedArguments({ args: args.map(({ name }) => name).join(' '), command }),
    );
  for (const [name, { required, requiredUnless = '' }] of Object.entries(options))
    if (required && !given.options[name] && !given.options[requiredUnless])
      throw new UsageError(TEXTS.missingOption({ name }));
}

export async function readCommandLine(command: Command, words: string[]): Promise<CommandLine> {
  const typed = parse(command, words);
  requireAll(command, typed);
  const merged = await withConfigFile(typed.options, command.options);
  const [options, warnings] = [{ ...merged.options }, [...typed.warnings, ...merged.warnings]];
  for (const [name, { unused, fallback }] of Object.entries(command.options)) {
    const reason = options[name] && unused?.(options);
    if (reason) warnings.push(`The option --${name} is not used ${reason}.`);
    if (fallback) options[name] ??= fallback(options);
  }
  refuseFileClashes(command, typed.args, options);
  return { args: typed.args, options, warnings };
}
