#!/usr/bin/env node
import { messageOf } from '../common/errors';
import { inWords } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { VERSION } from '../common/version';
import { quoted } from '../common/wording';
import { EXIT, textOption, UsageError, type Command, type ExitCode } from './command';
import { readCommandLine } from './command-line';
import { allCommands, commandsOf } from './command-table';
import { STANDARD_STREAM, writeDocument } from './files';
import { commandHelp, overview } from './help';
import { collecting, print, printWhole, tell, warn, watchOutput } from './output';
import { TEXTS } from './texts';

async function run(command: Command, words: string[]): Promise<ExitCode> {
  const { args, options, warnings } = await readCommandLine(command, words);
  warn(warnings);
  const work = (): ExitCode | Promise<ExitCode> => command.run(args, options);
  const output = (command.printsResult && textOption(options, 'output')) ?? STANDARD_STREAM;
  if (output === STANDARD_STREAM && !command.undo) return work();
  const [code, result] = await collecting(work);
  await (output === STANDARD_STREAM ? printWhole(result) : writeDocument(output, result)).catch(
    async (error: unknown) => {
      await command.undo?.(args, options);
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
  const meant = didYouMean(typed, names) ?? didYouMean(words.slice(0, 2).join(' '), names);
  if (typed !== '') tell(`${inWords(TEXTS.noCommand({ name: quoted(typed) }).and(meant))}\n`);
  tell(text);
  return EXIT.usage;
}

async function main(typed: string[]): Promise<ExitCode> {
  if (typed.length === 1 && ['--version', '-v'].includes(typed[0] ?? '')) {
    print(VERSION);
    return EXIT.ok;
  }
  const words = typed[0] === 'help' ? typed.slice(1) : typed;
  // After `--`, even -h is a value.
  const flags = words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
  const wantsHelp = typed[0] === 'help' || flags.includes('--help') || flags.includes('-h');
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
