import { excerpt, plural } from '../../common/wording';
import { Recording } from '../../files/read-recording';
import { Trial, type TrialResult, type TriedSetup } from '../../mappings/trial';
import { EXIT, inputFile, textOption, type Command } from '../command';
import { catalogOf, readSetup } from '../files';
import { CATALOG_OPTION, JSON_OPTION } from '../options';
import { printJson, printLines, warn } from '../output';

function section<T extends { id: number; caption: string }>(
  title: string,
  items: T[],
  detail: (item: T) => string = () => '',
): string[] {
  const lines = items.map((item) => `${String(item.id).padStart(6)}  ${excerpt(item.caption, 200)}${detail(item)}`);
  return items.length > 0 ? ['', `${title} (${items.length}):`, ...lines] : [];
}

function linesOf(
  { echoes, fired, never, untried, differences, untested = [] }: TrialResult,
  actions: number,
): string[] {
  const changes = (differences ?? []).flatMap(({ change, output, code, mapping, count, first }) => [
    `  ${change} ${count} x: ${excerpt(output, 400)}, code ${code ?? 'none'}, mapping ${mapping}`,
    `      first at ${first.time} on ${first.text}`,
  ]);
  return [
    `${plural(actions, 'action')}, of which ${echoes} were outputs of mappings.`,
    ...section('Fired', fired, ({ count }) => `: ${count} x`),
    ...section('Never fired', never),
    ...section('Not tried, since their input has no name or cannot be read', untried),
    ...section('Changed, but not fired by this traffic', untested, ({ setup }) => ` (${setup} setup)`),
    ...(differences
      ? ['', changes.length > 0 ? 'Outputs that differ:' : 'With this traffic, both send the same outputs.', ...changes]
      : []),
  ];
}

const tryMappings: Command = {
  name: 'mappings try',
  args: [inputFile()],
  summary: 'Say which mappings recorded traffic would fire; with --against, exit 1 if the outputs differ',
  printsResult: true,
  readsText: true,
  options: {
    traffic: { value: inputFile('JSONL'), required: true, help: 'a recording of "gevi record" or of the sidebar' },
    against: { value: inputFile(), help: 'the setup that was live, to list what FILE would add or lose' },
    json: JSON_OPTION,
    catalog: CATALOG_OPTION,
  },
  async run([file = ''], options) {
    const [against, catalog] = [textOption(options, 'against'), catalogOf(options)];
    const read = async (path: string): Promise<TriedSetup> => {
      const snapshot = await readSetup(path, options);
      return { mappings: snapshot.mappings(), servers: snapshot.servers() };
    };
    const trial = new Trial(await read(file), against === undefined ? undefined : await read(against), catalog);
    const recording = new Recording(textOption(options, 'traffic') ?? '', { product: 'gevisoft', catalog });
    for await (const { action, time } of recording.actions()) trial.hear(action, time);
    const result = trial.result();
    if (options.json) printJson({ actions: recording.count, ...result });
    else await printLines(linesOf(result, recording.count));
    const { untried, untested = [], differences = [] } = result;
    warn([
      ...recording.warnings,
      ...(untried.length > 0
        ? [`${plural(untried.length, 'mapping')} could not be tried. "gevi catalog learn" names codes.`]
        : []),
      ...(untested.length > 0 ? [`This traffic does not test ${plural(untested.length, 'changed mapping')}.`] : []),
    ]);
    return differences.length > 0 ? EXIT.finding : EXIT.ok;
  },
};

export const commands = [tryMappings];
