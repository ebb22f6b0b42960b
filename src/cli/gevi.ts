#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { messageOf, systemCodeOf } from '../common/errors';
import { didYouMean } from '../common/nearest';
import { describe } from '../common/wording';
import { asUsage, EXIT, print, tell, UsageError, type Command, type ExitCode } from './command';
import { bridge } from './commands/bridge';
import { doctor } from './commands/doctor';
import { inventory } from './commands/inventory';
import { fromFlows, toFlows } from './commands/mapping-flows';
import { clone, retarget } from './commands/mapping-bulk';
import { fromSheet, toSheet } from './commands/mapping-sheets';
import { check, list, report } from './commands/mappings';
import { fromJson, toJson } from './commands/set-json';
import { diff, find, get, stats } from './commands/set-read';
import { edit, put } from './commands/set-write';
import { simulate } from './commands/simulate';
import { create, listTokens, revoke } from './commands/token';
import { commandHelp, overview } from './help';

const COMMANDS: Command[] = [
  doctor,
  simulate,
  inventory,
  toJson,
  fromJson,
  get,
  put,
  edit,
  find,
  stats,
  diff,
  list,
  check,
  toFlows,
  fromFlows,
  toSheet,
  fromSheet,
  clone,
  retarget,
  report,
  bridge,
  create,
  revoke,
  listTokens,
];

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
  const names = tokens.flatMap((token) => (token.kind === 'option' && token.value !== undefined ? token.name : []));
  const repeated = names.find((name, at) => names.indexOf(name) !== at && /^(id|to|from|tabs)$/.test(name));
  if (repeated) throw new UsageError(`The option --${repeated} is given twice. Put commas between several values.`);
  if (positionals.length !== command.args.length) {
    throw new UsageError(`Expected ${command.args.join(' ') || 'no arguments'} after "gevi ${command.name}".`);
  }
  const missing = Object.entries(command.options).find(
    ([name, { required, requiredUnless = '' }]) => required && !values[name] && !values[requiredUnless],
  );
  if (missing) throw new UsageError(`The option --${missing[0]} is needed.`);
  return command.run(
    positionals.map((word) => word.replace('\0', '')),
    values,
  );
}

function showOverview(words: string[], wantsHelp: boolean): ExitCode {
  const group = COMMANDS.filter(({ name }) => name.startsWith(`${words[0] ?? ''} `));
  const text = overview(group.length > 0 ? group : COMMANDS);
  if (wantsHelp) {
    print(text);
    return EXIT.ok;
  }
  const typed = words.slice(0, group.length > 0 ? 2 : 1).join(' ');
  const names = COMMANDS.map(({ name }) => name);
  if (typed !== '') tell(`There is no command ${describe(typed)}.${didYouMean(typed, names)}\n`);
  tell(text);
  return EXIT.usage;
}

async function main(typed: string[]): Promise<ExitCode> {
  const words = typed[0] === 'help' ? [...typed.slice(1), '--help'] : typed;
  const wantsHelp = words.includes('--help') || words.includes('-h');
  const command = COMMANDS.find(({ name }) => name.split(' ').every((word, index) => words[index] === word));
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

process.stdout.on('error', (error) => {
  // A reader such as `head` that has seen enough is no failure.
  if (systemCodeOf(error) === 'EPIPE') process.exit();
  tell(`Cannot write the result: ${messageOf(error)}`);
  process.exit(EXIT.finding);
});

void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
