import type { Site } from '../src/site/site';

/** Throws what is wrong. */
export type Check = () => unknown;
export type ChecksOf = (config: unknown, site: Site) => Check[];

/** By node type: what a node would find wrong on deploy. The nodes enter themselves, and the editor asks before a deploy. */
export const nodeChecks = new Map<string, ChecksOf>();
