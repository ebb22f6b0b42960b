export const MEGABYTE = 1024 * 1024;

export const LIMITS = {
  lineBytes: 64 * 1024,
  groupLevels: 16,
  arguments: 1000,
  waitingCommands: 10_000,
  /** Actions and changes that a site keeps while its nodes restart. */
  backlog: 100_000,
  loopRounds: 16,
  chainedFirings: 10_000,
  catalogBytes: 4 * MEGABYTE,
  setBytes: 64 * MEGABYTE,
  setLevels: 64,
  /** Room for the JSON form of the largest `.set`, within the longest string that Node can hold. */
  jsonBytes: 500 * MEGABYTE,
  csvRows: 100_000,
  tableCells: 2_000_000,
  csvBytes: 32 * MEGABYTE,
  stateBytes: 256 * MEGABYTE,
  unpackedBytes: 256 * MEGABYTE,
  /** In a list with ranges, and made by one clone. */
  listedNumbers: 100_000,
  runningAlarms: 10_000,
  /** Those that wait for a delay or for their area, or are bypassed. */
  waitingAlarms: 20_000,
  bypassSeconds: 31 * 24 * 3600,
  areas: 1000,
  /** One step of a test plan. */
  planWaitSeconds: 366 * 24 * 3600,
  instructionLength: 2000,
  /** That a msg can give one alarm. */
  alarmCameras: 100,
  /** Events, and recordings, that one server's history keeps. */
  history: 10_000,
  edits: 10_000,
  searchResults: 10_000,
  bodyBytes: MEGABYTE,
  pictureBytes: 20 * MEGABYTE,
  clipSeconds: 3600,
  clipBytes: 16 * 1024 * MEGABYTE,
  /** Pictures, and clips, that wait for their turn on one server. */
  waitingFetches: 500,
  /** For an MQTT broker, per site. */
  waitingMessages: 10_000,
} as const;
