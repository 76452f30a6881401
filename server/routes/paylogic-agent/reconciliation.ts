import { z } from "zod";
import { element } from "../../../agent-protocol/xml/index.ts";
import { type BillPayment, paymentsOf, totalsOf } from "../../core/billpay/index.ts";
import { after, SECOND_MS } from "../../platform/clock.ts";
import type { Point, SingleOperation } from "./point.ts";
import { stateOf } from "./states.ts";
import { CODES, failure, flag, int4, readElement, time, writeTime } from "./wire.ts";

const PAGE_SIZE = 1000;

const attributes = z
  .object({ begin: time, end: time, payments: flag, offset: int4.default(0) })
  .refine(({ begin, end }) => begin <= end, { path: ["end"], error: "must not be before begin" });

/** A period that ends at 23:59:59 means to have that second, and one that ends at 00:00:00 leaves it to the next. */
function boundOf(end: Date): Date {
  return end.getUTCSeconds() === 59 ? after(end, SECOND_MS - end.getUTCMilliseconds()) : end;
}

/** A payment for a charged bill has no id of the agent's, and its bill's number must not be taken for one. */
const idsOf = (point: Point, { protocol, reference }: BillPayment): Record<string, string> =>
  protocol === point.protocol ? { id: reference } : { id: "0", "bill-id": reference };

export const reconciliation: SingleOperation = async (deps, point, asked) => {
  const given = readElement(asked, attributes);
  if ("cause" in given) return failure(CODES.failed, given.cause);
  const { begin, end, payments: isListed, offset } = given.value;
  const period = { from: begin, before: boundOf(end) };
  const { count, amountMinor: sum } = await totalsOf(deps, point, period);
  if (!isListed) return element("result", { code: 0, total: count, sum });
  const rows = (await paymentsOf(deps, point, period, offset, PAGE_SIZE)).map((payment) =>
    element("payment", {
      ...{ ...idsOf(point, payment), date: writeTime(payment.takenAt, deps.timeZone), ...stateOf(payment) },
      ...{ trans: payment.number ?? 0, sum: payment.amountMinor, service: payment.serviceId },
    }),
  );
  return element("result", { code: 0, total: rows.length, sum, count, offset }, rows);
};
