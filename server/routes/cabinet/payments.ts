import { z } from "zod";
import { ORDER_CURSOR, resultsSince } from "../../core/admin/index.ts";
import { bookablePayment } from "../../core/finance/index.ts";
import { terminalOf } from "../../core/merchants/index.ts";
import { addDays } from "../../core/money/index.ts";
import {
  cardForRefund,
  declineReason,
  findOrderAndExpire,
  fiscalHistoryOf,
  isReversible,
  type Order,
} from "../../core/payments/index.ts";
import { todayOf } from "../../platform/clock.ts";
import { readPublicId } from "../../platform/ids.ts";
import { isTestParty } from "../../platform/test-party.ts";
import { fail, presentCaptureLines, presentLinesLeft, presentReceipt } from "../v1/index.ts";
import type { List, Overview, PaymentPage, PaymentReceipts, PaymentRow } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { divisionOf } from "./division.ts";
import { exportOf, rowsOf } from "./payment-export.ts";
import { findPayments, paymentFilters } from "./payment-search.ts";
import { download, startOf, timeZoneOf } from "./present.ts";
import { cursorLike, PAGE_SIZE, type PartyContext, partyRoute, type Route } from "./route.ts";
import { timelineOf } from "./timeline.ts";

async function receiptsOf(deps: CabinetDeps, order: Order): Promise<PaymentReceipts | null> {
  const history = await fiscalHistoryOf(deps, order);
  const isFiscal = order.receipt || history.receipts.length > 0 || (await terminalOf(deps, order)).cashRegister;
  if (!isFiscal) return null;
  return {
    ...presentLinesLeft(history),
    ofCaptures: presentCaptureLines(history),
    receipts: history.receipts.map(presentReceipt),
  };
}

async function overviewOf({ deps, party, input }: PartyContext<{ days: "7" | "30" }>): Promise<Overview> {
  const timeZone = await timeZoneOf(deps, party);
  const first = addDays(todayOf({ clock: deps.clock, timeZone }), 1 - Number(input.days));
  const results = await resultsSince(deps, party.partyId, startOf(first, timeZone), timeZone);
  const days = Array.from({ length: Number(input.days) }, (_, index) => ({
    date: addDays(first, index),
    amount: 0,
    approved: 0,
    declined: 0,
  }));
  const declines = new Map<string, number>();
  for (const { date, code, count, amountMinor } of results) {
    const day = days.find((each) => each.date === date);
    if (!day) continue;
    day.amount += Number(amountMinor);
    day[code ? "declined" : "approved"] += count;
    const reason = code.startsWith("authentication") ? code : declineReason(code);
    if (code) declines.set(reason, (declines.get(reason) ?? 0) + count);
  }
  return {
    days,
    declines: [...declines].map(([reason, count]) => ({ reason, count })).sort((a, b) => b.count - a.count),
  };
}

const kind = "merchant";

export const PAYMENT_ROUTES: Route[] = [
  partyRoute("read", {
    at: "GET /overview",
    kind,
    input: z.strictObject({ days: z.enum(["7", "30"]).default("30") }),
    run: overviewOf,
  }),
  partyRoute("read", {
    at: "GET /payments",
    kind,
    input: paymentFilters.extend({ cursor: cursorLike(ORDER_CURSOR) }),
    async run(context): Promise<List<PaymentRow>> {
      const { rows, next = null } = await findPayments(context, PAGE_SIZE, context.input.cursor);
      return { data: await rowsOf(context.deps, context.party.partyId, rows), nextCursor: next };
    },
  }),
  partyRoute("read", {
    at: "GET /payments.csv",
    kind,
    input: paymentFilters,
    run: async (context) =>
      download(context.deps, {
        name: `${isTestParty(context.party.partyId) ? "test-" : ""}payments-${context.party.code}.csv`,
        mediaType: "text/csv",
        content: () => exportOf(context),
      }),
  }),
  partyRoute("read", {
    at: "GET /payments/:id",
    async run({ deps, party: { partyId }, params, login }) {
      const id = readPublicId("pay", params.id) ?? readPublicId("po", params.id);
      const order = id && (await findOrderAndExpire(deps, { partyId, id }));
      const [payment] = order ? await rowsOf(deps, partyId, [order]) : [];
      return order && payment
        ? ({
            payment,
            timeline: await timelineOf(deps, order, login.user.role === "operator"),
            isReversible: await isReversible(deps, order),
            isCardErased: (await cardForRefund(deps, order))?.isErased ?? false,
            isBookable: !!(await bookablePayment(deps, order)),
            fiscal: await receiptsOf(deps, order),
            division: await divisionOf(deps, order),
          } satisfies PaymentPage)
        : fail("not_found");
    },
  }),
];
