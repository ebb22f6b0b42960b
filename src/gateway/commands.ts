import { actionForRoute, type RouteChange } from '../actions/routing';
import type { ActionLine } from '../actions/types';
import { asGeviError, GeviError } from '../common/errors';
import { defineTexts, inWords, type Message } from '../common/messages';
import { someOf } from '../common/wording';
import { Control } from '../control/control';
import { recordOfDeparted, withRolesSwapped } from '../control/state/pair-records';
import { recordSchema, unfinishedIn, type ServerRecord } from '../control/state/record';
import { SavedState } from '../files/saved-state';
import type { Receipt } from '../links/link';
import { markAudited } from '../site/audit';
import type { Site } from '../site/site';
import type { Cause } from '../site/traffic';
import { permitCommand, type Grant } from './access';

const UNREADABLE: ActionLine = { name: 'Send', params: {}, args: [], text: 'unreadable' };
const NO_FALLBACK = { get: () => Promise.resolve(undefined), set: () => Promise.resolve() };

const TEXTS = defineTexts('gateway.commands', {
  noUpstream: {
    en: '{action} was not sent: the gateway has no link to its server.',
    de: '{action} wurde nicht gesendet: Das Gateway hat keine Verbindung zu seinem Server.',
  },
});

interface Caller {
  grant: Grant;
  cause: Cause;
}

function rethrowAudited(error: unknown): never {
  markAudited(error);
  throw error;
}

/** The one way from either port to the server. It leaves no camera moving and no pulse running. */
export class Commands {
  readonly control: Control;
  private readonly state: SavedState<ServerRecord> | undefined;

  constructor(
    private readonly site: Site,
    stateFile: string | undefined,
    private readonly tell: (text: string) => void,
  ) {
    this.control = new Control(site);
    const warn = (warning?: Message): void => tell(inWords(warning ?? ''));
    const place = { path: stateFile, fallback: NO_FALLBACK, warn, fellBack: warn };
    this.state = stateFile === undefined ? undefined : new SavedState(place, recordSchema);
  }

  /** Before any request, so that none gets ahead of what is owed. It writes nothing. */
  async load(): Promise<void> {
    const { state, control, site } = this;
    const saved = await state?.load();
    const isSwapped = saved !== undefined && saved.address === site.link.servers?.standby;
    const record = isSwapped ? withRolesSwapped(saved, site.link.address) : saved;
    if (record?.address === site.link.address) control.restore({ ...record, routes: [] });
    else if (record && unfinishedIn(record).length > 0)
      this.tell(
        `Warning: the upstream was ${record.address}, and what it was owed is given up: ${inWords(someOf(unfinishedIn(record)))}. Check those cameras and contacts by hand.`,
      );
    for (const { address, owed } of control.handover.departed.splice(0))
      this.tell(
        `Warning: the standby was ${address}, and what it was owed is given up: ${inWords(someOf(unfinishedIn(recordOfDeparted({ address, owed }))))}. Check those cameras and contacts by hand.`,
      );
  }

  /** It saves at once, so that a file that cannot be written shows at the start. */
  startSaving(): void {
    const save = (): void => this.state?.save(() => this.control.save());
    this.control.on('changed', save);
    save();
  }

  /** The stop that it leaves owed is on disk before its caller hears of the outcome. */
  async whenSaved(outcome: Promise<Receipt>): Promise<Receipt> {
    return outcome.finally(() => this.state?.flush());
  }

  /** `read` gives the command, and `check` may still refuse it. It is audited however it ends. */
  async send(caller: Caller, read: () => ActionLine, check?: (command: ActionLine) => void): Promise<Receipt> {
    const command = this.admit(caller, read, check);
    // A client has put its alarms' commands in order already, and the start of one must stay before its end.
    const subject = caller.cause.rank === undefined ? undefined : `client ${caller.grant.name}`;
    return this.site.traffic.send(command, caller.cause, subject).catch(rethrowAudited);
  }

  async switch(caller: Caller, change: RouteChange): Promise<Receipt> {
    const { traffic, switchboard } = this.site;
    this.admit(caller, () => traffic.prepare(actionForRoute(change, traffic.dialect)));
    const results = await switchboard.apply([change], caller.cause).catch(rethrowAudited);
    return { confirmed: results.every(({ confirmed }) => confirmed) };
  }

  /** It closes the site too. */
  async close(): Promise<void> {
    const { ptz } = this.control;
    const stops = ptz.stopFreeMoves();
    ptz.release();
    await Promise.allSettled(stops);
    await this.control.close();
    this.control.removeAllListeners('changed');
    await this.state?.flush();
  }

  private admit({ grant, cause }: Caller, read: () => ActionLine, check?: (command: ActionLine) => void): ActionLine {
    const { traffic, link, audit, settings } = this.site;
    const { dialect } = traffic;
    let command = UNREADABLE;
    try {
      command = read();
      command = permitCommand(grant, command, dialect);
      check?.(command);
      // The client does the waiting, so that it ends at the client's deadline.
      if (link.state !== 'connected') throw new GeviError('LINK_DOWN', TEXTS.noUpstream({ action: command.name }));
      return command;
    } catch (error) {
      audit.command(command, dialect, settings.name, cause, asGeviError(error).code);
      return rethrowAudited(error);
    }
  }
}
