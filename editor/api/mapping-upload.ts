import type { Readable } from 'node:stream';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { findServerNode } from '../../nodes/common/server-node';
import { Catalog } from '../../src/actions/catalog';
import { GeviError } from '../../src/common/errors';
import { parseJsonFile } from '../../src/common/json';
import { LIMITS } from '../../src/common/limits';
import { validate } from '../../src/common/validation';
import type { NameOf } from '../../src/mappings/describe';
import type { SetFile } from '../../src/setup/tree';
import { FileSnapshot } from '../../src/stores/file-snapshot';

const requestSchema = z.looseObject({
  server: z.string().default(''),
  usesServerSetup: z.boolean().default(false),
  name: z.string().max(255).default(''),
});

export interface Upload {
  /** With what the route itself reads. */
  request: z.infer<typeof requestSchema>;
  setup: SetFile;
  catalog: Catalog;
  /** The chosen server's names of devices. */
  nameOf: NameOf;
}

/** One line of JSON and then the `.set`, as raw bytes: Node-RED's own body parser stops at 5 MB. */
export async function readUpload(RED: NodeAPI, body: Readable): Promise<Upload> {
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
  const nameOf: NameOf = (kind, number) => site?.inventory.nameOf(kind, number) ?? null;
  return { request, catalog, nameOf, setup: new FileSnapshot(setup, catalog).file().setup };
}
