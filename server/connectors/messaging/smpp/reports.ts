// Reports of delivery. The standard gives their facts as optional parameters, and only suggests a wording for their text.
import { type Delivery, type Pdu, readDelivery } from "./codec/index.ts";

export interface Report {
  /** The centre's id for the message. */
  smscId: string;
  state: string;
}

/** Four bits of `esm_class` say what kind of message it is. */
const MESSAGE_TYPE = 0x3c;
const DELIVERY_RECEIPT = 0x04;

const RECEIPTED_MESSAGE_ID = 0x001e;
const MESSAGE_STATE = 0x0427;
/** By `message_state`, from 1. */
const STATES = ["ENROUTE", "DELIVRD", "EXPIRED", "DELETED", "UNDELIV", "ACCEPTD", "UNKNOWN", "REJECTD"];

function reportOf({ esmClass, content, options }: Delivery): Report | undefined {
  if ((esmClass & MESSAGE_TYPE) !== DELIVERY_RECEIPT) return undefined;
  const [, idInText, stateInText] = /^id:(\S+) .*?\bstat:(\w+)/is.exec(content.toString("latin1")) ?? [];
  const smscId = options.get(RECEIPTED_MESSAGE_ID)?.toString("latin1", 0, 64).split("\0")[0] || idInText;
  const state = STATES[(options.get(MESSAGE_STATE)?.[0] ?? 0) - 1] ?? stateInText;
  return smscId && state ? { smscId, state } : undefined;
}

/** Nothing if it is no report, or cannot be read. */
export function reportIn(pdu: Pdu): Report | undefined {
  try {
    return reportOf(readDelivery(pdu));
  } catch {
    return undefined;
  }
}
