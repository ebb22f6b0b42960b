import { querySetup } from '../../stores/queries';
import { changeLine } from '../../setup/change-line';
import { EXIT, print, printJson, printLines, tell, type Command } from '../command';
import { readSetup } from '../files';
import { JSON_OPTION, REVEAL_OPTION } from '../options';

export const get: Command = {
  name: 'set get',
  args: ['FILE', 'PATH'],
  summary: 'Print the value at a path such as GETAS/TCPPort, or a folder as JSON',
  options: { reveal: REVEAL_OPTION },
  async run([file = '', path], { reveal }) {
    const value = querySetup(await readSetup(file), 'path', { path, reveal: reveal === true });
    if (typeof value === 'string') print(value);
    else printJson(value);
    return EXIT.ok;
  },
};

export const find: Command = {
  name: 'set find',
  args: ['FILE', 'NAME'],
  summary: 'List the entries whose name holds NAME, as JSON',
  options: { reveal: REVEAL_OPTION },
  async run([file = '', path], { reveal }) {
    printJson(querySetup(await readSetup(file), 'find', { path, reveal: reveal === true }));
    return EXIT.ok;
  },
};

export const stats: Command = {
  name: 'set stats',
  args: ['FILE'],
  summary: 'Count the entries, mappings, servers and users, as JSON',
  options: {},
  async run([file = '']) {
    printJson(querySetup(await readSetup(file), 'stats', {}));
    return EXIT.ok;
  },
};

export const diff: Command = {
  name: 'set diff',
  args: ['FILE', 'FILE'],
  summary: 'List what changes from the first file to the second; exit 1 if they differ',
  options: { json: JSON_OPTION, reveal: REVEAL_OPTION },
  async run([first = '', second = ''], { json, reveal }) {
    const [before, after] = [await readSetup(first), await readSetup(second)];
    const changes = after.changesSince(before, { reveal: reveal === true });
    if (json) printJson(changes);
    else await printLines(changes.map(changeLine));
    if (before.revision === after.revision) return EXIT.ok;
    if (changes.length === 0) tell('The content is the same; the files differ in how it is numbered or stored.');
    return EXIT.finding;
  },
};
