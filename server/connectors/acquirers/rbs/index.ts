// The REST API of the RBS payment gateway, which Alfa-Bank and many other banks run under their own names.
import { randomUUID } from "node:crypto";
import type { Acquirer, Capabilities, InvoiceDesk } from "../../../core/payments/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ASKED_OPERATIONS, accountOf, type BankHttp } from "../bank-api/index.ts";
import { sendCharge, statusOfCharge, withdrawCharge } from "./charges.ts";
import { type Client, clientOf } from "./client.ts";
import { banksPageDesk, ourPageDesk, sberPayDesk, sbpDesk } from "./invoices.ts";
import { memberList } from "./members.ts";
import { sendOperation, standingIn, statusOfOperation } from "./operations.ts";
import type { RbsSettings } from "./settings.ts";
import { readCallback } from "./signature.ts";

export { type RbsSettings, rbsSettings } from "./settings.ts";

const FIRST_KINDS = ["sale", "preauthorisation", "verification"];

function capabilitiesOf({ methods, currencies, cards, threeDs, holdDays }: RbsSettings): Capabilities {
  return {
    methods,
    currencies,
    operations: { ...ASKED_OPERATIONS, verification: "ask" },
    cards: { entry: cards === "own" ? "gateway" : "acquirer", threeDs: threeDs === "own" ? "gateway" : "acquirer" },
    keepsPayments: { holdDays, releasesInPart: false },
  };
}

export function openRbs({ clock }: Pick<Platform, "clock">, http: BankHttp, settings: RbsSettings): Acquirer {
  const newClient = (notAfter?: Date): Client => clientOf(http, settings, notAfter);
  // Every desk is there whatever `methods` says, so that an invoice is still asked about after its method is switched off.
  const invoices: Record<string, InvoiceDesk> = {
    card: settings.cards === "own" ? ourPageDesk(newClient) : banksPageDesk(newClient),
    sbp: { ...sbpDesk(newClient), sbp: { members: memberList(clock, http, settings) } },
    sberpay: sberPayDesk(newClient),
  };
  return {
    ...accountOf(settings),
    capabilities: capabilitiesOf(settings),
    invoices,
    send: (request) =>
      FIRST_KINDS.includes(request.document.kind)
        ? sendCharge(newClient(request.notAfter), request)
        : sendOperation(newClient(request.notAfter), request, clock.now()),
    statusOf: (request) =>
      FIRST_KINDS.includes(request.document.kind)
        ? statusOfCharge(newClient(), request)
        : statusOfOperation(newClient(), request, clock.now()),
    withdraw: (document) => withdrawCharge(newClient(), document),
    async standingOf(orderId) {
      const order = await newClient().find({ orderId });
      if (order.outcome !== "found") return undefined;
      return order.chargeback ? { heldMinor: 0n, chargedMinor: 0n } : standingIn(order);
    },
    // Only an account that the bank has let in is told that an order does not exist.
    async check() {
      const order = await newClient().find({ orderNumber: randomUUID() });
      return "cause" in order ? order.cause : undefined;
    },
    callbacks: { read: (message) => readCallback(settings.callbackKey, message), answer: "OK" },
  };
}
