import type { ConnectionOptions } from 'node:tls';
import type { Node, NodeAPI } from 'node-red';
import { GeviError } from '../../src/common/errors';
import { isBlank } from '../../src/common/validation';
import { refuseUnsetVariable } from '../../src/common/variables';
import type { Secrets } from '../../src/links/remote/settings';

interface TlsConfigNode extends Node {
  valid?: boolean;
  addTLSOptions?(options: ConnectionOptions): ConnectionOptions;
}

/** Token and TLS belong to the gateway alone. A TLS node that is chosen but unusable never means plain text. */
export function secretsFor(
  RED: NodeAPI,
  { transport, tls }: { transport?: unknown; tls?: unknown },
  token: unknown,
): Secrets {
  if (typeof transport !== 'string' || transport.trim().toLowerCase() !== 'bridge') return {};
  refuseUnsetVariable(token, 'the token');
  const secrets = { token: typeof token === 'string' && !isBlank(token) ? token.trim() : undefined };
  if (typeof tls !== 'string' || tls === '') return secrets;
  const node = RED.nodes.getNode(tls) as TlsConfigNode | null | undefined;
  if (!node?.addTLSOptions || node.valid === false)
    throw new GeviError(
      'BAD_SETTINGS',
      'The TLS configuration is not deployed, or its files cannot be read. Check it and deploy.',
    );
  return { ...secrets, tls: node.addTLSOptions({}) };
}
