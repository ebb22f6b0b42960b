import { open } from 'node:fs/promises';

/** Whether its boxes fill the file, and one of them is the index. */
export async function isWholeMp4(path: string): Promise<boolean> {
  const file = await open(path, 'r');
  try {
    const [{ size }, head] = [await file.stat(), Buffer.alloc(16)];
    let [at, hasIndex] = [0, false];
    while (at < size) {
      await file.read(head.fill(0), 0, head.length, at);
      const length = head.readUInt32BE(0) === 1 ? Number(head.readBigUInt64BE(8)) : head.readUInt32BE(0);
      if (length < 8) return false;
      hasIndex ||= head.toString('latin1', 4, 8) === 'moov';
      at += length;
    }
    return hasIndex && at === size;
  } finally {
    await file.close();
  }
}
