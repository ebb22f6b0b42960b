// A drawing as a mapping to be shown, whether or not a file could hold it.
import type { Catalog } from '../../actions/catalog';
import { parseLine } from '../../actions/parse';
import { unlessRefused } from '../../common/errors';
import type { Message } from '../../common/messages';
import { maskWithin } from '../../common/secrets';
import type { Mapping, MappingInput, MappingOutput } from '../../setup/views/mappings';
import { compileInput, compileOutput } from './compile-drawing';
import type { Drawing, DrawnInput, DrawnOutput } from './drawing';

function inputOf(input: DrawnInput, catalog: Catalog): MappingInput {
  const { name = null, code = null, params = {} } = compileInput(input, catalog);
  return { name, code, params };
}

function outputOf(output: DrawnOutput, input: DrawnInput, catalog: Catalog): MappingOutput {
  const { product, server, caption } = output;
  const patch = compileOutput(output, input.action, catalog);
  const action = patch.text === undefined ? patch : parseLine(patch.text, product, catalog);
  return { product, server, caption, code: patch.code ?? null, name: action.name ?? null, params: action.params ?? {} };
}

/** Throws if a part is none that a mapping can have. */
export function mappingOf(id: number, { caption = '', input, outputs }: Drawing, catalog: Catalog): Mapping {
  return {
    id,
    caption,
    input: inputOf(input, catalog),
    outputs: outputs.map((each) => outputOf(each, input, catalog)),
  };
}

/** For a drawing that cannot be exported because of `problem`. A part that cannot be read shows only its action. */
export function refusedMappingOf(
  { caption = '', input, outputs }: Drawing,
  problem: Message,
  catalog: Catalog,
): Mapping {
  const named = (action: string): MappingInput => ({ name: maskWithin(action), code: null, params: {} });
  return {
    id: 0,
    caption,
    input: { ...(unlessRefused(() => inputOf(input, catalog)) ?? named(input.action)), problem },
    outputs: outputs.map((output) => {
      const { product, server, action } = output;
      const bare = { ...named(action), product, server, caption: output.caption };
      return unlessRefused(() => outputOf(output, input, catalog)) ?? bare;
    }),
  };
}
