// T-Bank's internet acquiring, version 2 of its API.
import { randomUUID } from "node:crypto";
import { type Acquirer, isFirstAuthorisation } from "../../../core/payments/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ASKED_OPERATIONS, accountOf, type BankHttp } from "../bank-api/index.ts";
import { plain } from "./answers.ts";
import { charge, statusOfCharge, withdrawCharge } from "./charge.ts";
import { type Client, clientsOf, isSuccess } from "./client.ts";
import { accountFaultOf, isDoubtful } from "./codes.ts";
import { desksOf } from "./invoices.ts";
import { readNotification } from "./notification.ts";
import { sendOperation, statusOfOperation } from "./operations.ts";
import { receiptsAt } from "./receipt.ts";
import type { TbankSettings } from "./settings.ts";
import { stateOf } from "./state.ts";
import { standingAt } from "./statuses.ts";

export { type TbankSettings, tbankSettings } from "./settings.ts";

/** The bank allows seven days and counts the first as a whole one, however late in it the hold was made. */
const HOLD_DAYS = 6;

/** It asks about an order that cannot exist, which the bank tells only to a caller who has signed rightly. */
async function check(client: Client): Promise<string | undefined> {
  const reply = await client.post("CheckOrder", { OrderId: randomUUID() }, plain);
  if (!("body" in reply)) return reply.cause;
  const code = reply.body.ErrorCode;
  if (isSuccess(reply.body)) return undefined;
  return accountFaultOf(code) ?? (isDoubtful(code) ? `the bank has a fault of its own (error ${code})` : undefined);
}

export function openTbank(
  platform: Pick<Platform, "clock" | "log">,
  http: BankHttp,
  settings: TbankSettings,
): Acquirer {
  const begin = clientsOf(platform, http, settings);
  return {
    ...accountOf(settings),
    capabilities: {
      methods: settings.methods,
      currencies: ["RUB"],
      operations: ASKED_OPERATIONS,
      cards: { entry: settings.cards === "own" ? "gateway" : "acquirer", threeDs: "acquirer" },
      takesReceipts: settings.receipts,
      // `Cancel` can free part of a hold, but by the manual `Confirm` then takes nothing: it is only for AUTHORIZED.
      keepsPayments: { holdDays: HOLD_DAYS, releasesInPart: false },
    },
    send: (request) =>
      (isFirstAuthorisation(request.document) ? charge : sendOperation)(begin(request.notAfter), request),
    statusOf: (request) =>
      (isFirstAuthorisation(request.document) ? statusOfCharge : statusOfOperation)(begin(), request),
    withdraw: (document) => withdrawCharge(begin(), document),
    async standingOf(reference) {
      const state = await stateOf(begin(), reference);
      return "outcome" in state ? undefined : standingAt(state);
    },
    receipts: receiptsAt(begin, settings),
    check: () => check(begin()),
    callbacks: { read: (message) => readNotification(settings, message), answer: "OK" },
    invoices: desksOf(begin, settings),
  };
}
