import { worded } from '../../common/messages';
import { changeLine } from '../../setup/change-line';
import { querySetup } from '../../stores/queries';
import { EXIT, inputFile, plain, type Command } from '../command';
import { readSetup } from '../files';
import { JSON_OPTION, REVEAL_OPTION } from '../options';
import { print, printJson, printLines, tell } from '../output';

const get: Command = {
  name: 'set get',
  args: [inputFile(), plain('PATH')],
  summary: 'Print the value at a path such as GETAS/TCPPort, or a folder as JSON',
  printsResult: true,
  readsText: true,
  options: { reveal: REVEAL_OPTION },
  async run([file = '', path], options) {
    const { reveal } = options;
    const value = querySetup(await readSetup(file, options), 'path', { path, reveal: reveal === true });
    if (typeof value === 'string') print(value);
    else printJson(value);
    return EXIT.ok;
  },
};

const find: Command = {
  name: 'set find',
  args: [inputFile(), plain('NAME')],
  summary: 'List the entries whose name holds NAME, as JSON',
  printsResult: true,
  readsText: true,
  options: { reveal: REVEAL_OPTION },
  async run([file = '', path], options) {
    const { reveal } = options;
    printJson(querySetup(await readSetup(file, options), 'find', { path, reveal: reveal === true }));
    return EXIT.ok;
  },
};

const stats: Command = {
  name: 'set stats',
  args: [inputFile()],
  summary: 'Count the entries, mappings, servers and users, as JSON',
  printsResult: true,
  readsText: true,
  options: {},
  async run([file = ''], options) {
    printJson(querySetup(await readSetup(file, options), 'stats', {}));
    return EXIT.ok;
  },
};

const diff: Command = {
  name: 'set diff',
  args: [inputFile(), inputFile()],
  summary: 'List what changes from the first file to the second; exit 1 if they differ',
  printsResult: true,
  readsText: true,
  options: { json: JSON_OPTION, reveal: REVEAL_OPTION },
  async run([first = '', second = ''], options) {
    const { json, reveal } = options;
    const [before, after] = [await readSetup(first, options), await readSetup(second, options)];
    const changes = after.changesSince(before, { reveal: reveal === true });
    if (json) printJson(worded(changes));
    else await printLines(worded(changes.map(changeLine)));
    if (before.revision === after.revision) return EXIT.ok;
    if (changes.length === 0) tell('The content is the same; the files differ in how it is numbered or stored.');
    return EXIT.finding;
  },
};

export const commands = [get, find, stats, diff];
