// A payment must not wait for the log, nor fail with it. Lines that cannot be written yet wait in memory, up to a bound.
import { write, writeSync } from "node:fs";
import { errorCode } from "./errors.ts";

export interface LogWriter {
  /** It returns at once. Lines that come soon after a write wait for a few more. */
  write(line: string): void;
  /** For a process that is ending, even by an uncaught error. It tries once. */
  flushNow(): void;
  /** False from a failed write, or a dropped line, until lines are written again. */
  isUp(): boolean;
  droppedLines(): number;
}

const MOST_WAITING_CHARACTERS = 4 * 2 ** 20;
/** After an error such as a full disk, and after a pipe that was only full. */
const [RETRY_MS, BUSY_RETRY_MS] = [250, 5];
/** Each write wakes another thread, which costs more than a line does. */
const PAUSE_MS = 20;
const NOTHING = Buffer.alloc(0);

function noticeOf(count: number): string {
  const msg = "lines were dropped because the log could not be written";
  return `${JSON.stringify({ level: "error", time: new Date().toISOString(), count, msg })}\n`;
}

/** A pipe keeps only a write of up to this size whole, when several processes write to it. */
const PIPE_BUF = 4096;

/** The first lines of `text` that fit, or all of it if even one does not. */
const wholeLinesOf = (text: Buffer): Buffer =>
  text.subarray(0, text.lastIndexOf("\n", PIPE_BUF - 1) + 1 || text.length);

/** `isShared` if other processes write to the same file. */
export function createLogWriter(fd: number, isShared = false): LogWriter {
  let waiting = "";
  /** Taken from `waiting`, and not all written yet. */
  let begun = NOTHING;
  let [isBusy, isWriting, hasFailed] = [false, false, false];
  let [dropped, droppedAndTold] = [0, 0];

  function takeWaiting(): string {
    const text = waiting + (dropped > droppedAndTold ? noticeOf(dropped - droppedAndTold) : "");
    [waiting, droppedAndTold] = ["", dropped];
    return text;
  }

  function writeMore(): void {
    if (begun.length === 0) begun = Buffer.from(takeWaiting());
    isBusy = isWriting = begun.length > 0;
    if (!isBusy) return;
    write(fd, isShared ? wholeLinesOf(begun) : begun, (error, written) => {
      isWriting = false;
      hasFailed = error !== null && errorCode(error) !== "EAGAIN";
      if (error) return void setTimeout(writeMore, hasFailed ? RETRY_MS : BUSY_RETRY_MS).unref();
      begun = begun.subarray(written);
      if (begun.length > 0) writeMore();
      else setTimeout(writeMore, PAUSE_MS);
    });
  }

  return {
    write(line) {
      if (waiting.length > MOST_WAITING_CHARACTERS) return void dropped++;
      waiting += line;
      if (!isBusy) setImmediate(writeMore);
      isBusy = true;
    },
    flushNow() {
      const rest = Buffer.concat([isWriting ? NOTHING : begun, Buffer.from(takeWaiting())]);
      try {
        if (rest.length > 0) writeSync(fd, rest);
      } catch {
        // There is nowhere left to report it.
      }
    },
    isUp: () => !hasFailed && dropped === droppedAndTold,
    droppedLines: () => dropped,
  };
}
