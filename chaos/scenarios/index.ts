import { errorMessage } from "../../server/platform/errors.ts";
import type { Errand } from "../workload.ts";
import type { Caller } from "./caller.ts";
import { payOut, takePayment } from "./merchant.ts";
import { sendPacket } from "./paylogic-agent.ts";
import { buyByInstalments, subscribe } from "./series.ts";
import { payBasketByCard, payFromDeposit } from "./vseplatezhi-agent.ts";

export { type Caller, createCaller } from "./caller.ts";
export type { Told } from "./record.ts";

function begin(caller: Caller, errand: Errand): Promise<void> {
  switch (errand.kind) {
    case "payout":
      return payOut(caller, errand);
    case "paylogic":
      return sendPacket(caller, errand);
    case "vseplatezhi":
      return payFromDeposit(caller, errand);
    case "basket":
      return payBasketByCard(caller, errand);
    case "subscription":
      return subscribe(caller, errand);
    case "instalments":
      return buyByInstalments(caller, errand);
    default:
      return takePayment(caller, errand);
  }
}

/** Never throws: what goes wrong is recorded. */
export function runErrand(caller: Caller, errand: Errand): Promise<void> {
  return begin(caller, errand).catch(
    (error: unknown) => void caller.told.surprises.push(`${errand.kind} ${errand.name}: ${errorMessage(error)}`),
  );
}
