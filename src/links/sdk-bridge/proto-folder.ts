import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { PackageDefinition } from '@grpc/proto-loader';
import { GeviError, messageOf, problemOf } from '../../common/errors';
import type { Message } from '../../common/messages';
import { excerpt } from '../../common/wording';
import { protoLoader, type Method } from '../remote/grpc';
import { TEXTS } from './texts';

const MOST_FILES = 200;
const DEEPEST_FOLDER = 4;

export interface Field {
  name: string;
  kind: 'text' | 'number' | 'bool' | 'enum' | 'message' | 'other';
  shape: 'one' | 'list' | 'map';
  /** Of a message. A function, since messages can hold each other. */
  fields(): Field[];
}

export interface ProtoMethod {
  service: string;
  name: string;
  definition: Method;
  request: Field[];
  response: Field[];
}

interface Descriptor {
  name: string;
  field: { name: string; type: string; label: string; typeName?: string }[];
  nestedType: Descriptor[];
  options?: { mapEntry?: boolean } | null;
}

const KINDS: Record<string, Field['kind']> = {
  TYPE_STRING: 'text',
  TYPE_BOOL: 'bool',
  TYPE_ENUM: 'enum',
  TYPE_MESSAGE: 'message',
  TYPE_BYTES: 'other',
  TYPE_GROUP: 'other',
};

/** The messages of one file and its imports, by full name. */
class Messages {
  private readonly byName = new Map<string, Descriptor>();

  constructor(definitions: PackageDefinition) {
    for (const [name, definition] of Object.entries(definitions)) {
      if (definition.format === 'Protocol Buffer 3 DescriptorProto') this.add(name, definition.type as Descriptor);
    }
  }

  /** `scope` is the package of the service that uses the message. */
  fieldsOf(descriptor: Descriptor, scope: string): Field[] {
    const ownName = this.resolve(descriptor.name, scope)?.[0] ?? scope;
    return descriptor.field.map(({ name, type, label, typeName = '' }) => {
      const nested = descriptor.nestedType.find((inner) => inner.name === typeName);
      const [innerName, inner] = nested ? [`${ownName}.${typeName}`, nested] : (this.resolve(typeName, ownName) ?? []);
      const shape = inner?.options?.mapEntry ? 'map' : label === 'LABEL_REPEATED' ? 'list' : 'one';
      return {
        name,
        kind: KINDS[type] ?? 'number',
        shape,
        fields: () => (inner ? this.fieldsOf(inner, innerName ?? scope) : []),
      };
    });
  }

  private add(name: string, descriptor: Descriptor): void {
    this.byName.set(name, descriptor);
    for (const nested of descriptor.nestedType) this.add(`${name}.${nested.name}`, nested);
  }

  /** From the innermost scope outwards, as protobuf does, and else in any package. */
  private resolve(typeName: string, scope: string): [string, Descriptor] | undefined {
    const name = typeName.replace(/^\./, '');
    const parts = scope.split('.');
    const scoped = parts.map((_, cut) => [...parts.slice(0, parts.length - cut), name].join('.'));
    const found =
      [...scoped, name].find((candidate) => this.byName.has(candidate)) ??
      [...this.byName.keys()].find((candidate) => candidate.endsWith(`.${name}`));
    const descriptor = this.byName.get(found ?? '');
    return descriptor && [found ?? '', descriptor];
  }
}

/** Those of the highest level that has any: a project's build folders hold copies. */
export function protoFiles(folders: string[], depth = 0): string[] {
  const entries = folders.flatMap((folder) =>
    readdirSync(folder, { withFileTypes: true }).map((entry) => ({ entry, path: join(folder, entry.name) })),
  );
  const files = entries
    .filter(({ entry }) => !entry.isDirectory() && /\.proto$/i.test(entry.name))
    .map(({ path }) => path);
  const below = entries.filter(({ entry }) => entry.isDirectory()).map(({ path }) => path);
  return files.length > 0 || depth === DEEPEST_FOLDER || below.length > MOST_FILES
    ? files.sort()
    : protoFiles(below, depth + 1);
}

function methodsIn(file: string, folder: string): ProtoMethod[] {
  const includeDirs = [dirname(file), folder, dirname(folder)];
  const definitions = protoLoader().loadSync(file, {
    includeDirs,
    keepCase: true,
    longs: String,
    enums: String,
    defaults: true,
  });
  const messages = new Messages(definitions);
  return Object.entries(definitions).flatMap(([fullName, service]) => {
    if ('format' in service) return [];
    const fields = (message: unknown): Field[] => messages.fieldsOf((message as { type: Descriptor }).type, fullName);
    const unary = Object.entries(service).filter(([, method]) => !method.requestStream && !method.responseStream);
    return unary.map(([name, definition]) => ({
      service: fullName.split('.').at(-1) ?? '',
      name,
      definition,
      request: fields(definition.requestType),
      response: fields(definition.responseType),
    }));
  });
}

/** The unary methods in a folder of `.proto` files. A file that cannot be read does not stop the others. */
export function loadProtoFolder(folder: string): { methods: ProtoMethod[]; problems: Message[] } {
  const advice = TEXTS.setProtoFolder();
  let files: string[];
  try {
    files = protoFiles([folder]);
  } catch (error) {
    throw new GeviError('BAD_SETTINGS', TEXTS.unreadableFolder({ folder, cause: problemOf(error) }).and(advice));
  }
  if (files.length === 0 || files.length > MOST_FILES)
    throw new GeviError(
      'BAD_SETTINGS',
      TEXTS.wrongFileCount({ folder, count: files.length, most: MOST_FILES }).and(advice),
    );
  const problems: Message[] = [];
  const all = files.flatMap((file) => {
    try {
      return methodsIn(file, folder);
    } catch (error) {
      problems.push(TEXTS.unreadableFile({ file, cause: excerpt(messageOf(error), 200) }));
      return [];
    }
  });
  // A file that another imports is loaded twice.
  return { methods: [...new Map(all.map((method) => [method.definition.path, method])).values()], problems };
}
