import { describeAction, describeOutput } from '../../mappings/describe';
import { excerpt } from '../../common/wording';
import { maskMapping, type Mapping } from '../../setup/views/mappings';
import { EXIT, printJson, printLines, tell, type Command } from '../command';
import { readSetup } from '../files';
import { CATALOG_OPTION, JSON_OPTION } from '../options';

function linesOf({ id, caption, input, outputs }: Mapping): string[] {
  return [
    `${String(id).padStart(4)}  ${excerpt(caption, 200)}`,
    `      when ${excerpt(describeAction(input), 400)}`,
    ...outputs.map((output) => `      do   ${excerpt(describeOutput(output), 400)}`),
  ];
}

export const list: Command = {
  name: 'mappings list',
  args: ['FILE'],
  summary: "List a .set file's action mappings",
  options: { json: JSON_OPTION, catalog: CATALOG_OPTION },
  async run([file = ''], options) {
    const mappings = (await readSetup(file, options)).mappings().map(maskMapping);
    if (options.json) printJson(mappings);
    else if (mappings.length === 0) tell('The file has no mappings.');
    else await printLines(mappings.flatMap(linesOf));
    return EXIT.ok;
  },
};
