import type { Catalog } from '../actions/catalog';
import type { Message } from '../common/messages';
import { maskWithin } from '../common/secrets';
import { quoted, someOf } from '../common/wording';
import { applyEdits } from '../setup/edits/apply';
import type { SetFile } from '../setup/tree';
import { listMappings, type Mapping, type MappingOutput } from '../setup/views/mappings';
import { checkMappings } from './check';
import type { NameOf } from './describe';
import { countsOf, describeChange, diffRules, type Counts, type MappingChange } from './history/diff';
import type { Version } from './history/revision';
import { identityOf } from './identity';
import { KnownFindings, type Outcome } from './new-findings';
import type { Note, Plan, Step } from './plan';
import { REVIEW_TEXTS } from './texts';

export type { MappingChange };

export interface Review {
  counts: Counts;
  changes: MappingChange[];
  problems: Note[];
  warnings: Note[];
  /** Nothing may be written, not even in part. */
  isRefused: boolean;
}

export interface Reviewed extends Version {
  review: Review;
  /** Those that were carried out. */
  steps: Step[];
}

/** The identities of the base's mappings, and how a new mapping gets one. */
export interface Naming {
  identities: string[];
  create(seed: string): string;
}

/** The mappings that stay keep their order, and the new ones follow. */
function outcomesOf(old: Mapping[], steps: Step[], edited: Mapping[]): Outcome[] {
  const byId = new Map(steps.flatMap((step) => ('id' in step.edit ? [[step.edit.id, step] as const] : [])));
  const stepOf = (mapping: Mapping, at: number): Step | undefined =>
    old[at - 1]?.id === mapping.id ? undefined : byId.get(mapping.id);
  const origins = [
    ...old
      .map((before, at) => ({ before, step: stepOf(before, at) }))
      .filter(({ step }) => step?.edit.op !== 'delete-mapping'),
    ...steps.filter(({ edit }) => edit.op === 'create-mapping').map((step) => ({ step })),
  ];
  return edited.map((after, at) => ({ after, ...origins[at] }));
}

function noteOn(steps: Step[], fact: Message): Note {
  const places = new Map(steps.map(({ source }) => [identityOf(source.text), source.text]));
  return { text: fact.at(someOf([...places.values()])), nodes: steps.flatMap(({ source }) => source.nodes) };
}

/** GeViSet shows an output by its caption, so one that names the former action or numbers would mislead. */
function staleCaptions({ before, after, step }: Outcome): Note[] {
  if (!before || !step) return [];
  const factsOf = ({ name, params }: MappingOutput): string[] =>
    [name ?? '', ...Object.values(params).filter((value) => typeof value === 'number')].map((fact) =>
      String(fact).toLowerCase(),
    );
  return after.outputs.flatMap((output) => {
    const [words, facts] = [output.caption.toLowerCase().split(/[^a-z\d]+/), factsOf(output)];
    const isOutdated = (fact: string): boolean => fact !== '' && words.includes(fact) && !facts.includes(fact);
    const twins = before.outputs.filter(({ caption }) => caption === output.caption);
    const isStale = twins.length > 0 && twins.every((old) => factsOf(old).some(isOutdated));
    return isStale ? noteOn([step], REVIEW_TEXTS.staleCaption({ caption: quoted(maskWithin(output.caption)) })) : [];
  });
}

/** A copy that kept its model's caption, although a number in that caption is no longer in the mapping. */
function copiedCaptions(outcomes: Outcome[], old: Mapping[]): Note[] {
  const models = new Map(old.map((mapping) => [mapping.id, mapping]));
  const numbersOf = ({ input, outputs }: Mapping): unknown[] =>
    [input, ...outputs].flatMap(({ params }) => Object.values(params));
  return outcomes.flatMap(({ after, step }) => {
    const model = step?.edit.op === 'create-mapping' ? models.get(step.edit.copyOf ?? -1) : undefined;
    if (!step || model?.caption !== after.caption) return [];
    const count = (mapping: Mapping, number: number): number =>
      numbersOf(mapping).filter((each) => each === number).length;
    const isStale = after.caption
      .match(/\d+/g)
      ?.some((digits) => count(after, Number(digits)) < count(model, Number(digits)));
    return isStale ? noteOn([step], REVIEW_TEXTS.copiedCaption({ caption: quoted(maskWithin(after.caption)) })) : [];
  });
}

/** Carries a plan out, but for the steps that would bring a new error into the check, and says what changes. */
export function reviewPlan(base: SetFile, plan: Plan, catalog: Catalog, nameOf?: NameOf, naming?: Naming): Reviewed {
  const old = listMappings(base.root, catalog);
  const start: Version = { setup: base, identities: naming?.identities ?? old.map((_, at) => `old ${at}`) };
  const identities = new Map(old.map((mapping, at) => [mapping, start.identities[at]]));
  const known = new KnownFindings(plan.steps.length > 0 ? checkMappings(base.root, catalog) : [], old, catalog);
  const oldWarnings = new Set(base.warnings.map(identityOf));
  const problems = [...plan.problems];
  for (let { steps } = plan; ;) {
    const { setup, warnings } = applyEdits(
      base,
      steps.map(({ edit }) => edit),
      catalog,
    );
    const outcomes = steps.length > 0 ? outcomesOf(old, steps, listMappings(setup.root, catalog)) : [];
    const findings = steps.length > 0 ? known.newAmong(checkMappings(setup.root, catalog), outcomes) : [];
    const errors = findings.filter(({ finding }) => finding.level === 'error');
    for (const error of errors)
      problems.push(noteOn(error.steps, REVIEW_TEXTS.wouldBeError().and(error.finding.message)));
    const faulty = new Set(errors.flatMap((error) => error.steps));
    steps = steps.filter((step) => !faulty.has(step));
    if (faulty.size > 0) continue;

    const identify = ({ before, step }: Outcome, at: number): string =>
      (before ? identities.get(before) : step?.identity) ?? naming?.create(String(at)) ?? `new ${at}`;
    const result = { setup, identities: steps.length > 0 ? outcomes.map(identify) : start.identities };
    const differences = diffRules(start, result);
    const stepsById = new Map(steps.flatMap((step) => ('id' in step.edit ? [[step.edit.id, step] as const] : [])));
    const creations = new Map(outcomes.map(({ step }, at) => [result.identities[at], step]));
    const changes = differences.map((difference) => {
      const change = describeChange(difference, catalog, nameOf);
      const step = change.before ? stepsById.get(change.id) : creations.get(difference.identity);
      return { ...change, nodes: step?.source.nodes ?? [] };
    });
    // The edits have already warned of a new mapping that doubles another.
    const unsaid = findings.filter(
      (each) => each.finding.kind !== 'duplicate' || each.steps.some(({ edit }) => 'id' in edit),
    );
    const notes = [
      ...plan.warnings,
      ...warnings.filter((text) => !oldWarnings.has(identityOf(text))).map((text) => ({ text, nodes: [] })),
      ...unsaid.map((each) => noteOn(each.steps, each.finding.message)),
      ...outcomes.flatMap(staleCaptions),
      ...copiedCaptions(outcomes, old),
    ];
    const counts = countsOf(differences, start);
    return { ...result, steps, review: { counts, changes, problems, warnings: notes, isRefused: plan.isRefused } };
  }
}
