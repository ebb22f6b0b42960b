import { existsSync } from 'node:fs';
import { asciiJson } from '../../common/json';
import { inWords } from '../../common/messages';
import { plural, someOf } from '../../common/wording';
import { provenCodes } from '../../mappings/learning/proven-codes';
import { entryFor, unknownCodes, type UnknownCode } from '../../mappings/learning/unknown-codes';
import { BASE_FILE, EXIT, inputFile, textOption, type Command } from '../command';
import { catalogOf, readSetup } from '../files';
import { print, tell } from '../output';

function lineOf({ code, ids, params, proposal, disagreement }: UnknownCode): string {
  const subject = `code ${code} (${inWords(someOf(params))}) in ${plural(ids.length, 'mapping')}`;
  if (!proposal) return `Left out: ${subject}: ${inWords(disagreement ?? 'no caption names a known action')}.`;
  const { name, evidence, unplaced } = proposal;
  const doubt =
    unplaced.length > 0
      ? ` The position of ${inWords(someOf(unplaced))} is not known: list "params" in the order of the action's text.`
      : '';
  return `Inferred: ${subject} is ${name}. ${inWords(evidence)}${doubt}`;
}

const learn: Command = {
  name: 'catalog learn',
  args: [inputFile()],
  summary: "Make a catalog of the action codes that a .set file's mappings show",
  printsResult: true,
  readsText: true,
  options: {
    catalog: { value: BASE_FILE, help: 'the catalog so far, by default the file of -o; its entries are kept' },
    proven: { help: 'leave the inferred names out' },
  },
  async run([file = ''], given) {
    // Names that were written by hand cannot be learnt again.
    const output = textOption(given, 'output') ?? '';
    const options = given.catalog === undefined && existsSync(output) ? { ...given, catalog: output } : given;
    const [snapshot, catalog] = [await readSetup(file, options), catalogOf(options)];
    const { entries, disagreements } = provenCodes(snapshot.mappings(), catalog);
    const unknown = unknownCodes(snapshot.file().setup.root, catalog);
    const inferred = options.proven
      ? []
      : unknown.flatMap((each) => (each.proposal ? entryFor(each, each.proposal.name, catalog) : []));
    const all = [...catalog.siteEntries, ...entries, ...inferred];
    print(asciiJson(`[${all.map((entry) => `\n  ${JSON.stringify(entry)}`).join()}\n]`));
    for (const line of [...unknown.map(lineOf), ...disagreements.map((text) => `Left out: ${inWords(text)}`)])
      tell(line);
    const left = unknown.length - inferred.length + disagreements.length;
    tell(
      `${plural(entries.length, 'code')} proven, ${inferred.length} inferred, ${left} left out.${inferred.length > 0 ? ' Compare the inferred ones with GeViSet.' : ''}`,
    );
    return EXIT.ok;
  },
};

export const commands = [learn];
