import { BASE_FILE, inputFile, outputFile, plain, type Option, type OptionValues } from './command';

export const PRODUCT_OPTION: Option = { value: plain('P'), help: 'gevisoft (default), geviscope or gcore' };
export const CATALOG_OPTION: Option = { value: inputFile(), help: "the site's own action catalog (JSON)" };

export const STANDBY_OPTION: Option = { value: plain('HOST:PORT'), help: 'the mirrored server that takes over' };

export const ENCODING_OPTION: Option = {
  value: plain('NAME'),
  help: 'of files that are not Unicode, such as windows-1250 (default: a guess)',
};
export const RESULT_OPTION: Option = { value: outputFile(), short: 'o', help: 'write the result into this file' };

export const JSON_OPTION: Option = { help: 'print JSON' };
export const REVEAL_OPTION: Option = { help: 'show passwords and their hashes' };
export const DRY_RUN_OPTION: Option = { help: 'print the changes and write nothing' };
/** For `unused`. */
export const inDryRun = (options: OptionValues): string | false => options['dry-run'] === true && 'with --dry-run';
export const OUTPUT_OPTION: Option = {
  value: outputFile(),
  short: 'o',
  required: true,
  help: 'the .set file to write',
};

export const INVENTORY_OPTION: Option = { value: inputFile(), help: 'names of the devices (CSV or xlsx)' };
export const BASE_OPTION: Option = { value: BASE_FILE, required: true, help: 'the .set file to change' };

/** The server node's properties for `--standby`. */
export function standbyOf({ standby }: OptionValues): { standbyHost?: string; standbyPort?: string } {
  if (typeof standby !== 'string') return {};
  const { host, port } = splitAddress(standby);
  return { standbyHost: host, standbyPort: port };
}

/** Splits `HOST:PORT`, `[IPV6]:PORT` or `HOST`. The settings check both parts. */
export function splitAddress(address: string): { host: string; port: string | undefined } {
  const match = /^(\[.*\]|[^:]*):([^:]*)$/.exec(address);
  return { host: match?.[1] ?? address, port: match?.[2] };
}
