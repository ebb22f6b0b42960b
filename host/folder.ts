import type { NodeAPI } from 'node-red';

/** Where all that the pack keeps is, and then where an earlier release or setting may have left something. */
export function packFolders(RED: NodeAPI): string[] {
  const { userDir, fileWorkingDirectory } = RED.settings as { userDir?: string; fileWorkingDirectory?: string };
  const folder = userDir ?? fileWorkingDirectory;
  return folder === undefined ? [] : [folder];
}
