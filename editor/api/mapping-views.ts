import type { Readable } from 'node:stream';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { Catalog } from '../../src/actions/catalog';
import { GeviError } from '../../src/common/errors';
import { parseJsonFile } from '../../src/common/json';
import { LIMITS } from '../../src/common/limits';
import { validate } from '../../src/common/validation';
import { checkMappings } from '../../src/mappings/check';
import { describeAction, describeOutput } from '../../src/mappings/describe';
import { planExport } from '../../src/mappings/flows/from-flows';
import { mappingsToFlows } from '../../src/mappings/flows/to-flows';
import { changeLine } from '../../src/setup/change-line';
import { maskMapping } from '../../src/setup/views/mappings';
import { FileSnapshot } from '../../src/stores/file-snapshot';
import { findServerNode } from '../../nodes/common/server-node';
import type { MappingsExport, MappingsView } from './api-types';

const requestSchema = z.object({
  server: z.string().default(''),
  usesServerSetup: z.boolean().default(false),
  run: z.boolean().default(false),
  flows: z.unknown().optional(),
});

interface Upload extends z.infer<typeof requestSchema> {
  snapshot: FileSnapshot;
  catalog: Catalog;
}

/** One line of JSON and then the `.set`, as raw bytes: Node-RED's own body parser stops at 5 MB. */
async function readUpload(RED: NodeAPI, body: Readable): Promise<Upload> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > 2 * LIMITS.setBytes)
      throw new GeviError('LIMIT_EXCEEDED', 'The file and the flows pass the limit of 64 MB each.');
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const lineEnd = bytes.indexOf('\n');
  const request = validate(
    requestSchema,
    parseJsonFile(bytes.subarray(0, Math.max(lineEnd, 0))),
    'BAD_INPUT',
    'the request',
  );
  const node = findServerNode(RED, request.server);
  const site = node?.brokenProduct && !request.usesServerSetup ? undefined : node?.getServer().site;
  if (request.usesServerSetup && !site)
    throw new GeviError('BAD_INPUT', 'The server is not deployed. Deploy it, or choose a file.');
  const catalog = site?.traffic.dialect.catalog ?? Catalog.builtIn;
  const setup = request.usesServerSetup && site ? (await site.setup.read()).file().bytes : bytes.subarray(lineEnd + 1);
  return { ...request, catalog, snapshot: new FileSnapshot(setup, catalog) };
}

export async function viewMappings(RED: NodeAPI, body: Readable): Promise<MappingsView> {
  const { snapshot, catalog, run } = await readUpload(RED, body);
  const { root, warnings } = snapshot.file().setup;
  const imported = mappingsToFlows(root, { catalog, run });
  const mappings = snapshot
    .mappings()
    .map(maskMapping)
    .map(({ id, caption, input, outputs }) => ({
      id,
      caption,
      input: describeAction(input),
      outputs: outputs.map(describeOutput),
    }));
  return {
    mappings,
    findings: checkMappings(root, catalog),
    flows: imported.flows,
    warnings: [...warnings, ...imported.warnings],
  };
}

export async function exportMappings(RED: NodeAPI, body: Readable): Promise<MappingsExport> {
  const { snapshot, catalog, flows } = await readUpload(RED, body);
  const { edits, summary, problems, warnings } = planExport(flows, snapshot.file().setup.root, catalog);
  const { result, bytes = snapshot.file().bytes } = snapshot.prepare(edits, {});
  return {
    summary,
    changes: result.changes.map(changeLine),
    problems,
    warnings: [...warnings, ...result.warnings],
    file: bytes.toString('base64'),
  };
}
