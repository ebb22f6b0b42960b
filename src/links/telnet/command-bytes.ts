import type { ActionLine } from '../../actions/types';
import { encodeText, firstUnfit } from '../../common/encodings';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { IAC } from '../../common/telnet-filter';
import { excerpt, withoutControls } from '../../common/wording';
import type { TelnetSettings } from '../settings';
import { TEXTS } from './texts';

/** The command as it goes on the wire. Throws where it cannot go there as one whole line. */
export function commandBytes(command: ActionLine, { encoding, terminator }: TelnetSettings): Buffer {
  const text = withoutControls(command.text);
  const name = excerpt(command.name);
  const unfit = firstUnfit(text, encoding);
  if (unfit !== undefined) {
    const advice = encoding === 'utf-8' ? TEXTS.removeIt() : TEXTS.removeItOrUseUtf8();
    throw new GeviError('BAD_ACTION', TEXTS.unfitCharacter({ name, encoding, character: unfit }).and(advice));
  }
  const line = text + terminator;
  if (line.indexOf(terminator) < text.length) {
    throw new GeviError('BAD_ACTION', TEXTS.holdsTerminator({ name, terminator: excerpt(terminator) }));
  }
  const bytes = encodeText(line, encoding);
  if (bytes.length - terminator.length > LIMITS.lineBytes) {
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.commandTooLong({ name }));
  }
  return bytes;
}

/** A telnet server reads a single byte 255, the ÿ of Windows-1252, as the start of a command. */
export function escapeForTelnet(bytes: Buffer): Buffer {
  return bytes.includes(IAC) ? Buffer.from(bytes.toString('latin1').replaceAll('ÿ', 'ÿÿ'), 'latin1') : bytes;
}
