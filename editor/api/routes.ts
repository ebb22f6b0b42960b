import type { Request, Response } from 'express';
import type { NodeAPI } from 'node-red';
import { dialogReader } from '../../host/forms';
import { asGeviError, GeviError, problemOf } from '../../src/common/errors';
import { isRecord } from '../../src/common/records';
import { validate } from '../../src/common/validation';
import type { Site } from '../../src/site/site';
import { findServerNode, type Server } from '../../host/server-node';
import { LANGUAGES, worded, type Reader } from '../../src/common/messages';
import { SUBJECTS } from '../../src/common/texts';
import type { VideoOf } from '../../host/node-checks';
import { checkMatch, listActions, parseText, previewAction } from './action-views';
import type { DeviceChoices, Draft, Probes, Views } from './api-types';
import { testBroker } from './broker-test';
import { draftSchema, withDraftSite, videoToCheck } from './draft';
import { uploadFile } from './file-upload';
import { armOrDisarm, commandAlarm } from './guard';
import { readCall } from './history-request';
import { HISTORY_ROUTES } from './history-views';
import { liveState, raise } from './live';
import { readUpload } from './mapping-upload';
import { MAPPING_ROUTES } from './mapping-views';
import { checkNodes } from './node-findings';
import { pasteNames } from './paste-names';
import { testPicture, thumbnail } from './pictures';
import { learnAction, listPaths, testDraft } from './probes';
import { decideOnRecord, heldRecords } from './records';
import { saveAsTest, TEST_ROUTES } from './test-views';
import { TEXTS } from './texts';

function listDevices({ inventory, inventoryProblems }: Site): DeviceChoices {
  return {
    problem: inventoryProblems.find((problem) => problem instanceof GeviError)?.problem,
    camera: inventory.list('camera'),
    monitor: inventory.list('monitor'),
    contact: inventory.list('contact'),
    preset: inventory.presets,
  };
}

const VIEWS: {
  [Name in keyof Views]: (
    site: Site,
    request: unknown,
    readerOf: (type: string) => Reader,
    videoOf: VideoOf,
  ) => Views[Name][1] | Promise<Views[Name][1]>;
} = {
  actions: listActions,
  devices: listDevices,
  preview: previewAction,
  parse: parseText,
  match: checkMatch,
  check: checkNodes,
};

const PROBES: {
  [Name in keyof Probes]: (
    RED: NodeAPI,
    draft: Draft,
    request: unknown,
    signal: AbortSignal,
  ) => Promise<Probes[Name][1]>;
} = {
  test: testDraft,
  picture: testPicture,
  broker: testBroker,
  learn: learnAction,
  paths: listPaths,
};

const PERMISSIONS = { read: 'gevi.read', write: 'gevi.write', deploy: 'flows.write' };

/** The routes that serve another dialog than the server's. */
const DIALOGS: Partial<Record<string, string>> = {
  match: 'gevi-action-in',
  preview: 'gevi-action-out',
  broker: 'gevi-mqtt',
};

/** By node type. A caller that names no language is no editor, and gets English with the names of the properties. */
function readersOf(request: Request): (type: string) => Reader {
  const language = LANGUAGES.find((known) => known === request.get('gevi-language'));
  return (type) => (language ? dialogReader(type, language) : { language: 'en' });
}

/** A bridge has names of its own, which take a connection. */
async function fetchNames(site: Site): Promise<void> {
  if (!site.deviceLoader.firstLoad) return;
  site.link.open();
  await site.deviceLoader.firstLoad;
}

/**
 * The editor's routes. `gevi.read` allows looking at what is deployed. Whatever connects, sends, or reads a path from
 * the request needs `gevi.write`, and that is everything done with settings that are not deployed. A test runs
 * the code of function nodes, so it needs the permission to deploy.
 */
export function registerAdminRoutes(RED: NodeAPI): void {
  const route = (
    path: string,
    access: keyof typeof PERMISSIONS,
    answer: (request: Request, signal: AbortSignal) => unknown,
  ): void => {
    const respond = async (request: Request, response: Response): Promise<void> => {
      const gone = new AbortController();
      response.on('close', () => gone.abort(new GeviError('CANCELLED', TEXTS.editorGone())));
      const reader = readersOf(request)(DIALOGS[path.slice(path.lastIndexOf('/') + 1)] ?? 'gevi-server');
      const send = (body: unknown): void => void response.json(worded(body, reader));
      try {
        send((await answer(request, gone.signal)) ?? null);
      } catch (error) {
        const { code, key, problem } = asGeviError(error);
        response.status(400);
        send({ code, key, message: problem });
      }
    };
    RED.httpAdmin.post(
      `/gevi/${path}`,
      RED.auth.needsPermission(PERMISSIONS[access]),
      (request, response) => void respond(request, response),
    );
  };
  const deployed = ({ params }: Request): Server | undefined => {
    const node = findServerNode(RED, params.id);
    return node?.brokenProduct ? undefined : node?.getServer();
  };
  const running = (request: Request): Server => {
    const server = deployed(request);
    if (!server) throw new GeviError('NOT_FOUND', TEXTS.notRunning());
    return server;
  };
  const draftOf = ({ body }: Request): Draft =>
    validate(draftSchema, (isRecord(body) && body.draft) || {}, 'BAD_INPUT', SUBJECTS.request());

  for (const [name, view] of Object.entries(VIEWS)) {
    // Nothing is the answer that sends the editor on to the draft route.
    route(`servers/:id/${name}`, 'read', (request) => {
      const server = deployed(request);
      const site = server?.site;
      const lacksNames =
        name === 'devices' && site?.link.state === 'closed' && !site.simulator && site.link.listDevices !== undefined;
      return site && !lacksNames ? view(site, request.body, readersOf(request), () => server.getVideo()) : null;
    });
    route(`draft/${name}`, 'write', (request) => {
      const answer = withDraftSite(RED, draftOf(request), async (site, config) => {
        if (name === 'devices') await fetchNames(site);
        return view(site, request.body, readersOf(request), () => videoToCheck(RED, site, config));
      });
      // For a check, wrong settings are the answer.
      return name === 'check'
        ? answer.catch((error: unknown) => ({ problems: [], names: {}, server: { problem: problemOf(error) } }))
        : answer;
    });
  }
  for (const [name, probe] of Object.entries(PROBES))
    route(`draft/${name}`, 'write', (request, signal) => probe(RED, draftOf(request), request.body, signal));
  route('servers/:id/live', 'read', (request) => {
    const server = deployed(request);
    return server && liveState(server, request.body, readersOf(request));
  });
  route('servers/:id/picture', 'write', (request, signal) => {
    const server = deployed(request);
    return server && thumbnail(server, request.body, signal);
  });
  route('servers/:id/raise', 'write', (request) => raise(running(request).site, request.body));
  route('servers/:id/alarm', 'write', (request) => commandAlarm(running(request), request));
  route('servers/:id/area', 'write', (request) => armOrDisarm(running(request), request));
  // They name hosts and folders that are not in the flows.
  route('records', 'write', heldRecords);
  route('records/decide', 'write', decideOnRecord);
  route('names', 'write', (request) => pasteNames(RED, request));
  route('upload', 'write', (request) => uploadFile(RED, request));
  for (const [name, answer] of Object.entries(MAPPING_ROUTES))
    route(`mappings/${name}`, 'write', async (request) => answer(await readUpload(RED, request), RED));
  for (const [name, answer] of Object.entries(HISTORY_ROUTES))
    route(`history/${name}`, 'write', async (request) => answer(await readCall(RED, request)));
  for (const [name, answer] of Object.entries(TEST_ROUTES))
    route(`tests/${name}`, 'deploy', (request, signal) => answer(request, signal, RED));
  route('tests/from-log', 'read', saveAsTest);
}
