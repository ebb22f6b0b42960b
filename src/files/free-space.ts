import { statfs } from 'node:fs/promises';

/** How many bytes this process may still write to the disk of that file. Infinity if its file system does not tell. */
export async function freeBytesAt(path: string): Promise<number> {
  const disk = await statfs(path).catch(() => undefined);
  if (!disk?.blocks) return Infinity;
  return disk.bsize * (process.getuid?.() === 0 ? disk.bfree : disk.bavail);
}
