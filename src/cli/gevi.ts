#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { messageOf } from '../common/errors';
import { didYouMean } from '../common/nearest';
import { VERSION } from '../common/version';
import { describe } from '../common/wording';
import { asUsage, EXIT, UsageError, type Command, type ExitCode } from './command';
import { collecting, print, printWhole, tell, watchOutput } from './output';
import { isSameFile, STANDARD_STREAM, textOption, writeDocument } from './files';
import { allCommands, commandsOf } from './command-table';
import { commandHelp, overview } from './help';

async function run(command: Command, words: string[]): Promise<ExitCode> {
  const options = Object.fromEntries(
    Object.entries(command.options).map(([name, { value, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  // A negative number is a value, which parseArgs would take for an option.
  const args = words.map((word) => word.replace(/^-\d/, '\0$&'));
  const { values, positionals, tokens } = asUsage(() =>
    parseArgs({ args, options, allowPositionals: true, tokens: true }),
  );
  for (const [name, value] of Object.entries(values))
    if (typeof value === 'string') values[name] = value.replace(/^\0/, '');
  const names = tokens.flatMap((token) => (token.kind === 'option' && token.value !== undefined ? token.name : []));
  const repeated = names.find((name, at) => names.indexOf(name) !== at && /^(id|to|from|tabs)$/.test(name));
  if (repeated) throw new UsageError(`The option --${repeated} is given twice. Put commas between several values.`);
  if (names.filter((name) => name === 'traffic').length > 1)
    throw new UsageError('The option --traffic is given twice. Join the recordings into one file.');
  if (positionals.length !== command.args.length) {
    throw new UsageError(`Expected ${command.args.join(' ') || 'no arguments'} after "gevi ${command.name}".`);
  }
  const missing = Object.entries(command.options).find(
    ([name, { required, requiredUnless = '' }]) => required && !values[name] && !values[requiredUnless],
  );
  if (missing) throw new UsageError(`The option --${missing[0]} is needed.`);
  const given = positionals.map((word) => word.replace('\0', ''));
  const work = (): ExitCode | Promise<ExitCode> => command.run(given, values);
  const output = (command.printsResult && textOption(values, 'output')) ?? STANDARD_STREAM;
  if (output === STANDARD_STREAM && !command.undo) return work();
  const inputs = [
    ...positionals,
    ...['traffic', 'against', 'inventory', 'tokens', 'users'].flatMap((name) => textOption(values, name) ?? []),
  ];
  for (const input of inputs)
    if (await isSameFile(input, output)) throw new UsageError('The result would replace the file that is read.');
  const [code, result] = await collecting(work);
  await (output === STANDARD_STREAM ? printWhole(result) : writeDocument(output, result)).catch(
    async (error: unknown) => {
      await command.undo?.(given, values);
      throw error;
    },
  );
  if (command.afterword) tell(command.afterword);
  return code;
}

function showOverview(words: string[], wantsHelp: boolean): ExitCode {
  const group = commandsOf(words[0] ?? '');
  const text = overview(group.length > 0 ? group : allCommands());
  if (wantsHelp) {
    print(text);
    return EXIT.ok;
  }
  const typed = words.slice(0, group.length > 0 ? 2 : 1).join(' ');
  const names = allCommands().map(({ name }) => name);
  if (typed !== '')
    tell(
      `There is no command ${describe(typed)}.${didYouMean(typed, names) || didYouMean(words.slice(0, 2).join(' '), names)}\n`,
    );
  tell(text);
  return EXIT.usage;
}

async function main(typed: string[]): Promise<ExitCode> {
  if (typed.length === 1 && ['--version', '-v'].includes(typed[0] ?? '')) {
    print(VERSION);
    return EXIT.ok;
  }
  const words = typed[0] === 'help' ? [...typed.slice(1), '--help'] : typed;
  const wantsHelp = words.includes('--help') || words.includes('-h');
  const command = commandsOf(words[0] ?? '').find(({ name }) =>
    name.split(' ').every((word, index) => words[index] === word),
  );
  if (!command) return showOverview(words, wantsHelp);
  if (wantsHelp) {
    print(commandHelp(command));
    return EXIT.ok;
  }
  try {
    return await run(command, words.slice(command.name.split(' ').length));
  } catch (error) {
    tell(messageOf(error));
    if (!(error instanceof UsageError)) return EXIT.finding;
    tell(`\n${commandHelp(command)}`);
    return EXIT.usage;
  }
}

watchOutput();
void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
