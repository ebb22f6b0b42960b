import type { Message } from '../common/messages';
import { isPasswordName } from '../common/secrets';
import { TEXTS } from './texts';

/** By camera. They stand apart from the cameras, which go into msgs and lists, since an address may hold a login. */
export type SnapshotAddresses = ReadonlyMap<number, string>;

/** Nothing for what is no http or https address. */
export function snapshotAddress(template: string, camera: number, channel: number): URL | undefined {
  const text = template.replace(/\{camera\}/gi, String(camera)).replace(/\{channel\}/gi, String(channel));
  return /^https?:\/\/[^{}#]+$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
}

/** What is wrong with an address for all cameras, which stands in the flows. */
export function snapshotUrlProblem(template: string): Message | undefined {
  const url = snapshotAddress(template, 1, 1);
  if (!url) return TEXTS.expectedSnapshotUrl();
  if (url.username + url.password !== '' || [...url.searchParams.keys()].some(isPasswordName))
    return TEXTS.loginInSnapshotUrl();
  if (!/\{(camera|channel)\}/i.test(template)) return TEXTS.oneSnapshotForAll();
  return undefined;
}
