import { randomUUID } from 'node:crypto';
import type { Request } from 'express';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import type { SetupHistory } from '../../host/history/history';
import { historyOf } from '../../host/history/own-store';
import { findServerNode } from '../../host/server-node';
import { userNameOf } from '../../host/user-name';
import { SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import type { Workspace } from '../../src/mappings/history/flows-status';
import type { Line } from '../../src/mappings/history/revision';
import type { Site } from '../../src/site/site';
import { draftSchema, filesOf, withDraftSite } from './draft';
import { lentBy, type Upload } from './mapping-upload';
import { readBody } from './read-body';
import { standInsIn } from './stand-ins';

const requestSchema = z.looseObject({ server: z.string().min(1).max(200), draft: draftSchema.optional() });

export const choicesSchema = z
  .record(z.string(), z.enum(['mine', 'theirs']))
  .default({})
  .transform((choices) => new Map(Object.entries(choices)));

export interface HistoryCall extends Pick<Upload, 'catalog' | 'nameOf' | 'codePage'> {
  RED: NodeAPI;
  request: z.infer<typeof requestSchema>;
  /** What follows the request in the body. */
  file: Buffer;
  user: string | undefined;
  history: SetupHistory;
  /** The deployed one. */
  site: Site | undefined;
  /** As the editor has the server node. */
  settings: Site['settings'] | undefined;
}

export function read<Shape extends z.ZodRawShape>({ request }: HistoryCall, shape: Shape): z.infer<z.ZodObject<Shape>> {
  return validate(z.object(shape), request, 'BAD_INPUT', SUBJECTS.request());
}

export function workspaceOf({ catalog, nameOf }: HistoryCall, line: Line & { newest: { name: string } }): Workspace {
  const serversIn: Workspace['serversIn'] = (flows) => {
    const standIn = standInsIn(flows, line.server);
    const isChosen = (found: ReturnType<typeof standIn>, alias: string | null): boolean =>
      alias !== null || found?.id === line.server;
    return {
      nameOf,
      salt: randomUUID(),
      standIn: (product, alias) => [standIn(product, alias)].find((found) => isChosen(found, alias)),
    };
  };
  return { line, file: line.newest.name, catalog, nameOf, serversIn };
}

/** A server that has changed in the editor lends its catalog and names as they are there. */
export async function readCall(RED: NodeAPI, incoming: Request): Promise<HistoryCall> {
  const { json, file } = await readBody(incoming);
  const request = validate(requestSchema, json, 'BAD_INPUT', SUBJECTS.request());
  const node = findServerNode(RED, request.server);
  const site = node?.brokenProduct ? undefined : node?.getServer().site;
  const callWith = (lender: Site | undefined): HistoryCall => ({
    ...{ RED, request, file, site, settings: lender?.settings, ...lentBy(lender) },
    user: userNameOf((incoming as { user?: unknown }).user),
    history: historyOf(RED, request.server, lender),
  });
  const { draft } = request;
  return draft
    ? withDraftSite(RED, filesOf(draft, 'catalogFile', 'inventoryFile', 'setupFile', 'name'), callWith)
    : callWith(site);
}
