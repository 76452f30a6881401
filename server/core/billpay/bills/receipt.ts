import type { BillPayment } from "../../../../drizzle/schema/index.ts";
import { wallClock } from "../../../platform/clock.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { smsNotice } from "../../events/index.ts";
import { agentOf } from "../../merchants/index.ts";
import { formatAmount } from "../../money/index.ts";
import { notifyAgent } from "../agents/index.ts";
import { catalogueOf, serviceIn } from "../catalogue/index.ts";
import type { BillDeps } from "./deps.ts";
import { particularsOf } from "./encrypted.ts";

/** The service's SMS receipt, if it has one and the agent asked for it. */
export async function sendReceipt(deps: BillDeps, payment: BillPayment): Promise<Write[]> {
  const service = serviceIn(await catalogueOf(deps), payment.serviceId);
  const phone = service?.smsReceipt && particularsOf(deps, payment).receiptPhone;
  if (!service?.smsReceipt || !phone) return [];
  const { date, time } = wallClock(deps.clock.now(), deps.timeZone);
  const values = new Map([
    ["service", service.name],
    ["account", payment.account],
    ["amount", formatAmount(payment.amountMinor, payment.currency)],
    ["commission", formatAmount(payment.commissionMinor + payment.providerFeeMinor, payment.currency)],
    ["number", String(payment.number)],
    ["date", `${date} ${time}`],
  ]);
  const text = service.smsReceipt.replace(/\{(\w+)\}/g, (whole, name: string) => values.get(name) ?? whole);
  return [notifyAgent(deps, await agentOf(deps, payment.partyId), smsNotice("receipt", { phone, text }))];
}
