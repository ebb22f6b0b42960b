// Loads the rest only when there is a server node, a command that may be owed, or a request of the editor.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { NodeAPI, NodeDef } from 'node-red';
import type * as Routes from '../../editor/api/routes';
import { stateFolders } from '../../host/folder';
import { onDeploys } from '../../host/on-deploys';
import type { ServerNode } from '../../host/server-node';
import type * as Runtime from './runtime';

const load = createRequire(__filename);

export = (RED: NodeAPI): void => {
  let running: Runtime.Servers | undefined;
  const servers = (): Runtime.Servers => (running ??= (load('./runtime') as typeof Runtime).startServers(RED));
  onDeploys(RED, 'server', {
    started() {
      if (running ?? stateFolders(RED).some((folder) => existsSync(folder))) servers().started();
    },
    stopping: (...stop) => running?.stopping(...stop),
  });

  let hasRoutes = false;
  RED.httpAdmin.use('/gevi', (_request, _response, next) => {
    if (!hasRoutes) (load('../../editor/api/routes') as typeof Routes).registerAdminRoutes(RED);
    hasRoutes = true;
    next();
  });

  RED.nodes.registerType(
    'gevi-server',
    function (this: ServerNode, config: NodeDef) {
      servers().startNode(this, config);
    },
    { credentials: { token: { type: 'password' }, videoUser: { type: 'text' }, videoPassword: { type: 'password' } } },
  );
};
