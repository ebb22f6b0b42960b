import { connectionProblem } from '../common/connection-problem';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { SOURCE_TEXTS } from './texts';

export const noPicture = (problem: Message): GeviError => new GeviError('NO_PICTURE', problem);

export const tooLarge = (peer: string): GeviError => new GeviError('LIMIT_EXCEEDED', SOURCE_TEXTS.tooLarge({ peer }));

export const connectionFailure = (peer: string, error: unknown): GeviError =>
  error instanceof GeviError ? error : noPicture(SOURCE_TEXTS.unreachable({ peer, problem: connectionProblem(error) }));
