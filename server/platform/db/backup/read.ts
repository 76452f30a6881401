import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { errorMessage, OperatorError } from "../../errors.ts";
import { chunksOf } from "../../files/disk.ts";
import { type BackupHeader, backupHeader, END_OF_TABLE } from "./format.ts";

export interface BackupReader {
  header: BackupHeader;
  /** The next table's rows, in pieces. */
  rows(): AsyncGenerator<string>;
  /** Reads to the end, where the checksum of the whole file is. */
  finish(): Promise<void>;
}

const PIECE_LENGTH = 64 * 1024;

const damaged = (file: string, cause: string): OperatorError =>
  new OperatorError(`${file} is not a whole backup of Sluice: ${cause}`);

/** Not readline, which also breaks lines at characters that a row may hold. */
async function* linesOf(file: string): AsyncGenerator<string, undefined> {
  let rest = "";
  try {
    for await (const text of pipeline(chunksOf(file), createGunzip(), () => {}).setEncoding("utf8")) {
      const lines = (text as string).split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      yield* lines;
    }
  } catch (error) {
    throw error instanceof OperatorError ? error : damaged(file, errorMessage(error));
  }
}

function parseHeader(file: string, line = ""): BackupHeader {
  try {
    return backupHeader.parse(JSON.parse(line));
  } catch {
    throw damaged(file, "it has no header");
  }
}

export async function readBackup(file: string): Promise<BackupReader> {
  const lines = linesOf(file);
  return {
    header: parseHeader(file, (await lines.next()).value),
    async *rows() {
      let piece = "";
      for (let line = await lines.next(); line.value !== END_OF_TABLE; line = await lines.next()) {
        if (line.done) throw damaged(file, "it ends too soon");
        piece += `${line.value}\n`;
        if (piece.length < PIECE_LENGTH) continue;
        yield piece;
        piece = "";
      }
      if (piece) yield piece;
    },
    async finish() {
      if (!(await lines.next()).done) throw damaged(file, "it goes on after its last table");
    },
  };
}
