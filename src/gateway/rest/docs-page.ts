import type { z } from 'zod';
import { escapeMarkup } from '../../common/markup';
import { EVENTS_PATH } from '../../links/gateway/contract';
import { exampleListener, exampleRequest } from './example-requests';
import type { OpenApiDocument, Operation } from './openapi';
import type { Route } from './route';

type JsonSchema = z.core.JSONSchema.BaseSchema;

const STYLE = `body{font:15px/1.5 system-ui,sans-serif;max-width:60rem;margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}
:root{color-scheme:light dark}.example{user-select:all}
details{border-top:1px solid #8886;padding:.4rem 0}summary{cursor:pointer}summary b{display:inline-block;width:4.5rem}
pre{background:#8882;padding:.6rem;white-space:pre-wrap}h4{margin:.6rem 0 0}`;

/** Much as TypeScript would write it. */
function typeOf(given: unknown, indent = ''): string {
  const schema = (typeof given === 'object' ? given : {}) as JsonSchema;
  const { anyOf, properties, required = [] } = schema;
  const choices = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (choices) return choices.map((choice) => JSON.stringify(choice)).join(' | ');
  if (anyOf) return anyOf.map((each) => typeOf(each, indent)).join(' | ');
  if (schema.type === 'array') return `${typeOf(schema.items, indent)}[]`;
  if (!properties) return [schema.type ?? 'any'].flat().join(' | ');
  const lines = Object.entries(properties).map(([name, field]) => {
    const { description, default: usual } = field as JsonSchema;
    const remark = [description, usual === undefined ? undefined : `By default ${JSON.stringify(usual)}.`]
      .filter(Boolean)
      .join(' ');
    return `${indent}  ${name}${required.includes(name) ? '' : '?'}: ${typeOf(field, `${indent}  `)}${remark && `  // ${remark}`}\n`;
  });
  return `{\n${lines.join('')}${indent}}`;
}

const textBlock = (title: string, text: string): string => `<h4>${title}</h4><pre>${escapeMarkup(text)}</pre>`;

function section(
  { id, method, path, summary }: Pick<Route, 'id' | 'method' | 'path' | 'summary'>,
  description: string,
  example: string,
  blocks: string[],
): string {
  return [
    `<details id="${id}"><summary><b>${method}</b><code>${escapeMarkup(path)}</code> ${escapeMarkup(summary)}</summary>`,
    `<p>${escapeMarkup(description)}</p><h4>Example</h4><pre class="example">${escapeMarkup(example)}</pre>`,
    ...blocks,
    '</details>',
  ].join('');
}

function routeSection(
  route: Route,
  { description, parameters, requestBody, responses }: Operation,
  origin: string,
): string {
  const block = (title: string, schema: JsonSchema | undefined): string =>
    schema ? textBlock(title, typeOf(schema)) : '';
  const inPlace = (place: string): JsonSchema | undefined => {
    const some = parameters.filter((parameter) => parameter.in === place);
    const properties = Object.fromEntries(some.map(({ name, schema }) => [name, schema]));
    return some.length > 0
      ? { properties, required: some.flatMap(({ name, required }) => (required ? name : [])) }
      : undefined;
  };
  const [type = '', reply] = Object.entries(responses[200]?.content ?? {})[0] ?? [];
  return section(route, description, exampleRequest(route, origin), [
    ...[block('Path', inPlace('path')), block('Query', inPlace('query')), block('Headers', inPlace('header'))],
    block('Body', requestBody?.content['application/json']?.schema),
    block(`Answer (${type})`, reply?.schema),
  ]);
}

const SOCKET_QUERY = `actions   // Names, with commas and *.
cameras   // Numbers, with commas.
instance  // To resume: that of the last hello,
after     // and the last seq that you got.`;

const SOCKET_MESSAGES = `hello     { instance, seq, clock, connected, problem, pair }
action    { seq, timestamp, server, action, params, text, clock, age, replayed }
upstream  { seq, connected, problem }  // The link to the server has changed.
pair      { seq, pair }  // Only with a standby.
position  { seq, clock }  // With each ping.
gap       { reason, missed }  // Actions were lost.
warning   { message }  // Something that you gave is not used.`;

function socketSection(origin: string): string {
  return section(
    {
      id: 'eventSocket',
      method: 'GET',
      path: EVENTS_PATH,
      summary: "The server's actions as they happen, on a WebSocket",
    },
    'Needs the role viewer. Give the token in the header, or as the subprotocol "bearer.TOKEN". The socket takes no requests, and closes with 1008 when the token ends. The example needs Node.js 20.10.',
    exampleListener(origin),
    [
      textBlock('Query', SOCKET_QUERY),
      textBlock('Messages (JSON), by their type; ignore other types', SOCKET_MESSAGES),
    ],
  );
}

/** One page without scripts, which loads nothing else. `url` is where it was asked for. */
export function docsPage({ info, paths }: OpenApiDocument, routes: readonly Route[], url: URL): string {
  const sections = routes.flatMap((route) => {
    const operation = paths[route.path]?.[route.method.toLowerCase()];
    return operation ? routeSection(route, operation, url.origin) : [];
  });
  // Relative, so that it also holds below a proxy's path.
  const openApi = url.pathname.endsWith('/') ? '../openapi.json' : 'openapi.json';
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${info.title}</title><style>${STYLE}</style><h1>${info.title} ${info.version}</h1>
<p>${escapeMarkup(info.description)} This page as <a href="${openApi}">OpenAPI</a>.</p>
<p>The examples are for a POSIX shell, and <b>they act on the site</b>. Set <code>TOKEN=…</code> first, and replace each
word that begins with <code>YOUR_</code>. The numbers of the devices suit the simulator.</p>
${[...sections, socketSection(url.origin)].join('\n')}</html>`;
}
