import { open, writeFile } from "node:fs/promises";

const MAX_BYTES = 8 * 1024 * 1024;

/** Once the log is large, its last part becomes `.1`, and it starts again. The server appends, so it need not be told. */
export async function trimServerLog(file: string, maxBytes = MAX_BYTES): Promise<void> {
  const log = await open(file, "r+");
  try {
    const { size } = await log.stat();
    if (size <= maxBytes) return;
    const { buffer, bytesRead } = await log.read(Buffer.alloc(maxBytes), 0, maxBytes, size - maxBytes);
    await writeFile(`${file}.1`, buffer.subarray(0, bytesRead), { mode: 0o600 });
    await log.truncate();
  } finally {
    await log.close();
  }
}
