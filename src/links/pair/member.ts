import type { ActionLine } from '../../actions/types';
import type { Link, Role } from '../link';

/** One link of a pair. A transport has those of the additions that apply to it. */
export interface Member extends Link {
  /** Asks the server for an answer. False once the link has gone down for lack of one. */
  check?(): Promise<boolean>;
  /** Fails the commands that have not gone out, so that they cannot follow newer ones to the other server. */
  recall?(): void;
  /** Whether the action is a heartbeat of this link. */
  isOwnBeat?(action: ActionLine): boolean;
}

export const otherThan = (role: Role): Role => (role === 'primary' ? 'standby' : 'primary');
