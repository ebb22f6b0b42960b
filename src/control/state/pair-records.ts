// A record belongs to its primary's address. These follow a change of the pair's servers.
import { otherThan } from '../../links/pair/member';
import type { Departed } from './left-ends';
import { RECORD_VERSION, thisMoment, type ServerRecord } from './record';

/** The record of a server that is now the standby of `primary`. */
export function withRolesSwapped<T extends ServerRecord>(record: T, primary: string): T {
  const { address, handover, monitors } = record;
  const { active = 'primary', undos, servers, contacts = [], departed = [] } = handover ?? {};
  const [ofFirst, ofSecond] = [undos?.primary ?? [], undos?.standby ?? []];
  return {
    ...record,
    address: primary,
    monitors: monitors.map((held) => ({ ...held, leftOn: held.leftOn?.map(otherThan) })),
    handover: {
      ...handover,
      active: otherThan(active),
      isDue: handover?.isDue ?? false,
      isSingle: false,
      // A server that the new primary replaces is dismissed as the record is restored.
      servers: { primary: servers?.standby ?? primary, standby: address },
      undos: { primary: ofSecond, standby: ofFirst },
      contacts,
      departed,
    },
  };
}

/** A record that holds nothing but what that server is owed. */
export function recordOfDeparted({ address, owed }: Departed): ServerRecord {
  const nothing = { alarms: [], areas: [], monitors: [], recordings: { running: [] }, sequences: [], routes: [] };
  return { version: RECORD_VERSION, address, hasReplied: false, saved: thisMoment(), clockOffset: 0, ...nothing, owed };
}
