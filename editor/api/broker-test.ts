import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { validate } from '../../src/common/validation';
import type { Finding } from '../../src/doctor/report';
import { checkBroker } from '../../src/mqtt/check-broker';
import { mqttSchema, mqttSettings } from '../../src/mqtt/settings';
import { loginOf, tlsOptionsOf } from '../../host/secrets';
import { SUBJECTS } from '../../src/common/texts';
import type { Draft } from './api-types';
import { checkDestination, deployedNode, withVariable, withVariables } from './draft';
import { TEXTS } from './texts';

const requestSchema = z.object({ serverName: z.string(), user: z.string(), password: z.string().optional() });

/** The draft is that of a gevi-mqtt node. */
export function testBroker(RED: NodeAPI, draft: Draft, request: unknown, signal: AbortSignal): Promise<Finding[]> {
  const { serverName, user, password } = validate(requestSchema, request, 'BAD_INPUT', SUBJECTS.request());
  const config = withVariables(RED, draft);
  const deployed = deployedNode(RED, draft.id, 'gevi-mqtt');
  const stored = password === undefined ? deployed?.credentials.password : undefined;
  if (stored && deployed) checkDestination(['url', 'tls'], config, deployed.config, TEXTS.storedPassword());
  const login = loginOf(withVariable(RED, draft.id, user), stored ?? withVariable(RED, draft.id, password), 'MQTT');
  const given = validate(mqttSchema, config, 'BAD_SETTINGS', SUBJECTS.nodeSettings());
  return checkBroker(mqttSettings(given, serverName, { login, tls: tlsOptionsOf(RED, config.tls) }), signal);
}
