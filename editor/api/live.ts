import { z } from 'zod';
import { recordedText } from '../../src/actions/masking';
import { GeviError } from '../../src/common/errors';
import { Ring } from '../../src/common/collections';
import type { Reader } from '../../src/common/messages';
import { MASK } from '../../src/common/secrets';
import { validate } from '../../src/common/validation';
import { excerpt } from '../../src/common/wording';
import { referenceSchema } from '../../src/inventory/references';
import type { Site } from '../../src/site/site';
import type { Heard } from '../../src/site/traffic';
import { required } from '../../src/common/payload-fields';
import { nodeProblems } from '../../host/node-problems';
import type { Server } from '../../host/server-node';
import { SUBJECTS } from '../../src/common/texts';
import { fieldsOf } from './action-views';
import type { LiveState } from './api-types';
import { guardState } from './guard';
import { TEXTS } from './texts';
import { wallOf } from './wall';

const LEASE_MS = 5000;
const LINES_KEPT = 100;
const LONGEST_LINE = 2000;

/** Keeps a site's newest actions for as long as a sidebar keeps asking. */
class Recording {
  readonly lines = new Ring<{ seq: number; heard: Heard }>(LINES_KEPT);
  readonly lease: NodeJS.Timeout;

  constructor(site: Site) {
    const unsubscribe = site.traffic.subscribe({ action: '', filters: [] }, (heard) =>
      this.lines.add({ seq: site.link.counters.received, heard }),
    );
    this.lease = setTimeout(() => {
      unsubscribe();
      recordings.delete(site);
    }, LEASE_MS).unref();
  }
}

const recordings = new WeakMap<Site, Recording>();

const liveSchema = z.object({ after: z.number().default(0), filter: z.string().default('') });

export function liveState(server: Server, request: unknown, readerOf: (type: string) => Reader): LiveState {
  const { site } = server;
  const { after, filter } = validate(liveSchema, request, 'BAD_INPUT', SUBJECTS.request());
  const recording = recordings.get(site) ?? new Recording(site);
  recordings.set(site, recording);
  recording.lease.refresh();
  const { state, problem = null } = site.link;
  const { counters } = site.traffic;
  // A deploy starts the count again.
  const news = recording.lines.list().filter(({ seq }) => seq > after || after > counters.received);
  const lines = news.map(({ seq, heard: { action, time, own } }) => {
    const text = recordedText(action, site.traffic.dialect);
    const fields =
      action.text.length > LONGEST_LINE || text === `${action.name}(${MASK})`
        ? { action: excerpt(action.name), rows: [] }
        : fieldsOf(action, site.traffic.dialect);
    const names = fields.rows.flatMap(({ role, value }) => (role && site.inventory.nameOf(role, Number(value))) ?? []);
    const { catalog, product } = site.traffic.dialect;
    const isListed =
      catalog.find(action.name, product) !== undefined &&
      fields.rows.every(
        ({ role, value }) =>
          !role ||
          site.inventory.device(role, Number(value)) !== undefined ||
          site.inventory.file[`${role}s`].length === 0,
      );
    return {
      seq,
      isListed,
      time,
      own,
      names,
      text: excerpt(text, LONGEST_LINE),
      ...fields,
    };
  });
  return {
    time: Date.now(),
    state,
    isUnproven: state === 'connected' && site.link.isUnproven === true,
    nodeProblems: nodeProblems.of(server.id, readerOf),
    problem,
    counters,
    isSimulator: site.simulator !== undefined,
    ...wallOf(server, filter),
    guard: guardState(server),
    lines,
    seq: counters.received,
  };
}

const raiseSchema = z.object({
  kind: z.enum(['contact', 'motion', 'plate']),
  number: referenceSchema,
  plate: z.string().max(100).default(''),
});

export function raise({ simulator, inventory }: Site, request: unknown): object {
  if (!simulator) throw new GeviError('NOT_SUPPORTED', TEXTS.notSimulated());
  const { kind, number: reference, plate } = validate(raiseSchema, request, 'BAD_INPUT', SUBJECTS.request());
  const number = inventory.numberOf(kind === 'contact' ? 'contact' : 'camera', required(reference, 'number', request));
  if (kind === 'contact') simulator.setContact(number, !simulator.contacts.get(number));
  else if (kind === 'motion') simulator.raiseMotion(number);
  else simulator.raisePlate(number, plate);
  return {};
}
