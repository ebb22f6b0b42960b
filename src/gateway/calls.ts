import { z } from 'zod';
import { parseLine } from '../actions/parse';
import { asGeviError, GeviError } from '../common/errors';
import { SUBJECTS } from '../common/texts';
import { validate } from '../common/validation';
import { withoutControls } from '../common/wording';
import { collectPieces } from '../links/gateway/collect-pieces';
import { piecesOf } from '../links/gateway/contract';
import type { Receipt } from '../links/link';
import type { Edit } from '../setup/edits/schema';
import { isWithin } from '../actions/camera-limit';
import { setupOf, type Caller, type GatewayContext } from './context';
import { TEXTS } from './texts';

const MOST_COMMANDS = 10_000;

const commandSchema = z.object({
  text: z.string().default(''),
  notAfter: z.number().optional(),
  rank: z.int().min(0).max(100).optional(),
});
const sendSchema = z.object({
  commands: z.array(commandSchema).max(MOST_COMMANDS),
  instance: z.string().default(''),
});
const readSchema = z.object({ knownRevision: z.string().default('') });

/** What the gateway answers, to callers whose role has been checked. */
export class Calls {
  /** As of the last look at the file, so that polling clients cost no read. */
  watchedRevision: string | undefined;
  eventsPort = 0;

  constructor(private readonly context: GatewayContext) {}

  describe({ grant }: Caller): object {
    const { settings, hasSetup } = this.context.site;
    return { product: settings.product, role: grant.role, eventsPort: this.eventsPort, hasSetup };
  }

  listDevices({ grant }: Caller): object {
    const { inventory, states } = this.context.site;
    const isAllowed = (camera: number | undefined): boolean =>
      camera === undefined || isWithin(grant.cameras, [camera]);
    return {
      cameras: inventory
        .list('camera')
        .filter(({ number }) => isAllowed(number))
        .map((camera) => ({ ...camera, online: states.isOnline(camera.number) })),
      monitors: inventory.list('monitor'),
      contacts: grant.cameras ? [] : inventory.list('contact'),
      presets: inventory.presets.filter(({ camera }) => isAllowed(camera)),
    };
  }

  listRoutes({ grant }: Caller): object {
    return { routes: this.context.site.routes.list().filter(({ camera }) => isWithin(grant.cameras, [camera])) };
  }

  async send(caller: Caller, request: unknown, reply: (message: object) => void): Promise<void> {
    const { commands, instance } = validate(sendSchema, request, 'BAD_INPUT', SUBJECTS.request());
    const outcomes: object[] = [];
    const flush = (): void => reply({ outcomes: outcomes.splice(0), clock: this.context.log.clock() });
    const note = (outcome: object): void => {
      if (outcomes.push(outcome) === 1) setImmediate(() => outcomes.length > 0 && flush());
    };
    const sends = commands.map(({ text, notAfter, rank }, index) =>
      this.sendOne(
        rank === undefined ? caller : { ...caller, cause: { ...caller.cause, rank } },
        text,
        notAfter,
        instance,
      ).then(
        ({ confirmed }) => note({ index, confirmed }),
        (error: unknown) =>
          note({ index, errorCode: asGeviError(error).code, errorMessage: asGeviError(error).message }),
      ),
    );
    flush();
    await Promise.all(sends);
    if (outcomes.length > 0) flush();
  }

  async readSetup({ cause }: Caller, request: unknown, reply: (message: object) => void): Promise<void> {
    const { site } = this.context;
    const { knownRevision } = validate(readSchema, request, 'BAD_INPUT', SUBJECTS.request());
    if (knownRevision === this.watchedRevision) {
      reply({ revision: knownRevision });
      return;
    }
    const snapshot = await setupOf(this.context).read();
    site.audit.note({ action: 'ReadSetup', target: site.settings.name, detail: snapshot.revision }, cause, 'read');
    piecesOf(snapshot.file().bytes, snapshot.revision).forEach((piece) => reply(piece));
  }

  async writeSetup({ cause, recheck }: Caller, pieces: AsyncIterable<unknown>): Promise<object> {
    const [{ site }, store] = [this.context, setupOf(this.context)];
    const { revision, bytes } = await collectPieces(pieces);
    const edits: Edit[] = [{ op: 'replace', setup: bytes }];
    // An empty revision matches none, so nobody writes over what they have not read.
    const result = await site.audit.write(edits, site.settings.name, cause, false, () =>
      store.edit(edits, { revision, lastCheck: recheck }),
    );
    this.watchedRevision = result.revision;
    return { revision: result.revision };
  }

  private sendOne(caller: Caller, text: string, notAfter: number | undefined, instance: string): Promise<Receipt> {
    const { commands, log, site } = this.context;
    const { product, catalog } = site.traffic.dialect;
    return commands.send(
      caller,
      () => parseLine(withoutControls(text), product, catalog),
      ({ name }) => {
        if (notAfter === undefined || (instance === log.instance && log.clock() <= notAfter)) return;
        throw new GeviError('LINK_DOWN', TEXTS[instance === '' ? 'deadlineWithoutInstance' : 'tooLate']({ name }));
      },
    );
  }
}
