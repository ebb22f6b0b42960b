// Tells this Node-RED from a copy of it. Nothing here is stored with the flows, since a copy would have that too.
import { realpathSync, statSync } from 'node:fs';
import { hostname, networkInterfaces } from 'node:os';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { shortHash } from '../src/common/hash';

export const installationSchema = z.object({
  /** A hash of the host's name, and the path and inode of the user folder. */
  id: z.string(),
  /** Hashes of the network cards' addresses, which are all that a clone of a virtual machine changes. */
  cards: z.array(z.string()),
  /** For people to read. */
  host: z.string(),
  folder: z.string(),
});
export type Installation = z.infer<typeof installationSchema>;

/** Containers, bridges and VPNs make up a locally administered address at each start. KVM's prefix is one too, but stays. */
const LASTING_CARD = /^(?!00:00:00)(?:.[048c]:|52:54:00)/i;

function cards(): string[] {
  try {
    const addresses = Object.values(networkInterfaces()).flatMap((each = []) => each.map(({ mac }) => mac));
    return [...new Set(addresses)].filter((mac) => LASTING_CARD.test(mac)).map((mac) => shortHash(mac));
  } catch {
    return [];
  }
}

function placeOf(folder: string): { folder: string; inode?: bigint } {
  try {
    return { folder: realpathSync.native(folder), inode: statSync(folder, { bigint: true }).ino };
  } catch {
    return { folder };
  }
}

export function installationOf(RED: NodeAPI): Installation {
  const { folder, inode } = placeOf((RED.settings as { userDir?: string }).userDir ?? process.cwd());
  const host = hostname();
  return { id: shortHash(`${host} ${folder} ${inode}`), cards: cards(), host, folder };
}

/** A card that is down is not listed, so only two lists with nothing in common tell machines apart. */
export function isSameInstallation(a: Installation, b: Installation): boolean {
  const areCardsUnknown = a.cards.length === 0 || b.cards.length === 0;
  return a.id === b.id && (areCardsUnknown || a.cards.some((card) => b.cards.includes(card)));
}
