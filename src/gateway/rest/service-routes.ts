import { z } from 'zod';
import type { GatewayContext } from '../context';
import { pairStateOf } from '../pair-state';
import { docsPage } from './docs-page';
import { openApiDocument, type OpenApiDocument } from './openapi';
import { route, type Route } from './route';

export interface Load {
  listeners: number;
  connections: number;
  /** By HTTP status. */
  requests: ReadonlyMap<number, number>;
}

type Samples = number | [labels: string, value: number][];

/** In Prometheus's text format. */
function metrics({ site, commands }: GatewayContext, { listeners, connections, requests }: Load): string {
  const { received, skipped, connects, sent, refused, failed } = site.traffic.counters;
  const pair = pairStateOf(site.link);
  const metric = (name: string, help: string, samples: Samples): string =>
    [
      `# HELP ${name} ${help}`,
      `# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}`,
      ...(typeof samples === 'number'
        ? [`${name} ${samples}`]
        : samples.map(([labels, value]) => `${name}{${labels}} ${value}`)),
      '',
    ].join('\n');
  return [
    metric('gevi_upstream_connected', 'Whether the link to the server is up.', Number(site.link.state === 'connected')),
    ...(pair
      ? [
          metric('gevi_standby_active', 'Whether the standby is in charge.', Number(pair.active === 'standby')),
          metric(
            'gevi_spare_connected',
            'Whether the server that is not in charge is up.',
            Number(pair.spare.connected),
          ),
        ]
      : []),
    metric('gevi_owed_commands', 'Stops and ends that a server has yet to take.', commands.control.owed().length),
    metric('gevi_upstream_connects_total', 'Times that the link has come up.', connects),
    metric('gevi_actions_total', 'Actions heard.', received),
    metric('gevi_skipped_lines_total', 'Lines that were neither reply nor action.', skipped),
    metric(
      'gevi_commands_total',
      'Commands given to the link.',
      Object.entries({ sent, refused, failed }).map(([outcome, count]) => [`outcome="${outcome}"`, count]),
    ),
    metric('gevi_listeners', 'Open event sockets.', listeners),
    metric('gevi_grpc_connections', 'Open connections on the request port.', connections),
    metric(
      'gevi_http_requests_total',
      'HTTP requests answered.',
      [...requests].map(([status, count]) => [`status="${status}"`, count]),
    ),
    metric('process_resident_memory_bytes', 'Memory in use.', process.memoryUsage.rss()),
    metric('process_start_time_seconds', 'When the gateway started.', Math.round(performance.timeOrigin / 1000)),
  ].join('');
}

export function serviceRoutes(context: GatewayContext, load: () => Load, allRoutes: () => readonly Route[]): Route[] {
  let document: OpenApiDocument | undefined;
  const describe = (): OpenApiDocument => (document ??= openApiDocument(allRoutes()));
  const text = (content: string, type: string): Response =>
    new Response(content, { headers: { 'content-type': `${type}; charset=utf-8` } });
  return [
    route({
      id: 'health',
      method: 'GET',
      path: '/health',
      role: 'anyone',
      isCompatible: true,
      summary: 'Whether the server is connected; the status is 503 while it is not',
      reply: z.object({
        connected: z.boolean(),
        active: z.enum(['primary', 'standby']).optional().describe('With a standby: the server in charge'),
        redundant: z.boolean().optional().describe('With a standby: whether both servers are up'),
        owed: z.int().optional().describe('With a standby: the stops and ends that a server has yet to take'),
      }),
      answer: () => {
        const { state, active, standby } = context.site.link;
        const connected = state === 'connected';
        const redundant = connected && standby?.state === 'connected';
        const pair = standby && { active, redundant, owed: context.commands.control.owed().length };
        const health = { connected, ...pair };
        return connected ? health : Response.json(health, { status: 503 });
      },
    }),
    route({
      id: 'metrics',
      method: 'GET',
      path: '/metrics',
      role: 'viewer',
      isCompatible: true,
      summary: 'Counters for Prometheus',
      reply: 'text/plain',
      answer: () => text(metrics(context, load()), 'text/plain; version=0.0.4'),
    }),
    route({
      id: 'docs',
      method: 'GET',
      path: '/docs',
      role: 'anyone',
      isCompatible: true,
      summary: 'This page',
      reply: 'text/html',
      answer: ({ url }) => text(docsPage(describe(), allRoutes(), url), 'text/html'),
    }),
    route({
      id: 'openApi',
      method: 'GET',
      path: '/openapi.json',
      role: 'anyone',
      summary: 'The OpenAPI document',
      reply: z.looseObject({}),
      answer: () => Response.json(describe()),
    }),
  ];
}
