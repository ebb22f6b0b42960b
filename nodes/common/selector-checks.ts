import type { Selector } from '../../src/actions/action-index';
import { compileFilter, lookupKey, type Filter } from '../../src/actions/filters';
import { whyNoMatch } from '../../src/actions/selector-check';
import { GeviError } from '../../src/common/errors';
import { quoted } from '../../src/common/wording';
import { namesIn } from '../../src/inventory/references';
import type { Site } from '../../src/site/site';
import { deviceCheck } from './node-checks';
import type { Check } from '../../host/node-checks';
import { doubtActionNames, doubtProduct } from './slips';
import { TEXTS } from './texts';

/** For what listens for actions. */
export function selectorChecks(selector: Selector, site: Site): Check[] {
  const { catalog, product } = site.traffic.dialect;
  const canMatch = (): void => {
    const problem = whyNoMatch(selector, site.traffic.dialect);
    if (problem !== undefined) throw new GeviError('BAD_SETTINGS', problem);
  };
  const hasOneValue = (): void => {
    const equalities = selector.filters.filter(({ op }) => op === 'eq');
    for (const { param, value } of equalities) {
      const kind = catalog.deviceKindOf(selector.action, product, param);
      const valueOf = (given: Filter['value']): string =>
        lookupKey((kind && site.inventory.findNumber(kind, String(given))) ?? String(given));
      if (kind && value === '') throw new GeviError('BAD_SETTINGS', TEXTS.filterWithoutValue({ param: quoted(param) }));
      if (equalities.some((other) => other.param === param && valueOf(other.value) !== valueOf(value)))
        throw new GeviError('BAD_SETTINGS', TEXTS.filtersContradict({ param: quoted(param) }));
    }
  };
  return [
    () => selector.filters.forEach(compileFilter),
    canMatch,
    () => doubtProduct(selector.action, site),
    hasOneValue,
    ...namesIn(selector, site.traffic.dialect).map(({ kind, name }) => deviceCheck(site, kind, name)),
    () => doubtActionNames(selector.action, site),
  ];
}
