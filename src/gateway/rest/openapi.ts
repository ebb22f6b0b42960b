import { z } from 'zod';
import { ERROR_CODES } from '../../common/errors';
import { VERSION } from '../../common/version';
import type { Route } from './route';

type JsonSchema = z.core.JSONSchema.BaseSchema;
type Content = Record<string, { schema: JsonSchema }>;

export interface Operation {
  operationId: string;
  summary: string;
  description: string;
  security: object[];
  parameters: { name: string; in: string; required: boolean; schema: JsonSchema }[];
  requestBody?: { required: true; content: Content };
  responses: Record<string, { description: string; content: Content }>;
}

export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description: string };
  paths: Record<string, Record<string, Operation>>;
  components: object;
}

/** What may be left out is found by trying, since a schema that reads numbers from text does not say. */
function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  const json = z.toJSONSchema(schema, {
    io: 'input',
    override: ({ zodSchema, jsonSchema }) => {
      if (zodSchema instanceof z.ZodObject)
        jsonSchema.required = Object.entries<z.ZodType>(zodSchema.shape).flatMap(([name, field]) =>
          field.safeParse(undefined).success ? [] : name,
        );
    },
  });
  delete json.$schema;
  return json;
}

const json = (schema: z.ZodType): Content => ({ 'application/json': { schema: jsonSchemaOf(schema) } });

const warnings = z.array(z.string()).optional().describe('What the request gave and was not used.');

const withWarnings = (reply: z.ZodType): z.ZodType =>
  reply instanceof z.ZodObject && !('warnings' in reply.shape) ? reply.extend({ warnings }) : reply;

function parametersOf(shape: z.ZodRawShape | undefined, place: string): Operation['parameters'] {
  const { properties = {}, required = [] } = jsonSchemaOf(z.object(shape ?? {}));
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema: schema as JsonSchema,
  }));
}

function operationOf({ id, summary, role, isCompatible, needsRevision, params, query, body, reply }: Route): Operation {
  const revision = { 'If-Match': z.string().describe('The ETag of the read that this change builds on.') };
  return {
    operationId: id,
    summary,
    description: `${role === 'anyone' ? 'Needs no login.' : `Needs the role ${role}.`}${isCompatible ? ' The COLSYS API has this route too.' : ''}`,
    security: role === 'anyone' ? [] : [{ bearer: [] }, { basic: [] }],
    parameters: [
      ...parametersOf(params, 'path'),
      ...parametersOf(query, 'query'),
      ...parametersOf(needsRevision && revision, 'header'),
    ],
    ...(body && { requestBody: { required: true, content: json(body) } }),
    responses: {
      200: {
        description: 'Done.',
        content:
          typeof reply === 'string'
            ? { [reply]: { schema: { type: 'string', format: 'binary' } } }
            : json(withWarnings(reply)),
      },
      default: {
        description: 'Not done.',
        content: { 'application/json': { schema: { $ref: '#/components/schemas/Error' } } },
      },
    },
  };
}

export function openApiDocument(routes: readonly Route[]): OpenApiDocument {
  const paths: OpenApiDocument['paths'] = {};
  for (const each of routes) (paths[each.path] ??= {})[each.method.toLowerCase()] = operationOf(each);
  const description =
    'Send a token, or the access token of a login, as "Authorization: Bearer". An error is { code, message }.';
  return {
    openapi: '3.1.0',
    info: { title: 'Geutebrück gateway', version: VERSION, description },
    paths,
    components: {
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer' },
        basic: { type: 'http', scheme: 'basic', description: 'Any user name, and a token as the password.' },
      },
      schemas: { Error: jsonSchemaOf(z.object({ code: z.enum(ERROR_CODES), message: z.string() })) },
    },
  };
}
