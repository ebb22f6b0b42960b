import type { Catalog } from '../actions/catalog';
import { GeviError } from '../common/errors';
import { inWords } from '../common/messages';
import type { Plan } from '../mappings/plan';
import { reviewPlan, type Reviewed } from '../mappings/review';
import { reviewLines } from '../mappings/review-text';
import { encodeVerified } from '../setup/codec/verify';
import type { Folder } from '../setup/tree';
import { EXIT, textOption, UsageError, type ExitCode, type Option, type OptionValues } from './command';
import { catalogOf, deviceNamesOf, isSameFile, readSetup, STANDARD_STREAM, writeOutput } from './files';
import { CATALOG_OPTION, DRY_RUN_OPTION, inDryRun, INVENTORY_OPTION, OUTPUT_OPTION } from './options';
import { printLines, tell, warn } from './output';
import { TEXTS } from './texts';

/** Of every command that changes mappings. */
export const PLAN_OPTIONS: Record<string, Option> = {
  output: { ...OUTPUT_OPTION, requiredUnless: 'dry-run', unused: inDryRun },
  'dry-run': DRY_RUN_OPTION,
  catalog: CATALOG_OPTION,
  inventory: INVENTORY_OPTION,
};

interface Extras {
  label?: string;
  advice?: () => string;
  /** Further files, written before or after the setup. */
  writeBefore?: (result: Reviewed) => Promise<void>;
  writeAfter?: (result: Reviewed) => Promise<void>;
}

/** Plans against the base, checks the result, writes it, and prints what has changed. */
export async function applyPlan(
  basePath: string,
  options: OptionValues,
  makePlan: (root: Folder, catalog: Catalog) => Plan,
  { label = 'Error', advice = () => '', writeBefore, writeAfter }: Extras = {},
): Promise<ExitCode> {
  const output = textOption(options, 'output') ?? '';
  if (/\.(csv|xlsx|json|html)$/i.test(output)) throw new UsageError(TEXTS.needsSetEnding());
  const catalog = catalogOf(options);
  const base = (await readSetup(basePath, options)).file();
  const result = reviewPlan(base.setup, makePlan(base.setup.root, catalog), catalog, deviceNamesOf(options));
  const { setup, review } = result;
  const { problems, warnings, isRefused } = review;
  warn(warnings.map(({ text }) => text));
  for (const { text } of problems) tell(`${label}: ${inWords(text)}`);
  if (problems.length > 0 && (isRefused || !options.partial)) {
    tell(`Nothing was written. ${advice()}`.trim());
    return EXIT.finding;
  }
  const bytes = encodeVerified(setup);
  if (!options['dry-run']) {
    const isInPlace = await isSameFile(basePath, output);
    await writeBefore?.(result);
    await writeOutput(output, bytes, (old) => {
      if (isInPlace && !old.equals(base.bytes))
        throw new GeviError('STALE_REVISION', TEXTS.changedMeanwhile({ path: output }));
    });
    await writeAfter?.(result);
  }
  if (output === STANDARD_STREAM && !options['dry-run']) for (const line of reviewLines(review)) tell(line);
  else await printLines(reviewLines(review));
  if (options['dry-run']) tell('Dry run: nothing was written.');
  return problems.length > 0 ? EXIT.finding : EXIT.ok;
}
