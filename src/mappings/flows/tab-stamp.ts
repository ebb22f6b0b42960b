// What an imported tab says of itself. It is in the tab's variables, since the editor keeps no other property.
import { isList, isRecord } from '../../common/records';

/** The keys of the mappings that were imported onto the tab. Release 0.1 had only this. */
export const TAB_LIST = 'GEVI_IMPORTED_MAPPINGS';
/** A `TabStamp` as JSON. */
export const TAB_STAMP = 'GEVI_IMPORT';

export interface TabStamp {
  /** The revision of the setup, a hyphen, and what tells this import from others of it. */
  import: string;
  /** The tab's own id at the import. A copy has another. */
  tab: string;
  /** How many tabs the import has. */
  tabs: number;
  /** `own` is a tab of the user's, from which mappings have been exported. */
  mode: 'mirror' | 'run' | 'own';
  file: string;
  /** A hash of the setup's servers, and a few keys of its mappings. They show whether a file is a later version of it. */
  site: string;
  sample: string[];
  /** A hash of the servers' addresses alone, which a renamed alias leaves as it is. */
  hosts?: string;
  /** For each key of the list, what finds that mapping once it has changed. */
  hints: string[];
  /** For each key of the list, the mapping's identity in a history, or an empty string. */
  identities?: string[];
  /** The history, and the revision that the tab was last brought up to. */
  line?: string;
  revision?: number;
  /** The flows held every mapping, so later ones belong in them too. */
  isWhole?: boolean;
}

export function tabVariable(tab: object, name: string): string | undefined {
  const env = 'env' in tab && isList(tab.env) ? tab.env : [];
  const variable = env.find((entry) => isRecord(entry) && entry.name === name);
  return isRecord(variable) && typeof variable.value === 'string' ? variable.value : undefined;
}

/** Nothing for a tab that was not imported. */
export function modeOfTab(tab: object): 'mirror' | 'run' | undefined {
  if (tabVariable(tab, TAB_LIST) === undefined) return undefined;
  const said = tabVariable(tab, TAB_STAMP) ?? ('info' in tab ? String(tab.info) : '');
  if (said.includes('"mode":"own"')) return undefined;
  return /"mode":"run"|\*\*send\*\*/.test(said) ? 'run' : 'mirror';
}
