import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import type { NodeAPI } from 'node-red';

interface FolderSettings {
  userDir?: string;
  fileWorkingDirectory?: string;
  storageModule?: unknown;
  readOnly?: boolean;
}

const settingsOf = (RED: NodeAPI): FolderSettings => RED.settings;

const isOnVolume = (folder: string): boolean => statSync(folder).dev !== statSync(parse(resolve(folder)).root).dev;

/** A service may start in a folder that is not its own, and Node-RED's container image has only the user folder on a volume. */
function mayLast(folder: string, userDir: string | undefined): boolean {
  try {
    accessSync(folder, constants.W_OK);
    if (folder === parse(folder).root) return false;
    return userDir === undefined || !existsSync(userDir) || isOnVolume(folder) || !isOnVolume(userDir);
  } catch {
    return false;
  }
}

/** With a storage module, as under FlowFuse, the user folder may start empty, and the working folder is what lasts. */
function hostedFolder({ storageModule, fileWorkingDirectory, userDir }: FolderSettings): string | undefined {
  const folder = fileWorkingDirectory ?? process.cwd();
  return storageModule && mayLast(folder, userDir) ? folder : undefined;
}

function namedFolder({ userDir = '.' }: FolderSettings): string | undefined {
  const named = process.env.GEVI_FOLDER?.trim();
  return named ? resolve(userDir, named) : undefined;
}

/** Where all that the pack keeps is, and then where an earlier release or setting may have left something. */
export function packFolders(RED: NodeAPI): string[] {
  const settings = settingsOf(RED);
  const folders = [namedFolder(settings), hostedFolder(settings), settings.userDir ?? settings.fileWorkingDirectory];
  return [...new Set(folders.flatMap((folder) => (folder === undefined ? [] : resolve(folder))))];
}

/** In the order of `packFolders`. A read-only Node-RED has none, unless `GEVI_FOLDER` names one. */
export function stateFolders(RED: NodeAPI): string[] {
  const settings = settingsOf(RED);
  return settings.readOnly && !namedFolder(settings) ? [] : packFolders(RED).map((each) => join(each, 'gevi-state'));
}

/** Where a relative path of a new file starts. */
export function outputFolder(RED: NodeAPI): string {
  const settings = settingsOf(RED);
  return namedFolder(settings) ?? settings.fileWorkingDirectory ?? hostedFolder(settings) ?? settings.userDir ?? '.';
}

/** The full path of a file or folder that a setting names. One that is in an earlier place is used where it is. */
export function findPath(RED: NodeAPI, path: string): string {
  const settings = settingsOf(RED);
  const wanted = resolve(outputFolder(RED), path);
  const earlier = [hostedFolder(settings), settings.fileWorkingDirectory ?? settings.userDir];
  const places = earlier.flatMap((folder) => (folder === undefined ? [] : resolve(folder, path)));
  return [wanted, ...places].find((each) => existsSync(each)) ?? wanted;
}
