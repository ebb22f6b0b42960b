import { productSchema } from '../../actions/catalog-schema';
import { VERSION } from '../../common/version';
import { signatureIn, surveySetup, Tally } from '../../doctor/survey';
import { Recording } from '../../files/read-recording';
import { EXIT, inputFile, readOptions, textOption, without, type Command } from '../command';
import { catalogOf, readSetup } from '../files';
import { CATALOG_OPTION, PRODUCT_OPTION } from '../options';
import { printJson, tell, warn } from '../output';

const survey: Command = {
  name: 'survey',
  args: [inputFile()],
  summary: "Print a .set file's types, shapes, codes and signatures, with none of its content",
  printsResult: true,
  options: {
    traffic: { value: inputFile('JSONL'), help: "also the signatures of a recording's actions" },
    product: { ...PRODUCT_OPTION, unused: without('traffic') },
    catalog: CATALOG_OPTION,
  },
  async run([file = ''], options) {
    const { product } = readOptions({ product: productSchema.default('gevisoft') }, options);
    const [path, catalog, signatures] = [textOption(options, 'traffic'), catalogOf(options), new Tally()];
    const setup = surveySetup((await readSetup(file, options)).file().setup, catalog);
    if (path !== undefined) {
      const recording = new Recording(path, { product, catalog });
      for await (const { action } of recording.actions()) signatures.add(signatureIn(action.text));
      warn(recording.warnings);
    }
    printJson({ version: VERSION, setup, traffic: path === undefined ? undefined : { product, signatures } });
    tell(
      "This holds no caption, alias, host, user name or value. It does name the site's own actions, so read it before you send it.",
    );
    return EXIT.ok;
  },
};

export const commands = [survey];
