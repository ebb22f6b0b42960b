// Which findings of the check an edit has brought. Mappings are renumbered, so each is compared with what it was.
import type { Catalog } from '../actions/catalog';
import { behaviourKey } from '../setup/views/mapping-keys';
import type { Mapping } from '../setup/views/mappings';
import type { MappingFinding } from './check';
import { CHECK_TEXTS } from './check-texts';
import { MappingEngine } from './engine';
import { identityOf } from './identity';
import { isLoop } from './loops';
import type { Step } from './plan';

/** A mapping of the edited setup, and what it was. */
export interface Outcome {
  after: Mapping;
  before?: Mapping;
  step?: Step;
}

export interface NewFinding {
  finding: MappingFinding;
  /** Those to blame. */
  steps: Step[];
}

/** An unreadable output is the same one in another position. */
function causeOf({ message }: MappingFinding): string {
  if (!message.is(CHECK_TEXTS.unreadableOutput)) return identityOf(message);
  return [message.key, ...[message.params.problem ?? []].flat().map(identityOf)].join();
}

const stepsOf = (outcomes: Outcome[]): Step[] => outcomes.flatMap(({ step }) => step ?? []);

const behavesOtherwise = ({ before, after }: Outcome): boolean =>
  !before || behaviourKey(before) !== behaviourKey(after);

/** The findings of a setup before it is edited. */
export class KnownFindings {
  /** How often each mapping has each cause. */
  private readonly counts = new Map<string, number>();
  private engine: MappingEngine | undefined;

  constructor(
    findings: MappingFinding[],
    private readonly mappings: Mapping[],
    private readonly catalog: Catalog,
  ) {
    for (const finding of findings) {
      const cause = causeOf(finding);
      for (const id of finding.ids) this.counts.set(`${id} ${cause}`, (this.counts.get(`${id} ${cause}`) ?? 0) + 1);
    }
  }

  /** The findings that concern a mapping which did not have them. */
  newAmong(found: MappingFinding[], outcomes: Outcome[]): NewFinding[] {
    const byId = new Map(outcomes.map((outcome) => [outcome.after.id, outcome]));
    const left = new Map(this.counts);
    const useUp = (key: string): boolean => {
      const count = left.get(key) ?? 0;
      left.set(key, count - 1);
      return count > 0;
    };
    return found.flatMap((finding) => {
      const concerned = finding.ids.flatMap((id) => byId.get(id) ?? []);
      const cause = causeOf(finding);
      const fresh =
        this.newToGroup(finding, concerned) ??
        concerned.filter(({ before }) => !before || !useUp(`${before.id} ${cause}`));
      const steps = stepsOf(fresh).length > 0 ? stepsOf(fresh) : stepsOf(concerned);
      return fresh.length > 0 && steps.length > 0 ? { finding, steps } : [];
    });
  }

  /** A loop or a repetition is known only if the same mappings made it before. Nothing for other findings. */
  private newToGroup({ message }: MappingFinding, concerned: Outcome[]): Outcome[] | undefined {
    if (!message.is(CHECK_TEXTS.loop) && !message.is(CHECK_TEXTS.repeatedMapping)) return undefined;
    const earlier = concerned.flatMap(({ before }) => before ?? []);
    const wasGroup = message.is(CHECK_TEXTS.loop)
      ? isLoop(earlier, (this.engine ??= new MappingEngine(this.mappings, this.catalog)))
      : new Set(earlier.map(behaviourKey)).size === 1;
    return wasGroup && earlier.length === concerned.length ? [] : concerned.filter(behavesOtherwise);
  }
}
