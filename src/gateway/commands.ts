import { paramReader } from '../actions/compare';
import { AXES, AXIS_ACTIONS, type AxisName } from '../actions/ptz-commands';
import type { ActionLine } from '../actions/types';
import { BoundedMap } from '../common/collections';
import { asGeviError, GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { someOf } from '../common/wording';
import { Control } from '../control/control';
import { recordSchema, unfinishedIn, type ServerRecord } from '../control/state/record';
import { SavedState } from '../files/saved-state';
import type { Receipt } from '../links/link';
import { markAudited } from '../site/audit';
import type { Site } from '../site/site';
import type { Cause } from '../site/traffic';
import { permitCommand, type Grant } from './access';

const UNREADABLE: ActionLine = { name: 'Send', params: {}, args: [], text: 'unreadable' };
const NO_FALLBACK = { get: () => Promise.resolve(undefined), set: () => Promise.resolve() };

/** The one way from either port to the server. It leaves no camera moving and no pulse running. */
export class Commands {
  readonly control: Control;
  private readonly state: SavedState<ServerRecord> | undefined;
  /** Moves that a client has sent as plain actions, and has yet to stop. */
  private readonly moving = new BoundedMap<string, [camera: number, axis: AxisName]>(LIMITS.waitingCommands);

  constructor(
    private readonly site: Site,
    stateFile: string | undefined,
    private readonly tell: (text: string) => void,
  ) {
    this.control = new Control(site);
    const place = { path: stateFile, fallback: NO_FALLBACK, warn: tell, fellBack: (reason = '') => tell(reason) };
    this.state = stateFile === undefined ? undefined : new SavedState(place, recordSchema);
  }

  /** Before any request, so that none gets ahead of what is owed. It writes nothing. */
  async load(): Promise<void> {
    const { state, control, site } = this;
    const record = await state?.load();
    if (record?.address === site.link.address) control.restore({ ...record, routes: [] });
    else if (record && unfinishedIn(record).length > 0)
      this.tell(
        `Warning: the upstream was ${record.address}, and what it was owed is given up: ${someOf(unfinishedIn(record))}. Check those cameras and contacts by hand.`,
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
  async send(
    { grant, cause }: { grant: Grant; cause: Cause },
    read: () => ActionLine,
    check?: (command: ActionLine) => void,
  ): Promise<Receipt> {
    const { traffic, link, audit, settings } = this.site;
    const { dialect } = traffic;
    let command = UNREADABLE;
    try {
      command = read();
      command = permitCommand(grant, command, dialect);
      check?.(command);
      // The client does the waiting, so that it ends at the client's deadline.
      if (link.state !== 'connected')
        throw new GeviError('LINK_DOWN', `${command.name} was not sent: the gateway has no link to its server.`);
    } catch (error) {
      audit.command(command, dialect, settings.name, cause, asGeviError(error).code);
      markAudited(error);
      throw error;
    }
    return this.tracked(command, traffic.send(command, cause)).catch((error: unknown) => {
      markAudited(error);
      throw error;
    });
  }

  /** It closes the site too. */
  async close(): Promise<void> {
    const { ptz } = this.control;
    const stops = [...this.moving.values()].map(([camera, axis]) =>
      ptz.steer(camera, { command: 'stop', axis }, this, {}),
    );
    ptz.release();
    await Promise.allSettled(stops);
    await this.control.close();
    this.control.removeAllListeners('changed');
    await this.state?.flush();
  }

  private async tracked(command: ActionLine, sending: Promise<Receipt>): Promise<Receipt> {
    const axis = AXES.find((each) => AXIS_ACTIONS[each].includes(command.name));
    const camera = axis && paramReader(command, this.site.traffic.dialect)('Camera');
    if (!axis || typeof camera !== 'number') return sending;
    this.control.ptz.overridden(camera, axis);
    const key = `${camera} ${axis}`;
    const isStop = AXIS_ACTIONS[axis][2] === command.name;
    if (!isStop) this.moving.set(key, [camera, axis]);
    const move = this.moving.get(key);
    const receipt = await sending;
    if (isStop && this.moving.get(key) === move) this.moving.delete(key);
    return receipt;
  }
}
