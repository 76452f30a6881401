import { randomUUID } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { mkdir, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { errorCode, errorMessage, OperatorError } from "../errors.ts";

/** A file that is made only as it is read, so that its size does not matter. */
export interface OutFile {
  name: string;
  mediaType: string;
  content(): AsyncIterable<string | Uint8Array>;
}

/** It appears whole or not at all. */
export async function saveFile(folder: string, { name, content }: OutFile): Promise<string> {
  const [path, draft] = [join(folder, name), join(folder, `.${randomUUID()}.part`)];
  await mkdir(folder, { recursive: true });
  try {
    await pipeline(content(), createWriteStream(draft, { flush: true }));
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
  return path;
}

const unreadable = (file: string, error: unknown): OperatorError =>
  new OperatorError(`cannot read ${file}: ${errorCode(error) === "ENOENT" ? "no such file" : errorMessage(error)}`);

export function readBytes(file: string): Promise<Buffer> {
  return readFile(file).catch((error: unknown) => Promise.reject(unreadable(file, error)));
}

/** It takes no `FileHandle`: a reader that stops early would leave that to the collector, which later Nodes call an error. */
export async function* chunksOf(file: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(file);
  } catch (error) {
    throw unreadable(file, error);
  }
}
