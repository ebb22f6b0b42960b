import { within } from '../../common/errors';
import { asciiJson } from '../../common/json';
import { encodeVerified } from '../../setup/codec/verify';
import { jsonLines, setFromJson } from '../../setup/json/set-json';
import { BASE_FILE, EXIT, inputFile, textOption, type Command } from '../command';
import { readJson, readSetup, writeOutput } from '../files';
import { OUTPUT_OPTION } from '../options';
import { printLines, tell } from '../output';

const toJson: Command = {
  name: 'set to-json',
  args: [inputFile()],
  summary: 'Print a .set file as JSON that converts back to the same bytes',
  printsResult: true,
  readsText: true,
  options: {
    plain: { help: 'ordinary nested objects, without types, order or raw bytes' },
    redact: { help: 'mask passwords and their hashes' },
  },
  async run([file = ''], options) {
    const { plain, redact } = options;
    const { setup } = (await readSetup(file, options)).file();
    if (!redact) tell('This JSON holds the passwords and other secrets of the file. --redact masks them.');
    await printLines(jsonLines(setup, { plain: plain === true, redact: redact === true }), asciiJson);
    return EXIT.ok;
  },
};

const fromJson: Command = {
  name: 'set from-json',
  args: [inputFile('JSON')],
  summary: 'Make a .set file from either form of JSON',
  readsText: true,
  options: {
    output: OUTPUT_OPTION,
    base: { value: BASE_FILE, help: 'a .set that gives the masked secrets, and types and order for plain JSON' },
  },
  async run([file = ''], options) {
    const [output = '', basePath] = [textOption(options, 'output'), textOption(options, 'base')];
    const json = await readJson(file, options);
    const base = basePath === undefined ? undefined : (await readSetup(basePath, options)).file().setup;
    const bytes = within(file, () => encodeVerified(setFromJson(json, base)));
    await writeOutput(output, bytes);
    tell(`Wrote ${bytes.length} bytes to ${output}.`);
    return EXIT.ok;
  },
};

export const commands = [toJson, fromJson];
