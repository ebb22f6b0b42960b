import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { saveUpload } from '../../host/uploads';
import { isStoredName } from '../../src/actions/catalog-schema';
import { isActionName } from '../../src/actions/syntax';
import { PRODUCTS } from '../../src/actions/types';
import { GeviError, problemOf } from '../../src/common/errors';
import { issue } from '../../src/common/issues';
import { defineTexts } from '../../src/common/messages';
import { SUBJECTS } from '../../src/common/texts';
import { listOf, validate } from '../../src/common/validation';
import { quoted } from '../../src/common/wording';
import { learnLessons } from '../../src/mappings/learning/lessons';
import { provenCodes } from '../../src/mappings/learning/proven-codes';
import { isSameAction, withEntries } from '../../src/mappings/learning/site-entries';
import type { Lesson } from '../../src/mappings/learning/teach';
import { Codes } from '../../src/setup/edits/codes';
import { listMappings } from '../../src/setup/views/mappings';
import type { MappingRoutes } from './mapping-types';
import type { Upload } from './mapping-upload';

const MOST_LESSONS = 1000;

const TEXTS = defineTexts('editor.codes', {
  theNames: { en: 'the names', de: 'die Namen' },
  expectedParams: { en: 'expected names of parameters', de: 'erwartet werden Namen von Parametern' },
  noName: {
    en: 'The code {code} cannot be {name}: a name is one word, such as InputContact.',
    de: 'Der Code {code} kann nicht {name} heißen: Ein Name ist ein einzelnes Wort wie InputContact.',
  },
});

const order = listOf(z.string().trim().refine(isStoredName, issue(TEXTS.expectedParams())));
const pairs = z.record(z.string(), z.string()).optional();
const product = z.enum(PRODUCTS);

const namesSchema = z.object({
  names: z.array(z.object({ code: z.int32(), name: z.string().trim(), order, pairs })).max(MOST_LESSONS),
  lessons: z
    .array(z.object({ product, text: z.string(), order, pairs }))
    .max(MOST_LESSONS)
    .default([]),
  forget: z.array(z.union([z.int32(), z.object({ product, name: z.string() })])).default([]),
});

/** Makes a new catalog of the server's own, with these names and what the file proves. */
export async function nameCodes(
  { request, setup, catalog }: Pick<Upload, 'request' | 'setup' | 'catalog'>,
  RED: NodeAPI,
): Promise<MappingRoutes['name-codes'][1]> {
  const { names, lessons, forget } = validate(namesSchema, request, 'BAD_INPUT', TEXTS.theNames());
  const named = names.map(({ name, ...lesson }): Lesson => {
    if (!isActionName(name) && !name.includes('('))
      throw new GeviError('BAD_INPUT', TEXTS.noName({ code: lesson.code, name: quoted(name) }));
    return { ...lesson, product: 'gevisoft', text: name };
  });
  const { entries, notes } = learnLessons([...named, ...lessons], catalog, setup.root);
  const kept = entries.filter(
    (entry) =>
      !forget.some((each) =>
        typeof each === 'number' ? entry.product === 'gevisoft' && entry.code === each : isSameAction(entry, each),
      ),
  );
  const all = withEntries(kept, provenCodes(listMappings(setup.root, catalog), catalog).entries);
  const file = Buffer.from(`${JSON.stringify(all, null, 2)}\n`);
  return { catalogFile: await saveUpload(RED, 'catalog.json', file, request.server), notes };
}

/** Why an export could not write that action, if so. */
export function checkCode({ request, setup, catalog }: Upload): MappingRoutes['check-code'][1] {
  const asked = validate(z.object({ action: z.string(), product }), request, 'BAD_INPUT', SUBJECTS.request());
  try {
    new Codes(catalog, listMappings(setup.root, catalog)).resolve(asked.action, asked.product);
    return {};
  } catch (error) {
    return { problem: problemOf(error) };
  }
}
