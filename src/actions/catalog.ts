import { z } from 'zod';
import { GeviError } from '../common/errors';
import { isRecord } from '../common/records';
import { validate } from '../common/validation';
import { allNamesOf, entrySchema, type EntrySpec, type ParamSpec } from './catalog-schema';
import { CATALOG_TEXTS } from './catalog-texts';
import builtInEntries from './data/catalog.json';
import passThroughEntries from './data/pass-through.json';
import { deviceKindOf, type DeviceKind } from './device-kinds';
import { Signature, type CatalogEntry } from './signature';
import { PRODUCTS, type Product } from './types';

/** Whose signature to try where a product's own is unknown: the recorders are closest to each other. */
const LENDERS: Record<Product, Product[]> = {
  gevisoft: ['geviscope', 'gcore'],
  geviscope: ['gcore', 'gevisoft'],
  gcore: ['geviscope', 'gevisoft'],
};

type PerProduct<T> = Record<Product, Map<string, T>>;

function perProduct<T>(): PerProduct<T> {
  return { gevisoft: new Map(), geviscope: new Map(), gcore: new Map() };
}

function refuseSharedCodes(specs: EntrySpec[]): void {
  const owners = new Map<string, string>();
  for (const { name, product = '', code } of specs) {
    if (code === undefined) continue;
    const key = `${product} ${code}`;
    const owner = owners.get(key) ?? name;
    if (owner.toLowerCase() !== name.toLowerCase()) {
      throw new GeviError('BAD_FILE', CATALOG_TEXTS.sharedCode({ product, code, first: owner, second: name }));
    }
    owners.set(key, name);
  }
}

/** The nodes know parameters by our names, so a site's new name for a position leaves ours as an alias. */
function withEarlierNames(params: ParamSpec[], earlier: ParamSpec[]): ParamSpec[] {
  const namesOf = (param: ParamSpec | undefined): string[] => [param?.name ?? [], param?.aliases ?? []].flat();
  const taken = new Set(params.flatMap(allNamesOf).map((name) => name.toLowerCase()));
  return params.map((param, position) => {
    const isCalled = (old: ParamSpec): boolean =>
      namesOf(old).some((name) => name.toLowerCase() === param.name?.toLowerCase());
    const wasMoved = taken.has(earlier[position]?.name?.toLowerCase() ?? '');
    const old =
      earlier.find(isCalled) ?? (wasMoved || params.length !== earlier.length ? undefined : earlier[position]);
    const aliases = [...(param.aliases ?? []), ...namesOf(old).filter((name) => !taken.has(name.toLowerCase()))];
    return { ...(old && isCalled(old) && old), ...param, aliases };
  });
}

const entriesSchema = z.array(entrySchema);

let builtIn: Catalog | undefined;

/** What is known of each action, per product. Names match in any letter case. */
export class Catalog {
  private readonly own = perProduct<CatalogEntry>();
  private readonly signatures = perProduct<Signature>();
  private readonly codeOwners = perProduct<string>();

  private constructor(
    private readonly specs: readonly EntrySpec[],
    /** Only listed. Flows use these as unknown actions, and even a bare entry would respell them on the wire. */
    private readonly passThrough: readonly EntrySpec[],
  ) {
    for (const spec of specs) {
      // Without a product, an entry corrects the action where it exists, and else adds it everywhere.
      const homes = spec.product ? [spec.product] : PRODUCTS.filter((product) => this.isNative(spec.name, product));
      for (const product of homes.length > 0 ? homes : PRODUCTS) this.merge(spec, product);
    }
    for (const product of PRODUCTS) this.index(product);
  }

  static get builtIn(): Catalog {
    // A test holds these to the schema, which spares each start the check.
    return (builtIn ??= new Catalog(builtInEntries as EntrySpec[], passThroughEntries as EntrySpec[]));
  }

  /** This catalog with a site's additions and corrections: a list of entries, or `{ actions: [...] }`. */
  extend(json: unknown): Catalog {
    const list = isRecord(json) ? (json.actions ?? [json]) : json;
    const specs = validate(entriesSchema, list, 'BAD_FILE', CATALOG_TEXTS.entries());
    refuseSharedCodes(specs);
    return new Catalog([...this.specs, ...specs], this.passThrough);
  }

  /** One whose content can be replaced without changing this. */
  copy(): Catalog {
    const copy = new Catalog([], []);
    copy.replaceWith(this);
    return copy;
  }

  /** For a site whose catalog file has changed: its link and stores hold this object. */
  replaceWith(other: Catalog): void {
    Object.assign(this, other);
  }

  /** What a site has added to the built-in entries. */
  get siteEntries(): EntrySpec[] {
    return this.specs.slice(builtInEntries.length);
  }

  find(name: string, product: Product): Signature | undefined {
    const signatures = this.signatures[product];
    return signatures.get(name) ?? signatures.get(name.toLowerCase());
  }

  /** Like `find`, with an empty signature for an unknown action. */
  signatureOf(name: string, product: Product): Signature {
    return this.find(name, product) ?? new Signature({ name, product, standing: 'unconfirmed' });
  }

  /** The kind of device that a parameter holds, under any name that it has been paired with. */
  deviceKindOf(action: string, product: Product, param: string): DeviceKind | undefined {
    const signature = this.find(action, product);
    const position = signature?.positionOf(param) ?? -1;
    if (signature?.params[position]?.local) return undefined;
    return signature?.deviceKinds[position] ?? deviceKindOf({ name: param });
  }

  /** Whether the product itself is known to have this action. */
  isNative(name: string, product: Product): boolean {
    return this.own[product].has(name.toLowerCase());
  }

  /** The product's actions, for a user to choose from. `find` does not know those that pass through. */
  entries(product: Product): CatalogEntry[] {
    const listed = this.passThrough
      .filter((spec) => spec.product === product && !this.isNative(spec.name, product))
      .map((spec): CatalogEntry => ({ standing: 'unconfirmed', ...spec, product }));
    return [...this.own[product].values(), ...listed];
  }

  nameOfCode(code: number, product: Product): string | undefined {
    const entry = this.own[product].get(this.codeOwners[product].get(String(code)) ?? '');
    return entry?.code === code ? entry.name : undefined;
  }

  private merge(spec: EntrySpec, product: Product): void {
    const key = spec.name.toLowerCase();
    const earlier = this.own[product].get(key);
    const entry: CatalogEntry = {
      standing: 'unconfirmed',
      ...earlier,
      ...spec,
      name: earlier?.name ?? spec.name,
      product,
    };
    if (spec.params) {
      // A site that lists parameters has seen them on its own system.
      entry.standing = spec.standing ?? 'observed';
      entry.complete = spec.complete ?? true;
      entry.params = withEarlierNames(spec.params, earlier?.params ?? []);
    }
    if (spec.code !== undefined && spec.inferred === undefined) delete entry.inferred;
    if (spec.code !== undefined) this.codeOwners[product].set(String(spec.code), key);
    this.own[product].set(key, entry);
  }

  private index(product: Product): void {
    for (const [key, entry] of this.own[product]) {
      // A site that gives a known code to another action corrects both.
      if (this.codeOwners[product].get(String(entry.code)) !== key) delete entry.code;
    }
    for (const key of new Set(PRODUCTS.flatMap((any) => [...this.own[any].keys()]))) {
      const entry = this.entryOrLoan(key, product);
      if (!entry) continue;
      const signature = new Signature(entry);
      this.signatures[product].set(key, signature).set(entry.name, signature);
    }
  }

  private entryOrLoan(key: string, product: Product): CatalogEntry | undefined {
    const own = this.own[product].get(key);
    if (own?.params) return own;
    const lent = LENDERS[product].flatMap((lender) => this.own[lender].get(key) ?? []);
    const lender = lent.find((entry) => entry.params) ?? (own ? undefined : lent[0]);
    if (!lender) return own;
    const { name, category, params } = lender;
    return { name, category, ...own, product, params, standing: 'unconfirmed', borrowedFrom: lender.product };
  }
}
