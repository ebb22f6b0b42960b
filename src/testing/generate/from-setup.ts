// A test plan that pins down what a setup's mappings do.
import type { Catalog } from '../../actions/catalog';
import type { Dialect } from '../../actions/format';
import { hasSecretParam, shownText } from '../../actions/masking';
import { isParamName } from '../../actions/syntax';
import { PRODUCT_NAMES, type ActionLine, type Product } from '../../actions/types';
import { writeValue } from '../../actions/write-value';
import { GeviError, problemOf } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { inWords, joined, type Language, type Message } from '../../common/messages';
import { holdsSecret, maskWithin } from '../../common/secrets';
import { excerpt, quoted } from '../../common/wording';
import { nameKey } from '../../inventory/directory';
import { CHECK_TEXTS } from '../../mappings/check-texts';
import { MappingEngine, type Firing } from '../../mappings/engine';
import { commandForOutput } from '../../mappings/output-command';
import type { TriedSetup } from '../../mappings/trial';
import type { Mapping, MappingOutput } from '../../setup/views/mappings';
import { goesToDisabledServer, goesToMissingServer, knownAliases } from '../../setup/views/servers';
import type { PlanRow, TestRows } from '../plan/write-plan';
import { Probes, type Probe } from './probes';
import { TEXTS } from './texts';

export interface GeneratedPlan {
  tests: TestRows[];
  /** What the tests do not check, each with its mapping. */
  gaps: Message[];
}

export interface GenerateOptions {
  catalog: Catalog;
  /** Of the tests' names and notes. */
  language?: Language;
  /** By default all. Their tests still expect what the others send. */
  chosen?: readonly Mapping[];
}

function withoutSecrets({ name, params }: ActionLine): string {
  // A secret that runs over several values cannot be told from the rest.
  const open = hasSecretParam(params)
    ? Object.entries(params).filter(([key, value]) => isParamName(key) && !hasSecretParam({ [key]: value }))
    : [];
  const text = `${name}(${open.map(([key, value]) => `${key}: ${writeValue(value, undefined)}`).join(', ')})`;
  return holdsSecret(text) ? `${name}()` : text;
}

class Generator {
  readonly gaps = new Map<string, Message>();
  private readonly engine: MappingEngine;
  private readonly dialect: Dialect;
  /** The products that have a server of this name. */
  private readonly products = new Map<string, Set<Product>>();
  private rowCount = 0;

  constructor(
    private readonly setup: TriedSetup,
    private readonly options: GenerateOptions,
  ) {
    this.engine = new MappingEngine(setup.mappings, options.catalog);
    this.dialect = { product: 'gevisoft', catalog: options.catalog, argumentForm: 'auto' };
    for (const [alias, products] of knownAliases(setup.servers, setup.mappings))
      this.products.set(nameKey(alias), new Set([...products, ...(this.products.get(nameKey(alias)) ?? [])]));
  }

  testsOf(mapping: Mapping): TestRows[] {
    const { name, params, problem } = mapping.input;
    if (name === null || problem !== undefined) return this.gap(mapping, TEXTS.unnamedInput());
    if (hasSecretParam(params)) return this.gap(mapping, TEXTS.secretInput());
    const probes = new Probes(name, params, this.dialect);
    const fires = ({ action }: Probe): boolean => this.engine.match(action).includes(mapping);
    const hits = probes.hits().filter(fires);
    if (hits.length === 0) return this.gap(mapping, TEXTS.unwritableInput({ action: name }));

    const caption = excerpt(maskWithin(mapping.caption)).trim();
    const named = { mapping: joined([TEXTS.mapping({ id: mapping.id }), caption && `"${caption}"`], ' ') };
    const hitRows = hits.flatMap((probe) => this.rowsOf(probe));
    const isPartial = hitRows.some(({ step }) => step === 'expect' || step === 'expect error');
    const missRows = probes.misses().flatMap((probe) => (fires(probe) ? [] : this.rowsOf(probe)));
    return [
      { name: this.say((isPartial ? TEXTS.firesInPart : TEXTS.fires)(named)), rows: hitRows },
      ...(missRows.length > 0 ? [{ name: this.say(TEXTS.nearMisses(named)), rows: missRows }] : []),
    ];
  }

  /** A near miss may fire other mappings, so it too expects what follows. */
  private rowsOf({ action, isUnlisted, note }: Probe): PlanRow[] {
    const groups = this.engine.run(action).map((firing) => this.expectationsOf(firing));
    // Only the order within one mapping is known. The others come last, so that no `expect in order` covers them.
    const hasOrder = (rows: PlanRow[]): boolean => {
      const places = rows.filter(({ step }) => step !== 'expect error').map(({ where }) => where);
      return new Set(places).size < places.length;
    };
    const rows: PlanRow[] = [
      { step: isUnlisted ? 'hear unlisted' : 'hear', what: action.text, note: note && this.say(note) },
      ...groups.filter(hasOrder).flatMap((group): PlanRow[] => [...group, { step: 'expect in order' }]),
      ...groups.filter((group) => !hasOrder(group)).flat(),
      { step: 'expect nothing else' },
    ];
    this.rowCount += rows.length;
    if (this.rowCount > LIMITS.csvRows) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyRows());
    return rows;
  }

  private expectationsOf({ mapping, cut }: Firing): PlanRow[] {
    if (cut) return [this.expectedError(mapping, TEXTS.cut({ reason: cut }))];
    return mapping.outputs
      .filter((output) => !goesToDisabledServer(output, this.setup.servers))
      .map((output) => this.expectationOf(output, mapping));
  }

  private expectationOf(output: MappingOutput, mapping: Mapping): PlanRow {
    if (goesToMissingServer(output, this.setup.servers)) {
      const problem = CHECK_TEXTS.unknownServer({
        product: PRODUCT_NAMES[output.product],
        alias: quoted(output.server ?? ''),
      });
      return this.expectedError(mapping, TEXTS.unchecked({ problem }));
    }
    try {
      const action = commandForOutput(output, { ...this.dialect, product: output.product });
      const [where, note] = [this.placeOf(output), this.say(TEXTS.mapping({ id: mapping.id }))];
      if (shownText(action) === action.text) return { step: 'expect exactly', where, what: action.text, note };
      this.gap(mapping, TEXTS.secretOutput({ action: quoted(action.name) }));
      return { step: 'expect', where, what: withoutSecrets(action), note };
    } catch (error) {
      if (!(error instanceof GeviError)) throw error;
      return this.expectedError(mapping, TEXTS.unchecked({ problem: problemOf(error) }));
    }
  }

  private placeOf({ server, product }: MappingOutput): string {
    if (server === null) return '';
    const isPlain = nameKey(server) !== '' && this.products.get(nameKey(server))?.size === 1;
    return isPlain ? server : `${product}/${server}`;
  }

  /** The simulated GeViSoft raises an error, under the mapping's number, for what it cannot send. */
  private expectedError(mapping: Mapping, problem: Message): PlanRow {
    this.gap(mapping, problem);
    return { step: 'expect error', what: `${inWords(TEXTS.mapping({ id: mapping.id }))}:`, note: this.say(problem) };
  }

  private gap({ id }: Mapping, problem: Message): [] {
    this.gaps.set(`${id} ${problem.key}`, problem.at(TEXTS.mapping({ id })));
    return [];
  }

  private say(message: Message): string {
    return maskWithin(inWords(message, { language: this.options.language ?? 'en' }));
  }
}

export function testsFromSetup(setup: TriedSetup, options: GenerateOptions): GeneratedPlan {
  const generator = new Generator(setup, options);
  const tests = (options.chosen ?? setup.mappings).flatMap((mapping) => generator.testsOf(mapping));
  const gaps = [...generator.gaps.values()];
  if (tests.length === 0) throw new GeviError('NOT_FOUND', TEXTS.nothingToTest().and(gaps[0]));
  return { tests, gaps };
}
