// What a gateway's clients are told of the ends that it sends to each server of its pair.
import { recognizeLine } from '../actions/parse';
import { holdsSecret } from '../common/secrets';
import type { Role } from '../links/link';
import { camerasOf, isWithin } from '../actions/camera-limit';
import { type Grant } from './access';
import type { GatewayContext } from './context';

/** The rest follow as these are delivered. */
const ENDS_TOLD = 100;

/** The event for a client with that token, if it has one. */
export type Notice = (grant: Grant) => object | undefined;

function camerasIn(text: string, { site }: GatewayContext): unknown[] {
  const { dialect } = site.traffic;
  const action = recognizeLine(text, dialect.product, dialect.catalog);
  return action ? camerasOf(action, dialect) : [];
}

/** Refusals come first, since nothing else tells of them. */
export function owedNotice(context: GatewayContext): (grant: Grant) => object {
  const owed = context.commands.control.handover.ledger
    .overdue()
    .sort((a, b) => Number(b.refused) - Number(a.refused))
    .slice(0, ENDS_TOLD)
    .map((end) => ({ end, cameras: camerasIn(end.command, context) }));
  return (grant) => ({
    type: 'owed',
    ends: owed.flatMap(({ end, cameras }) => (isWithin(grant.cameras, cameras) ? end : [])),
  });
}

export function endedNotice(context: GatewayContext, server: Role, command: string): Notice {
  const cameras = camerasIn(command, context);
  const event = holdsSecret(command) ? undefined : { type: 'ended', server, command };
  return (grant) => (isWithin(grant.cameras, cameras) ? event : undefined);
}
