import { within } from '../../common/errors';
import { encodeVerified } from '../../setup/codec/verify';
import { jsonLines, setFromJson } from '../../setup/json/set-json';
import { EXIT, printLines, tell, type Command } from '../command';
import { readJson, readSetup, textOption, writeOutput } from '../files';
import { OUTPUT_OPTION } from '../options';

export const toJson: Command = {
  name: 'set to-json',
  args: ['FILE'],
  summary: 'Print a .set file as JSON that converts back to the same bytes',
  options: {
    plain: { help: 'ordinary nested objects, without types, order or raw bytes' },
    redact: { help: 'mask passwords and their hashes' },
  },
  async run([file = ''], { plain, redact }) {
    const { setup } = (await readSetup(file)).file();
    if (!redact) tell('This JSON holds the passwords and other secrets of the file. --redact masks them.');
    await printLines(jsonLines(setup, { plain: plain === true, redact: redact === true }));
    return EXIT.ok;
  },
};

export const fromJson: Command = {
  name: 'set from-json',
  args: ['JSON'],
  summary: 'Make a .set file from either form of JSON',
  options: {
    output: OUTPUT_OPTION,
    base: { value: 'FILE', help: 'a .set that gives the masked secrets, and types and order for plain JSON' },
  },
  async run([file = ''], options) {
    const [output = '', basePath] = [textOption(options, 'output'), textOption(options, 'base')];
    const json = await readJson(file);
    const base = basePath === undefined ? undefined : (await readSetup(basePath)).file().setup;
    const bytes = within(file, () => encodeVerified(setFromJson(json, base)));
    await writeOutput(output, bytes);
    tell(`Wrote ${bytes.length} bytes to ${output}.`);
    return EXIT.ok;
  },
};
