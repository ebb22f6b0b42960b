import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { saveUpload } from '../../host/uploads';
import { isActionName, isParamName } from '../../src/actions/syntax';
import { PRODUCTS } from '../../src/actions/types';
import { GeviError, problemOf } from '../../src/common/errors';
import { issue } from '../../src/common/issues';
import { defineTexts, type Message } from '../../src/common/messages';
import { SUBJECTS } from '../../src/common/texts';
import { listOf, validate } from '../../src/common/validation';
import { quoted, someOf } from '../../src/common/wording';
import { provenCodes } from '../../src/mappings/learning/proven-codes';
import { entryFor, unknownCodes } from '../../src/mappings/learning/unknown-codes';
import { Codes } from '../../src/setup/edits/codes';
import { listMappings } from '../../src/setup/views/mappings';
import type { MappingRoutes } from './mapping-types';
import type { Upload } from './mapping-upload';

const TEXTS = defineTexts('editor.codes', {
  theNames: { en: 'the names', de: 'die Namen' },
  expectedParams: { en: 'expected names of parameters', de: 'erwartet werden Namen von Parametern' },
  cannotName: {
    en: 'The code {code} cannot be {name}: {problem}.',
    de: 'Der Code {code} kann nicht {name} heißen: {problem}.',
  },
  noName: { en: 'a name is one word, such as InputContact', de: 'Ein Name ist ein einzelnes Wort wie InputContact' },
  alreadyNamed: { en: 'it has a name by now', de: 'Er hat inzwischen einen Namen' },
  hasOtherCode: { en: 'that action has the code {code}', de: 'Diese Aktion hat den Code {code}' },
  unplacedParams: {
    en: "mappings match on {params}, whose position is not known. Give the parameters in the order of the action's text",
    de: 'Mappings prüfen {params}, und die Position ist nicht bekannt. Geben Sie die Parameter in der Reihenfolge des Aktionstexts an',
  },
});

const namesSchema = z.object({
  names: z.array(
    z.object({
      code: z.int32(),
      name: z.string().trim(),
      order: listOf(z.string().trim().refine(isParamName, issue(TEXTS.expectedParams()))),
    }),
  ),
  forget: z.array(z.int32()).default([]),
});

/** Makes a new catalog of the server's own, with these names and what the file proves. */
export async function nameCodes(
  { request, setup, catalog }: Upload,
  RED: NodeAPI,
): Promise<MappingRoutes['name-codes'][1]> {
  const { names, forget } = validate(namesSchema, request, 'BAD_INPUT', TEXTS.theNames());
  const unknown = new Map(unknownCodes(setup.root, catalog).map((each) => [each.code, each]));
  const taken = new Map<string, number>();
  const entries = names.map(({ code, name, order }) => {
    const refuse = (problem: Message): never => {
      throw new GeviError('BAD_INPUT', TEXTS.cannotName({ code, name: quoted(name), problem }));
    };
    if (!isActionName(name)) refuse(TEXTS.noName());
    const meant = unknown.get(code) ?? refuse(TEXTS.alreadyNamed());
    const rival = taken.get(name.toLowerCase()) ?? catalog.find(name, 'gevisoft')?.entry.code;
    if (rival !== undefined) refuse(TEXTS.hasOtherCode({ code: rival }));
    taken.set(name.toLowerCase(), code);
    const entry = entryFor(meant, name, catalog, order.length > 0 ? order : undefined);
    const signature = catalog.extend([entry]).signatureOf(name, 'gevisoft');
    const unplaced = meant.matched.filter((param) => signature.positionOf(param) === undefined);
    if (unplaced.length > 0) refuse(TEXTS.unplacedParams({ params: someOf(unplaced) }));
    return entry;
  });
  const kept = catalog.siteEntries.filter(
    ({ product, code }) => product !== 'gevisoft' || !forget.includes(code ?? NaN),
  );
  const all = [...kept, ...provenCodes(listMappings(setup.root, catalog), catalog).entries, ...entries];
  return {
    catalogFile: await saveUpload(
      RED,
      'catalog.json',
      Buffer.from(`${JSON.stringify(all, null, 2)}\n`),
      request.server,
    ),
  };
}

/** Why an export could not write that action, if so. */
export function checkCode({ request, setup, catalog }: Upload): MappingRoutes['check-code'][1] {
  const { action, product } = validate(
    z.object({ action: z.string(), product: z.enum(PRODUCTS) }),
    request,
    'BAD_INPUT',
    SUBJECTS.request(),
  );
  try {
    new Codes(catalog, listMappings(setup.root, catalog)).resolve(action, product);
    return {};
  } catch (error) {
    return { problem: problemOf(error) };
  }
}
