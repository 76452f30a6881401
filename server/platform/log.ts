import cluster from "node:cluster";
import { type DestinationStream, type Logger, pino, stdTimeFunctions } from "pino";
import { errorCode, errorMessage, rootCause } from "./errors.ts";
import { createLogWriter } from "./log-writer.ts";

export type Log = Logger;

/** A message can quote its input, so long runs of digits are blanked in whatever an error says. */
function withoutLongNumbers(text: string | undefined): string | undefined {
  return text?.replace(/\d(?:[ -]?\d){11,}/g, "[number]");
}

function describeError(error: unknown): object {
  const cause = rootCause(error);
  return {
    code: errorCode(cause),
    message: withoutLongNumbers(errorMessage(cause)),
    stack: withoutLongNumbers(cause instanceof Error ? cause.stack : undefined),
  };
}

// Node.js makes a pipe non-blocking when its stream is first used, so a reader that has stopped cannot hold a thread.
export const STANDARD_ERROR = createLogWriter(process.stderr.fd ?? 2, cluster.isWorker);
process.on("exit", STANDARD_ERROR.flushNow);

/** JSON lines on standard error, which leaves standard output to a command's result. */
export function createLog(level: string, stream: DestinationStream = STANDARD_ERROR): Log {
  return pino(
    {
      level,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    stream,
  );
}
