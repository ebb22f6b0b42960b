// What a run takes from Node-RED's user folder.
import { cpSync, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual, types } from 'node:util';
import { z } from 'zod';
import { GeviError, messageOf } from '../../common/errors';
import { parseJsonFile } from '../../common/json';
import { LIMITS } from '../../common/limits';
import type { Message } from '../../common/messages';
import { excerpt } from '../../common/wording';
import { readLimitedSync } from '../../files/read-file';
import type { InputFile } from './request';
import { TEXTS } from './texts';

const settingsSchema = z.object({
  flowFile: z.string().optional(),
  fileWorkingDirectory: z.string().optional(),
  functionGlobalContext: z.record(z.string(), z.unknown()).default({}),
  contextStorage: z.record(z.string(), z.union([z.string(), z.object({ module: z.unknown() })])).default({}),
  editorTheme: z.object({ projects: z.object({ enabled: z.unknown() }).partial().optional() }).optional(),
});
const projectsSchema = z.object({ activeProject: z.string() });
const projectSchema = z.object({ 'node-red': z.object({ settings: z.object({ flowFile: z.string() }) }) });

function isPlainData(value: unknown): boolean {
  try {
    // A date of the virtual clock has another prototype than its copy.
    if (types.isDate(value) || isDeepStrictEqual(structuredClone(value), value)) return true;
    const isBare = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
    return isBare && Object.values(value as object).every(isPlainData);
  } catch {
    return false;
  }
}

function readJson<T>(path: string, schema: z.ZodType<T>): T | undefined {
  return existsSync(path) ? schema.safeParse(parseJsonFile(readLimitedSync(path, LIMITS.bodyBytes))).data : undefined;
}

export class UserFolder {
  readonly warnings: Message[] = [];
  /** The entries of `functionGlobalContext` that are data. */
  readonly globals: Record<string, unknown>;
  /** The names of the others, which are modules and functions. */
  readonly moduleNames: string[];
  /** By name: whether it outlasts a restart, or the name of the store that it stands for. */
  readonly contextStores: Record<string, boolean | string>;
  /** Where relative paths may start, in the order in which the pack looks. */
  readonly places: string[];
  private readonly settings: z.infer<typeof settingsSchema>;

  /** Loads `settings.js`, which may set environment variables. So the guard must be in place. */
  constructor(
    readonly path: string,
    workingDir: string | undefined,
    private readonly settingsFile = join(path, 'settings.js'),
  ) {
    if (!existsSync(path)) throw new GeviError('NOT_FOUND', TEXTS.noUserFolder({ path }));
    const { functionGlobalContext, contextStorage, fileWorkingDirectory } = (this.settings = this.loadSettings());
    const entries = Object.entries(functionGlobalContext);
    this.globals = Object.fromEntries(entries.filter(([, value]) => isPlainData(value)));
    this.moduleNames = entries.flatMap(([name]) => (Object.hasOwn(this.globals, name) ? [] : name));
    this.contextStores = Object.fromEntries(
      Object.entries(contextStorage).map(([name, store]) => [
        name,
        typeof store === 'string' ? store : store.module !== 'memory',
      ]),
    );
    const places = [process.env.GEVI_FOLDER?.trim(), workingDir ?? fileWorkingDirectory, path];
    this.places = places.flatMap((place) => (place ? resolve(path, place) : []));
  }

  /** The file that Node-RED would start with. */
  flows(): InputFile {
    const { flowFile, editorTheme } = this.settings;
    const ofProject = editorTheme?.projects?.enabled === true ? this.flowsOfProject() : undefined;
    const named = ofProject ?? flowFile;
    const paths = (named ? [named] : [`flows_${hostname()}.json`, 'flows.json']).map((name) =>
      resolve(this.path, name),
    );
    const name = paths.find((path) => existsSync(path));
    if (name === undefined) throw new GeviError('NOT_FOUND', TEXTS.noFlowFile({ path: paths.at(-1) ?? '' }));
    return { name, bytes: readLimitedSync(name, LIMITS.jsonBytes) };
  }

  /** The pack may write to its histories and uploads, so it gets copies: of the uploads, those that `text` names. */
  copyKeptFiles(to: string, text: string): void {
    const uploads = [...text.matchAll(/upload:([\da-f]{16})/g)].map(([, id = '']) => join('gevi-files', id));
    for (const name of new Set(['gevi-history', ...uploads]))
      for (const from of this.places.map((place) => join(place, name)))
        if (existsSync(from)) cpSync(from, join(to, name), { recursive: true, force: false, dereference: true });
  }

  private flowsOfProject(): string | undefined {
    const active = readJson(join(this.path, '.config.projects.json'), projectsSchema)?.activeProject;
    if (active === undefined) return undefined;
    const folder = join(this.path, 'projects', active);
    return join(folder, readJson(join(folder, 'package.json'), projectSchema)?.['node-red'].settings.flowFile ?? '');
  }

  private loadSettings(): z.infer<typeof settingsSchema> {
    const path = this.settingsFile;
    try {
      return settingsSchema.parse(existsSync(path) ? createRequire(path)(path) : {});
    } catch (error) {
      this.warnings.push(TEXTS.settingsNotUsed({ path, problem: excerpt(messageOf(error), 300) }));
      return settingsSchema.parse({});
    }
  }
}
