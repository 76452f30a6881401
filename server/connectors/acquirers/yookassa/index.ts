// YooKassa, version 3 of its API.
import {
  type Acquirer,
  type AcquirerRequest,
  type AcquirerResult,
  isFirstAuthorisation,
} from "../../../core/payments/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ASKED_OPERATIONS, accountOf, type BankHttp } from "../bank-api/index.ts";
import { charge, statusOfCharge } from "./charge.ts";
import { check } from "./check.ts";
import { type BeginClient, type Client, clientsOf } from "./client.ts";
import { APPROVED, NOT_FOUND, NOT_OFFERED } from "./codes.ts";
import { paymentById } from "./find.ts";
import { endHold, statusOfHold } from "./holds.ts";
import { desksOf } from "./invoices.ts";
import { notificationReader } from "./notification.ts";
import { changesNothing, operationOf, sendsMoneyBack } from "./operation.ts";
import { receiptsAt } from "./receipt.ts";
import { sendRefund, statusOfRefund } from "./refunds.ts";
import type { YookassaSettings } from "./settings.ts";
import { standingAt } from "./statuses.ts";

export { secretKeyText, shopIdText, type YookassaSettings, yookassaSettings } from "./settings.ts";

/** YooKassa frees a card's hold after seven days by itself. A day less leaves time to repeat a capture that went unanswered. */
const HOLD_DAYS = 6;

async function send(begin: BeginClient, request: AcquirerRequest): Promise<AcquirerResult> {
  if (isFirstAuthorisation(request.document)) return charge(begin, request);
  const operation = operationOf(request);
  if (!operation) return { ...NOT_OFFERED, isCertain: true };
  if (changesNothing(operation)) return { outcome: "approved", responseCode: APPROVED };
  return (sendsMoneyBack(operation) ? sendRefund : endHold)(begin(request.notAfter), operation);
}

async function statusOf(client: Client, request: AcquirerRequest): Promise<AcquirerResult> {
  if (isFirstAuthorisation(request.document)) return statusOfCharge(client, request);
  const operation = operationOf(request);
  if (!operation || changesNothing(operation)) return NOT_FOUND;
  return (sendsMoneyBack(operation) ? statusOfRefund : statusOfHold)(client, operation);
}

export function openYookassa(
  platform: Pick<Platform, "clock" | "log">,
  http: BankHttp,
  settings: YookassaSettings,
): Acquirer {
  const begin = clientsOf(platform, http, settings);
  return {
    ...accountOf(settings),
    capabilities: {
      methods: settings.methods,
      currencies: ["RUB"],
      operations: { ...ASKED_OPERATIONS, verification: "ask" },
      cards: { entry: settings.cards === "own" ? "gateway" : "acquirer", threeDs: "acquirer" },
      takesReceipts: settings.receipts,
      keepsPayments: { holdDays: HOLD_DAYS, releasesInPart: false },
    },
    send: (request) => send(begin, request),
    statusOf: (request) => statusOf(begin(), request),
    async standingOf(reference) {
      const found = await paymentById(begin(), reference);
      return typeof found === "string" ? undefined : standingAt(found);
    },
    receipts: receiptsAt(begin, settings),
    check: () => check(begin()),
    callbacks: { read: notificationReader(begin), answer: "OK" },
    invoices: desksOf(begin, settings),
  };
}
