import { z } from 'zod';
import { asGeviError, type GeviError } from '../../src/common/errors';
import { isList } from '../../src/common/records';
import { validate } from '../../src/common/validation';
import { unsetVariableIn } from '../../src/common/variables';
import type { Site } from '../../src/site/site';
import { nodeChecks, type Check, type VideoOf } from '../../host/node-checks';
import { inWords, type Reader } from '../../src/common/messages';
import { SUBJECTS } from '../../src/common/texts';
import type { NodeFindings } from './api-types';

const requestSchema = z.object({ nodes: z.array(z.looseObject({ id: z.string(), type: z.string() })).max(1000) });
const rowsSchema = z
  .array(z.object({ param: z.string().optional(), name: z.string().optional(), value: z.unknown().optional() }))
  .catch([]);

/** A variable has no value before the deploy. */
function withoutVariables(config: Record<string, unknown>): Record<string, unknown> {
  const isFixed = (value: unknown): boolean => unsetVariableIn(value) === undefined;
  return Object.fromEntries(
    Object.entries(config).flatMap(([name, value]): [string, unknown][] =>
      isList(value) ? [[name, value.filter(isFixed)]] : isFixed(value) ? [[name, value]] : [],
    ),
  );
}

/** The first thing that is certainly wrong with a node of that configuration. */
function problemOf(
  config: Record<string, unknown> & { type: string },
  site: Site,
  videoOf: VideoOf,
): GeviError | undefined {
  const hasVariables = unsetVariableIn({ ...config, name: '' }) !== undefined;
  const knowsAllNames = site.inventory.hasListing || !site.link.listDevices;
  const isCertain = ({ code }: GeviError): boolean =>
    code === 'UNKNOWN_NAME' ? knowsAllNames : code === 'AMBIGUOUS_NAME' || !hasVariables;
  const checks: Check[] = [
    () => checks.push(...(nodeChecks.get(config.type)?.(withoutVariables(config), site, videoOf) ?? [])),
  ];
  for (const check of checks) {
    try {
      check();
    } catch (thrown) {
      const error = asGeviError(thrown);
      if (isCertain(error)) return error;
    }
  }
  return undefined;
}

/** In the filters of an action-in node, or the parameters of an action-out. */
function namesIn({ action, filters, params }: Record<string, unknown>, site: Site): Record<string, string> {
  const { catalog, product } = site.traffic.dialect;
  return Object.fromEntries(
    rowsSchema.parse(filters ?? params).flatMap(({ name = '', param = name, value }): [string, string][] => {
      const kind = catalog.deviceKindOf(String(action), product, param);
      const device = kind && value !== '' && site.inventory.nameOf(kind, Number(value));
      return device ? [[`${param} ${String(value)}`, device]] : [];
    }),
  );
}

export function checkNodes(
  site: Site,
  request: unknown,
  readerOf: (type: string) => Reader,
  videoOf: VideoOf,
): NodeFindings {
  const { nodes } = validate(requestSchema, request, 'BAD_INPUT', SUBJECTS.request());
  return {
    problems: nodes.flatMap((node) => {
      const problem = problemOf(node, site, videoOf)?.problem;
      return problem === undefined ? [] : { id: node.id, problem: inWords(problem, readerOf(node.type)) };
    }),
    names: Object.fromEntries(
      nodes.filter(({ filters, params }) => filters ?? params).map((node) => [node.id, namesIn(node, site)]),
    ),
  };
}
