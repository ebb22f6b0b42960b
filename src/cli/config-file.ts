import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { GeviError } from '../common/errors';
import { issue } from '../common/issues';
import type { Message } from '../common/messages';
import { didYouMean } from '../common/nearest';
import { isBlank, validate } from '../common/validation';
import { quoted } from '../common/wording';
import { textOption, type Option, type OptionValues } from './command';
import { readJson } from './files';
import { TEXTS } from './texts';

const valueSchema = z.union(
  [z.string(), z.number(), z.boolean(), z.array(z.union([z.string(), z.number()]))],
  issue(TEXTS.expectedConfigValue()),
);

function problemWith(
  key: string,
  saved: z.infer<typeof valueSchema>,
  known: Record<string, Option>,
): Message | undefined {
  const [name, names] = [quoted(key), Object.keys(known).filter((each) => each !== 'config')];
  if (!names.includes(key)) return TEXTS.noOption({ name }).and(didYouMean(key, names));
  const kind = known[key]?.value?.kind;
  if (kind === undefined) return typeof saved === 'boolean' ? undefined : TEXTS.needsFlag({ name });
  if (typeof saved === 'boolean') return TEXTS.needsValue({ name });
  return kind !== 'list' && Array.isArray(saved) && saved.length > 1 ? TEXTS.needsOneValue({ name }) : undefined;
}

function isPath({ value }: Option, text: string): boolean {
  if (value?.kind === 'program') return /[\\/]/.test(text);
  return value !== undefined && value.kind !== 'text' && value.kind !== 'list';
}

/** The command line over the options in the file of `--config`, whose paths start at that file's folder. */
export async function withConfigFile(
  given: OptionValues,
  known: Record<string, Option>,
): Promise<{ options: OptionValues; warnings: string[] }> {
  const path = textOption(given, 'config');
  if (path === undefined) return { options: given, warnings: [] };
  const json = await readJson(path, given);
  const warnings: string[] = [];
  const options = { ...given };
  for (const [name, saved] of Object.entries(validate(z.record(z.string(), valueSchema), json, 'BAD_FILE', path))) {
    const problem = problemWith(name, saved, known);
    if (problem) throw new GeviError('BAD_FILE', problem.at(path));
    const [option, text] = [known[name], String(saved)];
    const value =
      typeof saved === 'boolean' ? saved : option && isPath(option, text) ? resolve(dirname(path), text) : text;
    if (given[name] === undefined) options[name] = value;
    else if (given[name] !== value) warnings.push(`${path}: ${quoted(name)} is not used, since --${name} is given.`);
    if (given[name] === undefined && isBlank(saved)) warnings.push(`${path}: ${quoted(name)} is empty.`);
  }
  return { options, warnings };
}
