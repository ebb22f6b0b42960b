export const MEGABYTE = 1024 * 1024;

export const LIMITS = {
  lineBytes: 64 * 1024,
  groupLevels: 16,
  arguments: 1000,
  waitingCommands: 10_000,
  loopRounds: 16,
  catalogBytes: 4 * MEGABYTE,
} as const;
