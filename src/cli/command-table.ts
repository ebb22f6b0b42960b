// A run loads the commands of one group alone, since loading all takes longer than most of them do.
import { createRequire } from 'node:module';
import type { Command } from './command';
import { ENCODING_OPTION, RESULT_OPTION } from './options';

const load = createRequire(__filename);

/** By the first word of their names, in the order of the help. */
const FILES = new Map([
  ['doctor', ['doctor']],
  ['simulate', ['simulate']],
  ['record', ['record']],
  ['survey', ['survey']],
  ['inventory', ['inventory']],
  ['journal', ['journal']],
  ['salvage', ['salvage']],
  ['catalog', ['catalog']],
  ['set', ['set-json', 'set-read', 'set-write']],
  ['mappings', ['mappings', 'mapping-flows', 'mapping-sheets', 'mapping-bulk', 'mapping-trial', 'mapping-tests']],
  ['test', ['test']],
  ['bridge', ['bridge']],
  ['token', ['token']],
  ['user', ['user']],
]);

function withSharedOptions(command: Command): Command {
  return {
    ...command,
    options: {
      ...command.options,
      ...(command.readsText && { encoding: ENCODING_OPTION }),
      ...(command.printsResult && { output: RESULT_OPTION }),
    },
  };
}

export function commandsOf(group: string): Command[] {
  return (FILES.get(group) ?? [])
    .flatMap((file) => (load(`./commands/${file}`) as { commands: Command[] }).commands)
    .map(withSharedOptions);
}

export const allCommands = (): Command[] => [...FILES.keys()].flatMap(commandsOf);
