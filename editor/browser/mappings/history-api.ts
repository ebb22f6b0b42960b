import type { Worded } from '../../../src/common/messages';
import type { HistoryRoutes } from '../../api/history-types';
import { draftOf, post } from '../api';
import { t } from '../red';
import { allFlows } from './canvas';

export type Answer<Name extends keyof HistoryRoutes> = Worded<HistoryRoutes[Name][1]>;

const TRIES = 3;
/** The editor changes these by itself as it draws. */
const GEOMETRY = new Set(['x', 'y', 'w', 'h']);

/** Asks about the history of the server node with that id. */
export function ask<Name extends keyof HistoryRoutes>(
  server: string,
  route: Name,
  request: HistoryRoutes[Name][0],
  file?: ArrayBuffer,
): Promise<Answer<Name>> {
  const node = RED.nodes.node(server);
  const draft = node?.changed ? { id: server, config: draftOf(node).config } : undefined;
  return post(`history/${route}`, new Blob([JSON.stringify({ ...request, server, draft }), '\n', file ?? '']));
}

/** Asks again if the flows were edited while the answer was under way, since its patch would overwrite the edit. */
export async function askAboutFlows<T>(question: (flows: object[]) => Promise<T>): Promise<T> {
  const contentOf = (flows: object[]): string =>
    JSON.stringify(flows, (name, value: unknown) => (GEOMETRY.has(name) ? undefined : value));
  for (let tries = 0; tries < TRIES; tries++) {
    const flows = allFlows();
    const asked = contentOf(flows);
    const answer = await question(flows);
    if (contentOf(allFlows()) === asked) return answer;
  }
  throw new Error(t('flowsKeepChanging'));
}
