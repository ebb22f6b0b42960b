import { BoundedMap, getOrCreate } from '../common/collections';
import type { Catalog } from './catalog';
import { paramOf } from './compare';
import { compileFilter, lookupKey, singleValue, type Filter, type ValueTest } from './filters';
import { matchesPattern, parseNamePatterns } from './name-patterns';
import type { Action, Product } from './types';

/** Which actions to match: names with commas and `*`, and filters that must all pass. */
export interface Selector {
  action: string;
  filters: readonly Filter[];
}

interface Entry<T> {
  item: T;
  order: number;
  patterns: string[];
  equalities: { param: string; wanted: string }[];
  tests: { param: string; passes: ValueTest }[];
}

interface Candidate<T> {
  item: T;
  order: number;
  /** It has only `eq` filters, which finding its row has settled unless a value is text. */
  isExact: boolean;
  tests: { key: string; passes: ValueTest }[];
  /** In the same row. With many rows, each further object on the way is a miss in the processor's cache. */
  next: Candidate<T> | undefined;
}

/** The entries whose `eq` filters are on the same parameters, by the values they want. */
interface Table<T> {
  keys: string[];
  rows: Map<string | undefined, Candidate<T>>;
}

const NAMES_REMEMBERED = 1000;
const LONGEST_REMEMBERED_NAME = 200;

function joinKey(row: string, value: string, isLast: boolean): string {
  return isLast ? row + value : `${row}${value.length}:${value}`;
}

function passes({ tests }: Candidate<unknown>, action: Action): boolean {
  return tests.every((test) => {
    const value = paramOf(action, test.key);
    return value !== undefined && test.passes(value);
  });
}

/** Finds the items whose selector matches an action, at a cost that does not grow with the number of items. */
export class ActionIndex<T> {
  private readonly byName = new Map<string, Set<Entry<T>>>();
  private readonly withWildcard = new Set<Entry<T>>();
  private readonly tablesByName = new BoundedMap<string, Table<T>[]>(NAMES_REMEMBERED);
  private added = 0;

  constructor(
    private readonly product: Product,
    private readonly catalog: Catalog,
  ) {}

  /** Returns the function that removes the item again. */
  add({ action, filters }: Selector, item: T): () => void {
    const patterns = parseNamePatterns(action);
    const entry: Entry<T> = { item, order: this.added++, patterns, equalities: [], tests: [] };
    for (const filter of filters) {
      if (filter.op === 'eq') entry.equalities.push({ param: filter.param, wanted: lookupKey(singleValue(filter)) });
      entry.tests.push({ param: filter.param, passes: compileFilter(filter) });
    }
    const homes = patterns.some((pattern) => pattern.includes('*'))
      ? [this.withWildcard]
      : patterns.map((name) => getOrCreate(this.byName, name, () => new Set()));
    for (const home of homes) home.add(entry);
    this.tablesByName.clear();
    return () => {
      for (const home of homes) home.delete(entry);
      for (const name of patterns) if (this.byName.get(name)?.size === 0) this.byName.delete(name);
      this.tablesByName.clear();
    };
  }

  /** In the order they were added. */
  match(action: Action): T[] {
    const matches: Candidate<T>[] = [];
    let isInOrder = true;
    for (const { keys, rows } of this.tablesByName.get(action.name) ?? this.buildTables(action.name)) {
      // There is no row for an action that lacks one of the values.
      let row: string | undefined = '';
      let hasText = false;
      let remaining = keys.length;
      for (const key of keys) {
        const value = paramOf(action, key);
        hasText ||= typeof value === 'string';
        row = row === undefined || value === undefined ? undefined : joinKey(row, lookupKey(value), --remaining === 0);
      }
      for (let candidate = rows.get(row); candidate; candidate = candidate.next) {
        if ((hasText || !candidate.isExact) && !passes(candidate, action)) continue;
        isInOrder &&= (matches.at(-1)?.order ?? -1) < candidate.order;
        matches.push(candidate);
      }
    }
    if (!isInOrder) matches.sort((a, b) => a.order - b.order);
    return matches.map((candidate) => candidate.item);
  }

  private buildTables(name: string): Table<T>[] {
    const lower = name.toLowerCase();
    const signature = this.catalog.signatureOf(name, this.product);
    const wildcards = [...this.withWildcard].filter(({ patterns }) => patterns.some((p) => matchesPattern(lower, p)));
    const entries = [...(this.byName.get(lower) ?? []), ...wildcards].sort((a, b) => b.order - a.order);
    const tables = new Map<string, Table<T>>();
    for (const { item, order, equalities, tests } of entries) {
      const wanted = equalities
        .map(({ param, wanted: value }) => ({ key: signature.keyOf(param), value }))
        .sort((a, b) => a.key.localeCompare(b.key));
      const keys = wanted.map(({ key }) => key);
      const table = getOrCreate(tables, JSON.stringify(keys), (): Table<T> => ({ keys, rows: new Map() }));
      const row = wanted.reduce((joined, { value }, index) => joinKey(joined, value, index === keys.length - 1), '');
      const keyedTests = tests.map(({ param, passes }) => ({ key: signature.keyOf(param), passes }));
      table.rows.set(row, {
        item,
        order,
        isExact: tests.length === wanted.length,
        tests: keyedTests,
        next: table.rows.get(row),
      });
    }
    const built = [...tables.values()].reverse();
    if (name.length <= LONGEST_REMEMBERED_NAME) this.tablesByName.set(name, built);
    return built;
  }
}
