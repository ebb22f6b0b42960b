import { loadInventory } from '../../inventory/read-inventory';
import { EXIT, printJson, type Command } from '../command';
import { warn } from '../files';

export const inventory: Command = {
  name: 'inventory',
  args: ['FILE'],
  summary: 'Print an inventory file as it is understood, as JSON',
  options: {},
  run([file = '']) {
    const { list, warnings } = loadInventory(file);
    printJson(list);
    warn(warnings);
    return EXIT.ok;
  },
};
