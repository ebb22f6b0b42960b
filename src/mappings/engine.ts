import { ActionIndex } from '../actions/action-index';
import type { Catalog } from '../actions/catalog';
import { valueKey } from '../actions/compare';
import type { Filter } from '../actions/filters';
import type { Action } from '../actions/types';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import type { Mapping, MappingInput, MappingOutput } from '../setup/views/mappings';
import { nameOrPlaceholder } from './placeholders';
import { TEXTS } from './texts';

export interface Firing {
  mapping: Mapping;
  input: Action;
  /** The firing whose output is this one's input. */
  cause: Firing | undefined;
  /** Why the mapping matched but must not fire. */
  cut?: Message;
}

export function actionOf(side: MappingInput): Action {
  return { name: nameOrPlaceholder(side), params: side.params };
}

/** Only what GeViSoft itself carries out can fire further mappings. */
export function feedsBack(output: MappingOutput): boolean {
  return output.product === 'gevisoft' && output.problem === undefined;
}

function filtersOf({ params }: MappingInput): Filter[] {
  return Object.entries(params).map(([param, value]) => ({
    param,
    op: 'eq',
    value: typeof value === 'object' ? valueKey(value) : value,
  }));
}

/** Everything that follows from one action. */
export class Cascade {
  private firings = 0;

  constructor(private readonly match: (action: Action) => Mapping[]) {}

  /** The mappings that `input` fires, as the output of `cause` or from outside. */
  step(input: Action, cause?: Firing): Firing[] {
    if (this.firings > LIMITS.chainedFirings) return [];
    const chain: Mapping[] = [];
    for (let link = cause; link; link = link.cause) chain.unshift(link.mapping);
    return this.match(input).flatMap((mapping) => {
      if (cause && this.firings++ > LIMITS.chainedFirings) return [];
      const cut = this.objection(mapping, chain);
      return { mapping, input, cause, ...(cut !== undefined && { cut }) };
    });
  }

  private objection(mapping: Mapping, chain: Mapping[]): Message | undefined {
    if (chain.includes(mapping))
      return TEXTS.firesItself({ chain: [...chain, mapping].map(({ id }) => id).join(' → ') });
    if (chain.length >= LIMITS.loopRounds) return TEXTS.chainTooLong({ limit: LIMITS.loopRounds });
    return this.firings > LIMITS.chainedFirings ? TEXTS.tooManyFirings() : undefined;
  }
}

/** Finds the mappings that an action fires, at a cost that does not grow with their number. */
export class MappingEngine {
  private readonly index: ActionIndex<Mapping>;

  constructor(mappings: readonly Mapping[], catalog: Catalog) {
    this.index = new ActionIndex('gevisoft', catalog);
    for (const mapping of mappings) {
      const { input } = mapping;
      if (input.problem === undefined)
        this.index.add({ action: nameOrPlaceholder(input), filters: filtersOf(input) }, mapping);
    }
  }

  /** In the order of the file. */
  match(action: Action): Mapping[] {
    return this.index.match(action);
  }

  cascade(isEnabled: (mapping: Mapping) => boolean = () => true): Cascade {
    return new Cascade((action) => this.match(action).filter(isEnabled));
  }

  /** All firings, level by level, if every output is carried out. */
  run(action: Action): Firing[] {
    const cascade = this.cascade();
    const firings = cascade.step(action);
    for (const firing of firings) {
      const outputs = firing.cut === undefined ? firing.mapping.outputs.filter(feedsBack) : [];
      for (const next of outputs.flatMap((output) => cascade.step(actionOf(output), firing))) firings.push(next);
    }
    return firings;
  }
}
