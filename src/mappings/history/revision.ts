export const TOOLS = ['upload', 'server', 'export', 'sheet', 'clone', 'retarget', 'move', 'restore', 'write'] as const;
/** What made a revision. `server` is the server's own setup, and `write` a config write. */
export type Tool = (typeof TOOLS)[number];

/** A mapping that was edited on both sides keeps the version being brought in (`mine`) or the newest revision's. */
export type Choice = 'mine' | 'theirs';
