import type { Site } from '../src/site/site';
import type { Video } from '../src/video/video';

/** Throws what is wrong. */
export type Check = () => unknown;
/** Throws if the video settings are wrong, and gives nothing where only a deploy can tell them. */
export type VideoOf = () => Video | undefined;
export type ChecksOf = (config: unknown, site: Site, videoOf?: VideoOf) => Check[];

/** By node type: what a node would find wrong on deploy. The nodes enter themselves, and the editor asks before a deploy. */
export const nodeChecks = new Map<string, ChecksOf>();
