import type { Catalog } from '../../actions/catalog';
import { PRODUCT_NAMES, type Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { joined, type Message, type Phrase } from '../../common/messages';
import { excerpt } from '../../common/wording';
import type { Mapping } from '../views/mappings';
import { EDIT_TEXTS } from './texts';

/** A clause without a full stop. `fence` goes around the catalog entry, such as a backtick for Markdown. */
export function howToNameCode(code: number | string, name = 'NameOfTheAction', fence = ''): Message {
  const entry = `{ "name": "${excerpt(name)}", "product": "gevisoft", "code": ${code} }`;
  return EDIT_TEXTS.howToNameCode({ entry: fence + entry + fence });
}

function inProse(codes: number[], conjunction: 'and' | 'or'): Phrase {
  const last = codes.at(-1) ?? '';
  return codes.length > 1 ? EDIT_TEXTS[conjunction]({ first: joined(codes.slice(0, -1)), last }) : last;
}

function whyNoCode(name: string, product: Product, known: number[]): Message {
  const subject = { product: PRODUCT_NAMES[product], action: excerpt(name) };
  if (known.length > 1) return EDIT_TEXTS.severalCodes({ ...subject, codes: inProse(known, 'and') });
  return EDIT_TEXTS.noCode(subject).and(
    product === 'gevisoft'
      ? EDIT_TEXTS.showAndNameCode({ howToName: howToNameCode('N', name) })
      : EDIT_TEXTS.showCode(),
  );
}

/** The action codes that may be written: the catalog's, and those that a file's own outputs show. Never a guess. */
export class Codes {
  private readonly codesInFile = new Map<string, Set<number>>();
  private readonly namesInFile = new Map<string, Set<string>>();

  constructor(
    private readonly catalog: Catalog,
    mappings: readonly Mapping[],
  ) {
    for (const { product, name, code } of mappings.flatMap(({ outputs }) => outputs)) {
      if (name === null || code === null) continue;
      getOrCreate(this.codesInFile, `${product} ${name.toLowerCase()}`, () => new Set()).add(code);
      getOrCreate(this.namesInFile, `${product} ${code}`, () => new Set()).add(name);
    }
  }

  /** Every code known for the action: the catalog's alone if it has one. */
  codesOf(name: string, product: Product): number[] {
    const listed = this.catalog.find(name, product)?.entry.code;
    return listed === undefined ? [...(this.codesInFile.get(`${product} ${name.toLowerCase()}`) ?? [])] : [listed];
  }

  /** Every action known to have the code: the catalog's alone if it has one. */
  namesOf(code: number, product: Product): string[] {
    const listed = this.catalog.nameOfCode(code, product);
    return listed === undefined ? [...(this.namesInFile.get(`${product} ${code}`) ?? [])] : [listed];
  }

  /** The code to write for an action. A `given` one is taken if nothing known speaks against it. */
  resolve(name: string, product: Product, given?: number): { code: number; isVerified: boolean } {
    const known = this.codesOf(name, product);
    const code = given ?? (known.length === 1 ? known[0] : undefined);
    if (code === undefined) throw new GeviError('UNKNOWN_CODE', whyNoCode(name, product, known));
    const rival = this.namesOf(code, product).find((other) => other.toLowerCase() !== name.toLowerCase());
    if (rival === undefined && (known.length === 0 || known.includes(code)))
      return { code, isVerified: known.length > 0 && this.catalog.find(name, product)?.entry.inferred === undefined };
    const subject = { product: PRODUCT_NAMES[product], action: excerpt(name), code };
    const conflict =
      rival === undefined
        ? EDIT_TEXTS.wrongCode({ ...subject, right: inProse(known, 'or') })
        : EDIT_TEXTS.codeTaken({ ...subject, owner: excerpt(rival) });
    throw new GeviError('UNKNOWN_CODE', conflict.and(EDIT_TEXTS.correctCode()));
  }
}
