import { randomUUID } from 'node:crypto';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import { BaseMappings } from '../../src/mappings/base-mappings';
import { planBulkEdit } from '../../src/mappings/bulk-plan';
import { checkMappings } from '../../src/mappings/check';

import { ExportPlan } from '../../src/mappings/flows/export';
import { planExport } from '../../src/mappings/flows/from-flows';
import { USUAL_DEPLOY_LIMIT } from '../../src/mappings/flows/import-size';
import { mappingsToFlows } from '../../src/mappings/flows/to-flows';
import { unknownCodes } from '../../src/mappings/learning/unknown-codes';
import { unpairedActions } from '../../src/mappings/learning/unpaired';
import { overviewOf } from '../../src/mappings/overview';
import type { Plan } from '../../src/mappings/plan';
import { mappingReport } from '../../src/mappings/report/report';
import { reviewPlan } from '../../src/mappings/review';
import { changeTitle } from '../../src/mappings/review-text';
import { planSheet } from '../../src/mappings/sheet/from-sheet';
import { readMappingSheet, writeMappingSheet } from '../../src/mappings/sheet/sheet-file';
import { changeLine } from '../../src/setup/change-line';
import { encodeVerified } from '../../src/setup/codec/verify';
import { diffSets } from '../../src/setup/diff';
import { checkCode, nameCodes } from './code-views';
import type { MappingRoutes, MappingsExport, MappingsImport, MappingsView } from './mapping-types';
import type { Upload } from './mapping-upload';
import { standInsIn } from './stand-ins';

const option = z.boolean().default(false);

function read<Shape extends z.ZodRawShape>({ request }: Upload, shape: Shape): z.infer<z.ZodObject<Shape>> {
  return validate(z.object(shape), request, 'BAD_INPUT', SUBJECTS.request());
}

export function listOf({ setup, catalog, nameOf }: Upload): Omit<MappingsView, 'flows'> {
  const base = new BaseMappings(setup.root, catalog);

  return {
    mappings: base.all.map(({ key, mapping }) => ({ ...overviewOf(mapping, nameOf, catalog), key })),
    findings: checkMappings(setup.root, catalog),
    codes: unknownCodes(setup.root, catalog),
    unpaired: unpairedActions(setup.root, catalog),
    siteEntries: catalog.siteEntries,
    aliases: [...base.aliases.keys()],
    warnings: setup.warnings,
  };
}

function view(upload: Upload): MappingsView {
  const { setup, catalog } = upload;
  const { run, listOnly } = read(upload, { run: option, listOnly: option });
  const list = listOf(upload);
  const { flows, warnings } = listOnly ? { flows: [], warnings: [] } : mappingsToFlows(setup.root, { catalog, run });
  return { ...list, flows, warnings: [...list.warnings, ...warnings] };
}

export function deployLimitOf(RED: NodeAPI): number {
  const { apiMaxLength } = RED.settings as { apiMaxLength?: unknown };
  const [, number, prefix = ''] = /^([\d.]+) *([kmg]?)b?$/i.exec(String(apiMaxLength)) ?? [];
  return number ? Number(number) * 1024 ** ' kmg'.indexOf(prefix.toLowerCase() || ' ') : USUAL_DEPLOY_LIMIT;
}

function prepareImport(upload: Upload, RED: NodeAPI): MappingsImport {
  const {
    setup,
    catalog,
    request: { name: file },
  } = upload;
  const { ids, run, flows, gevisoft } = read(upload, {
    ids: z.array(z.int()),
    run: option,
    flows: z.unknown(),
    gevisoft: z.string(),
  });
  return {
    ...mappingsToFlows(setup.root, {
      catalog,
      run,
      ids,
      file,
      salt: randomUUID(),
      standIn: standInsIn(flows, gevisoft),
    }),

    deployLimit: deployLimitOf(RED),
  };
}

function reviewed({ setup: base, catalog, nameOf }: Upload, plan: Plan): MappingsExport {
  const { setup, review } = reviewPlan(base, plan, catalog, nameOf);
  return {
    review,
    needsAsImport: plan instanceof ExportPlan && plan.needsAsImport,
    file: encodeVerified(setup).toString('base64'),
    summary: review.changes.map(changeTitle),
    changes: diffSets(base, setup).map(changeLine),
    problems: review.problems.map(({ text }) => text),
    warnings: review.warnings.map(({ text }) => text),
  };
}

export const MAPPING_ROUTES: {
  [Name in keyof MappingRoutes]: (
    upload: Upload,
    RED: NodeAPI,
  ) => MappingRoutes[Name][1] | Promise<MappingRoutes[Name][1]>;
} = {
  view,
  'name-codes': nameCodes,
  'check-code': checkCode,
  import: prepareImport,
  export(upload) {
    const { flows, ...options } = read(upload, {
      flows: z.unknown(),
      tabs: z.array(z.string()).optional(),
      asImport: option,
    });
    return reviewed(upload, planExport(flows, upload.setup.root, upload.catalog, options));
  },
  edit: (upload) => reviewed(upload, planBulkEdit(upload.request.edit, upload.setup.root, upload.catalog)),
  'from-sheet'(upload) {
    const { sheet, prune } = read(upload, { sheet: z.string(), prune: option });
    const table = readMappingSheet(Buffer.from(sheet, 'base64'), upload.codePage);
    return reviewed(upload, planSheet(table, upload.setup.root, upload.catalog, { prune }));
  },
  'to-sheet'(upload) {
    const { format } = read(upload, { format: z.enum(['csv', 'xlsx']) });
    return { file: writeMappingSheet(new BaseMappings(upload.setup.root, upload.catalog), format).toString('base64') };
  },
  report: ({ setup, request: { name: title }, catalog, nameOf }) => ({
    file: Buffer.from(mappingReport(setup.root, { title, catalog, nameOf })).toString('base64'),
  }),
};
