import { errorMessage } from "../../server/platform/errors.ts";
import type { Scenario } from "../workload.ts";
import type { Caller } from "./caller.ts";
import { sellForSellers } from "./marketplace.ts";
import { payOut, takePayment } from "./merchant.ts";
import { sendPacket } from "./paylogic-agent.ts";
import { sellWithReceipt } from "./receipts.ts";
import { reviewPayment } from "./review.ts";
import { buyByInstalments, subscribe } from "./schedules.ts";
import { payBasketByCard, payFromDeposit } from "./vseplatezhi-agent.ts";

export { type Caller, createCaller } from "./caller.ts";
export type { Told } from "./record.ts";

function begin(caller: Caller, scenario: Scenario): Promise<unknown> {
  switch (scenario.kind) {
    case "payout":
      return payOut(caller, scenario);
    case "paylogic":
      return sendPacket(caller, scenario);
    case "vseplatezhi":
      return payFromDeposit(caller, scenario);
    case "basket":
      return payBasketByCard(caller, scenario);
    case "fiscal sale":
      return sellWithReceipt(caller, scenario);
    case "split":
      return sellForSellers(caller, scenario);
    case "review":
      return reviewPayment(caller, scenario);
    case "subscription":
      return subscribe(caller, scenario);
    case "instalments":
      return buyByInstalments(caller, scenario);
    default:
      return takePayment(caller, scenario);
  }
}

/** Never throws: what goes wrong is recorded. */
export async function runScenario(caller: Caller, scenario: Scenario): Promise<void> {
  await begin(caller, scenario).catch(
    (error: unknown) => void caller.told.surprises.push(`${scenario.kind} ${scenario.name}: ${errorMessage(error)}`),
  );
}
