import { pipeline } from "node:stream/promises";
import { errorCode, OperatorError } from "../platform/errors.ts";
import type { OutFile } from "../platform/files/disk.ts";
import { FileFault } from "../platform/files/table-file/index.ts";
import { plainText } from "../platform/text.ts";

/** A reader that stops early, as `head` does, is no failure. */
export async function print({ content }: Pick<OutFile, "content">): Promise<void> {
  await pipeline(content(), process.stdout, { end: false }).catch((error: unknown) => {
    if (errorCode(error) !== "EPIPE") throw error;
  });
}

/** Puts the file's name before a fault in it. */
export function refusing(file: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof FileFault
      ? new OperatorError(`${file} was refused, and nothing was changed: ${error.message}`)
      : error;
  };
}

export function textOption(name: string, text: string): string {
  const read = plainText(200).safeParse(text);
  if (!read.success) throw new OperatorError(`--${name} ${read.error.issues[0]?.message}`);
  return read.data;
}
