import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../actions/catalog';
import { maskParams } from '../../actions/masking';
import type { Signature } from '../../actions/signature';
import type { Product } from '../../actions/types';
import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { unmaskWithin } from '../../common/secrets';
import { quoted } from '../../common/wording';
import { maskWithoutValue } from '../json/masks';
import { folder, valueNamed, type Folder, type Leaf } from '../tree';
import { inferLeaf } from '../values';
import {
  CAPTION,
  CODE,
  listMappings,
  outputFolders,
  recorderOf,
  ruleFolders,
  type MappingInput,
} from '../views/mappings';
import type { RecorderServer } from '../views/servers';
import { Codes } from './codes';
import { blankParams, type StoredAction } from './param-entries';
import type { InputPatch } from './schema';
import { StoredNames } from './stored-names';
import { EDIT_TEXTS } from './texts';

export function unknownMapping(id: number, wasThere: boolean): GeviError {
  return new GeviError('NOT_FOUND', wasThere ? EDIT_TEXTS.deletedMapping({ id }) : EDIT_TEXTS.unknownMapping({ id }));
}

/** `@!` has only ever been seen as 0. */
export function freshAction(caption: string): Folder {
  return folder('', [inferLeaf(CAPTION, caption), inferLeaf('@!', 0)]);
}

export function unmaskCaption(given: string, old = ''): string {
  const caption = unmaskWithin(given, old);
  if (caption === undefined) throw maskWithoutValue();
  return caption;
}

export function keepsAction({ name, code }: InputPatch, old: MappingInput): boolean {
  const keepsCode = (code ?? old.code) === old.code;
  return keepsCode && (name ?? old.name)?.toLowerCase() === old.name?.toLowerCase();
}

export function keepsParams({ params }: InputPatch, old: MappingInput): boolean {
  return !params || [old.params, maskParams(old.params)].some((known) => isDeepStrictEqual(known, { ...params }));
}

/** What writing a mapping's actions must know of the file as it was, and of the catalog. */
export class MappingContext {
  private knownCodes: Codes | undefined;
  private knownNames: StoredNames | undefined;
  private rules: Map<number, Folder> | undefined;
  private readonly blanks = new Map<number, Leaf[]>();

  constructor(
    private readonly base: Folder,
    readonly catalog: Catalog,
    readonly servers: () => RecorderServer[],
    readonly warn: (warning: Message) => void,
  ) {}

  get codes(): Codes {
    return (this.knownCodes ??= new Codes(this.catalog, listMappings(this.base, this.catalog)));
  }

  get storedNames(): StoredNames {
    return (this.knownNames ??= StoredNames.of(this.base));
  }

  storedAction(signature: Signature, code: number | null): StoredAction {
    return { signature, names: code === null ? undefined : this.storedNames.namesOf({ code }) };
  }

  /** A mapping as it was. Of two with one number, the first. */
  original(id: number): Folder {
    this.rules ??= new Map(
      ruleFolders(this.base)
        .map((rule) => [Number(rule.name), rule] as const)
        .reverse(),
    );
    const rule = this.rules.get(id);
    if (!rule) throw unknownMapping(id, false);
    return rule;
  }

  /** What a patch's action is. A code left over from the action that it replaces does not count as given. */
  identify(patch: InputPatch, product: Product, old: MappingInput | undefined): { signature: Signature; code: number } {
    const given = patch.code === old?.code && old?.name !== null ? undefined : (patch.code ?? undefined);
    const nameIsLeftOver =
      given !== undefined &&
      patch.name === old?.name &&
      product === 'gevisoft' &&
      this.codes.namesOf(given, product).length > 0;
    const name =
      (nameIsLeftOver ? undefined : patch.name) ??
      (given === undefined ? undefined : this.codes.namesOf(given, product)[0]);
    if (name === undefined) {
      if (given === undefined || product !== 'gevisoft') throw new GeviError('BAD_EDIT', EDIT_TEXTS.noActionName());
      if (given !== old?.code) this.warn(EDIT_TEXTS.namelessCode({ code: given }));
      return { signature: this.catalog.signatureOf('', product), code: given };
    }
    const { code, isVerified } = this.codes.resolve(name, product, given);
    if (!isVerified) this.warn(EDIT_TEXTS.unconfirmedCode({ code, action: quoted(name) }));
    return { signature: this.catalog.signatureOf(name, product), code };
  }

  blanksFor(signature: Signature, code: number): Leaf[] {
    const hasCode = (entry: Folder): boolean => valueNamed(entry, CODE) === code && !recorderOf(entry);
    return getOrCreate(this.blanks, code, () => {
      const rules = ruleFolders(this.base);
      const model = rules.find(hasCode) ?? rules.flatMap(outputFolders).find(hasCode);
      const guesses = signature.params.flatMap(({ name, stored }) => (stored === undefined ? (name ?? []) : []));
      if (!model && signature.entry.standing === 'unconfirmed' && guesses.length > 0)
        this.warn(EDIT_TEXTS.unconfirmedParams({ action: signature.name, params: guesses.join(', ') }));
      return blankParams(signature, model);
    });
  }
}
