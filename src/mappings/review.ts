import type { Catalog } from '../actions/catalog';
import type { Message } from '../common/messages';
import { quoted, someOf } from '../common/wording';
import { applyEdits } from '../setup/edits/apply';
import type { SetFile } from '../setup/tree';
import { listMappings, maskMapping, type Mapping, type MappingOutput } from '../setup/views/mappings';
import type { Side } from './change-sides';
import { checkMappings } from './check';
import { describeAction, describeOutput, type NameOf } from './describe';
import { identityOf } from './identity';
import { KnownFindings, type Outcome } from './new-findings';
import type { Note, Plan, Step } from './plan';
import { REVIEW_TEXTS } from './texts';

export interface MappingChange {
  kind: 'added' | 'changed' | 'removed';
  /** In the file as it was; of an added one, in the new file. */
  id: number;
  before?: Side;
  after?: Side;
  nodes: string[];
}

export interface Review {
  counts: Record<MappingChange['kind'] | 'unchanged', number>;
  changes: MappingChange[];
  problems: Note[];
  warnings: Note[];
  /** Nothing may be written, not even in part. */
  isRefused: boolean;
}

/** `other` is the other side of the change, if there is one. */
function sideOf(mapping: Mapping, other: Mapping | undefined, nameOf: NameOf | undefined): Side {
  const { caption, input, outputs } = maskMapping(mapping);
  const opposite = other && maskMapping(other);
  const keyOf = (output: MappingOutput): string => identityOf(describeOutput(output));
  const others = opposite?.outputs.map((output) => ({ key: keyOf(output), caption: output.caption }));
  const lineOf = (output: MappingOutput, at: number): Side['outputs'][number] => {
    const line = { text: describeOutput(output, nameOf), caption: output.caption };
    if (!others) return { ...line, differs: false };
    const key = keyOf(output);
    const twins = others.filter((each) => each.key === key);
    if (twins.length > 0 && twins.every((twin) => twin.caption !== output.caption))
      return {
        ...line,
        differs: true,
        renamed: REVIEW_TEXTS.named({ output: line.text, caption: JSON.stringify(output.caption) }),
      };
    const hasMoved = others.length === outputs.length && others[at]?.key !== key;
    return { ...line, differs: twins.length === 0 || hasMoved };
  };
  return {
    caption,
    input: describeAction(input, nameOf),
    inputDiffers:
      opposite !== undefined && identityOf(describeAction(input)) !== identityOf(describeAction(opposite.input)),
    outputs: outputs.map(lineOf),
  };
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
    return isStale ? noteOn([step], REVIEW_TEXTS.staleCaption({ caption: quoted(output.caption) })) : [];
  });
}

/** Carries a plan out, but for the steps that would bring a new error into the check, and says what changes. */
export function reviewPlan(
  base: SetFile,
  plan: Plan,
  catalog: Catalog,
  nameOf?: NameOf,
): { setup: SetFile; review: Review } {
  const old = listMappings(base.root, catalog);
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

    const changes = changesOf(old, steps, outcomes, nameOf);
    const count = (kind: MappingChange['kind']): number => changes.filter((change) => change.kind === kind).length;
    const [added, changed, removed] = [count('added'), count('changed'), count('removed')];
    // The edits have already warned of a new mapping that doubles another.
    const unsaid = findings.filter(
      (each) => each.finding.kind !== 'duplicate' || each.steps.some(({ edit }) => 'id' in edit),
    );
    const notes = [
      ...plan.warnings,
      ...warnings.filter((text) => !oldWarnings.has(identityOf(text))).map((text) => ({ text, nodes: [] })),
      ...unsaid.map((each) => noteOn(each.steps, each.finding.message)),
      ...outcomes.flatMap(staleCaptions),
    ];
    const counts = { added, changed, removed, unchanged: old.length - changed - removed };
    return { setup, review: { counts, changes, problems, warnings: notes, isRefused: plan.isRefused } };
  }
}

function changesOf(old: Mapping[], steps: Step[], outcomes: Outcome[], nameOf: NameOf | undefined): MappingChange[] {
  const byId = new Map(old.toReversed().map((mapping) => [mapping.id, mapping]));
  const removals = steps.flatMap(({ edit, source: { nodes } }): MappingChange[] => {
    const before = edit.op === 'delete-mapping' ? byId.get(edit.id) : undefined;
    return before ? [{ kind: 'removed', id: before.id, before: sideOf(before, undefined, nameOf), nodes }] : [];
  });
  const others = outcomes.flatMap(({ before, after, step }): MappingChange[] => {
    if (!step) return [];
    const change = { id: (before ?? after).id, after: sideOf(after, before, nameOf), nodes: step.source.nodes };
    return [
      before ? { ...change, kind: 'changed', before: sideOf(before, after, nameOf) } : { ...change, kind: 'added' },
    ];
  });
  return [...removals.sort((a, b) => a.id - b.id), ...others];
}
