import type { Message } from '../common/messages';

export interface Finding {
  topic: Message;
  /** `note` is something that the check could not tell, or that needs no change. */
  level: 'ok' | 'note' | 'problem';
  text: Message;
}

export type Verdict =
  'ok' | 'wrong-host' | 'refused' | 'sdk-port' | 'silent' | 'hung-up' | 'not-understood' | 'no-link';

export interface Report {
  verdict: Verdict;
  findings: Finding[];
  /** Properties for the `gevi-server` node; absent where the check gives no ground for any. */
  settings?: Record<string, string | number>;
}
