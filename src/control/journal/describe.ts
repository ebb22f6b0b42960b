import { joined, type Message } from '../../common/messages';
import { labelOf, type JournalEntry } from './entries';
import { ENTRY_TEXTS, LINK_TEXTS, RECORDER_TEXTS, SYSTEM_TEXTS } from './texts';

/** One line for a person, without the time. */
export function describeEntry(entry: JournalEntry): Message {
  switch (entry.kind) {
    case 'link':
      return LINK_TEXTS[entry.change]();
    case 'recorder':
      return RECORDER_TEXTS[entry.change]({ name: entry.name });
    case 'system':
      return SYSTEM_TEXTS[entry.change]();
    case 'camera':
      return ENTRY_TEXTS[entry.change]({ name: entry.name ?? ENTRY_TEXTS.camera({ camera: entry.camera }) });
    case 'fault':
      return ENTRY_TEXTS[entry.change]({ name: labelOf(entry) });
    default: {
      const { change, by, reason } = entry;
      const name = labelOf(entry);
      return joined([ENTRY_TEXTS[change]({ name }), by && ENTRY_TEXTS.by({ by }), reason && `(${reason})`], ' ');
    }
  }
}
