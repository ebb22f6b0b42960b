import { PRODUCT_NAMES } from '../actions/types';
import type { MappingInput, MappingOutput } from '../setup/views/mappings';

/** For people to read; not action text. */
export function describeAction({ name, code, params, problem }: MappingInput): string {
  const values = Object.entries(params).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return `${name ?? `code ${code ?? '?'}`}(${values.join(', ')})${problem ? ` [${problem}]` : ''}`;
}

export function describeOutput(output: MappingOutput): string {
  return `${describeAction(output)} on ${PRODUCT_NAMES[output.product]}${output.server === null ? '' : ` ${output.server}`}`;
}
