import { realpath } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { Catalog } from '../../src/actions/catalog';
import type { Encoding } from '../../src/common/encodings';
import { GeviError } from '../../src/common/errors';
import { field, flag, isBlank, validate } from '../../src/common/validation';
import { describe, excerpt, quoted } from '../../src/common/wording';
import { serverlessAudit, type AuditLog } from '../../src/site/audit';
import { fileError } from '../../src/files/file-error';
import { pathSchema } from '../../src/files/read-file';
import { FileStore } from '../../src/stores/file-store';
import { MemoryStore } from '../../src/stores/memory-store';
import type { Edit } from '../../src/setup/edits/schema';
import type { EditOptions, EditResult, SetupStore } from '../../src/stores/setup-store';
import { writeOwnSetup } from '../../host/history/own-setup';
import { historyOf } from '../../host/history/own-store';
import type { Server } from '../../host/server-node';
import type { Msg } from './msgs';
import type { NodeHost } from './node-host';
import { findPath } from '../../host/folder';
import type { Message, Phrase } from '../../src/common/messages';
import { TEXTS } from './texts';

export const sourceSchema = z.object({
  server: z.unknown().optional(),
  file: field(pathSchema.optional()),
  /** Only where this is set may `msg.filename` choose a file, and only inside it. */
  folder: field(pathSchema.optional()),
  reveal: flag(false),
});

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

async function fileInside(folder: string, filename: unknown): Promise<string> {
  const name = validate(pathSchema, filename, 'BAD_INPUT', 'msg.filename');
  const path = resolve(folder, name);
  try {
    // Both as written and with links followed.
    if (isInside(folder, path) && isInside(await realpath(folder), await realpath(path))) return path;
  } catch (error) {
    throw fileError(error, 'read', excerpt(path, 300));
  }
  throw new GeviError('BAD_INPUT', TEXTS.outsideFolder({ name: quoted(name) }));
}

const isSameStore = (a: SetupStore, b: SetupStore): boolean =>
  a === b || (a instanceof FileStore && b instanceof FileStore && relative(a.path, b.path) === '');

/** Where a config node's setup is: its file, the msg's file, its server's setup, or a Buffer in the msg. */
export class SetupSource {
  readonly catalog: Catalog;
  /** The store that does not depend on a msg, if there is one. */
  readonly fixed: SetupStore | undefined;
  readonly audit: AuditLog;
  private readonly serverName: string | undefined;
  private readonly codePage: Encoding | undefined;
  private readonly folder: string | undefined;

  private readonly server: Server | undefined;

  constructor(
    private readonly host: NodeHost,
    { server, file, folder }: z.infer<typeof sourceSchema>,
  ) {
    this.server = isBlank(server) ? undefined : host.findServer();
    const site = this.server?.site;
    this.catalog = site?.traffic.dialect.catalog ?? Catalog.builtIn;
    this.audit = site?.audit ?? serverlessAudit;
    this.codePage = site?.settings.setupEncoding;
    this.serverName = site?.settings.name;
    this.folder = folder && findPath(host.RED, folder);
    if (file) this.fixed = new FileStore(findPath(host.RED, file), this.catalog, this.codePage);
    else if (!folder) this.fixed = site?.setup;
  }

  /** For the audit log. */
  nameOf(store: SetupStore): string {
    if (store instanceof FileStore) return store.path;
    return this.takesBuffers ? 'a Buffer' : (this.serverName ?? '');
  }

  get takesBuffers(): boolean {
    return !this.fixed && !this.folder;
  }

  async storeFor(msg: Msg, bytes: unknown, bytesProperty: string): Promise<SetupStore> {
    if (this.fixed) return this.fixed;
    if (this.folder) return new FileStore(await fileInside(this.folder, msg.filename), this.catalog, this.codePage);
    return this.inMemory(bytes, (value) => TEXTS.setupNoBuffer({ property: bytesProperty, value }));
  }

  /** A write to the server's own setup also goes into its history. */
  edit(store: SetupStore, edits: Edit[], options: EditOptions, user: string | undefined): Promise<EditResult> {
    const { server } = this;
    const write = (more?: EditOptions): Promise<EditResult> => store.edit(edits, { ...options, ...more });
    if (!server?.site.hasSetup || !isSameStore(store, server.site.setup)) return write();
    return writeOwnSetup(
      historyOf(this.host.RED, server.id, server.site),
      server.site,
      { ...options, edits, user },
      write,
    );
  }

  /** The setup in msg.payload that a diff starts from. */
  earlier(bytes: unknown): MemoryStore {
    return this.inMemory(bytes, (value) => TEXTS.earlierSetupNoBuffer({ value }));
  }

  private inMemory(bytes: unknown, problem: (value: Phrase) => Message): MemoryStore {
    if (Buffer.isBuffer(bytes)) return new MemoryStore(bytes, this.catalog, this.codePage);
    throw new GeviError('BAD_INPUT', problem(typeof bytes === 'string' ? TEXTS.someText() : describe(bytes)));
  }
}
