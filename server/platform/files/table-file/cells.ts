import { OperatorError } from "../../errors.ts";
import type { Reading } from "../../readers/index.ts";

/** A fault in a file that someone handed in. Its message names the place and the cause. */
export class FileFault extends OperatorError {}

/** What was read at that place of a file. A fault there refuses the file. */
export function valueAt<Value>(place: string, reading: Reading<Value>): Value {
  if ("fault" in reading) throw new FileFault(`${place}: ${reading.fault}`);
  return reading.value;
}
