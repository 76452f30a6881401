// What a merchant can do through the native API, it does here through the very same operations.

import { type Terminal, terminalsOf } from "../../core/merchants/index.ts";
import { findLink, findOrderAndExpire, mayPayOut } from "../../core/payments/index.ts";
import { readPublicId } from "../../platform/ids.ts";
import { paymentLinkUrl } from "../checkout/index.ts";
import { drawQr } from "../sources/qr-image.ts";
import { dispatchAs, fail, OPERATIONS } from "../v1/index.ts";
import type { Operation } from "../v1/operation.ts";
import { withNames } from "./names.ts";
import { type PartyContext, partyRoute, type ROLES_BY_ACCESS, type Route } from "./route.ts";

export type Offer = [operation: string, access: keyof typeof ROLES_BY_ACCESS, action?: string];

const OFFERED: Offer[] = [
  ["capturePayment", "money", "capture"],
  ["cancelPayment", "money", "cancel"],
  ["cancelCapture", "money", "cancel capture"],
  ["createRefund", "money", "refund"],
  ["resendEvent", "money", "send notification again"],
  ["listPaymentLinks", "read"],
  ["createPaymentLink", "money", "create payment link"],
  ["deactivatePaymentLink", "money", "deactivate payment link"],
  ["listMandates", "read"],
  ["cancelMandate", "money", "cancel mandate"],
  // Each has its payer's link, with which a reader could cancel it.
  ["listSubscriptions", "money"],
  ["cancelSubscription", "money", "cancel subscription"],
  ["listInstalmentPlans", "read"],
  ["refundInstalmentPlan", "money", "refund instalment plan"],
  ["cancelInstalmentPlan", "money", "cancel instalment plan"],
  ["listFiscalReceipts", "read"],
  ["resubmitFiscalReceipt", "money", "resubmit fiscal receipt"],
  ["correctFiscalReceipt", "money", "correct fiscal receipt"],
  ["createMissingReceipt", "money", "make missing fiscal receipt"],
  ["createClosingReceipt", "money", "close prepayment"],
  ["listPrepayments", "read"],
  ["getPaymentLines", "read"],
  ["listDisputes", "read"],
  ["getDispute", "read"],
  ["addEvidence", "money", "add evidence"],
  ["answerDispute", "money", "answer dispute"],
  ["sendDisputeMessage", "money", "write to issuer"],
  ["listBankPayouts", "read"],
  ["createBankPayout", "money", "ask for bank payout"],
];

/** These are about the merchant's balance and not a terminal's sales, so any terminal that allows them will do. */
const PAYING_OUT = ["createBankPayout", "createPayout", "createCardLink", "createTransfer", "reverseTransfer"];

/**
 * A payment is acted on by its own terminal, whose settings then apply. Anything else goes by the one named, or the first. An active
 * terminal stands in for a closed one, so that what a closed store has sold can still be refunded.
 */
async function actingTerminal(
  { deps, c, party: { partyId }, params }: PartyContext<unknown>,
  operationId: string,
): Promise<Terminal | undefined> {
  const [all, id, named] = [
    await terminalsOf(deps, partyId),
    readPublicId("pay", params.id),
    c.req.header("x-terminal"),
  ];
  const order = id ? await findOrderAndExpire(deps, { partyId, id }) : undefined;
  if (named && !order) return all.find(({ number }) => number === named);
  if (PAYING_OUT.includes(operationId))
    return all.find(mayPayOut) ?? all.find(({ state }) => state === "active") ?? all[0];
  const usual = order ? all.find((terminal) => terminal.id === order.terminalId) : all[0];
  return (usual?.state === "closed" && all.find(({ state }) => state === "active")) || usual;
}

function operationNamed(id: string): Operation {
  const operation = OPERATIONS.find((each) => each.id === id);
  if (!operation) throw new Error(`the API has no operation ${id}`);
  return operation;
}

export async function runNative(
  context: PartyContext<unknown>,
  id: string,
  body: Buffer | undefined,
): Promise<unknown> {
  const [{ deps, c }, operation, terminal] = [context, operationNamed(id), await actingTerminal(context, id)];
  if (terminal) return withNames(deps, terminal.partyId, id, await dispatchAs(deps, c, operation, terminal, body));
  return operation.method === "get" && !operation.path.includes("{")
    ? { data: [], nextCursor: null }
    : fail("not_found", "The merchant has no such terminal");
}

/** Every change in the cabinet is a POST, so a DELETE gets `/delete` at the end of its path. */
export function nativeRoute([id, access, action]: Offer): Route {
  const operation = operationNamed(id);
  const path =
    operation.path.slice("/v1/".length).replace(/\{(\w+)\}/g, ":$1") + (operation.method === "delete" ? "/delete" : "");
  const made = partyRoute(access, {
    ...{ at: `${operation.method === "get" ? "GET" : "POST"} /${path}`, action, maxBodyBytes: operation.maxBodyBytes },
    unlogged: operation.personalFields,
    kind: id === "listBankPayouts" ? undefined : "merchant",
    run: (context) => runNative(context, id, context.input as Buffer | undefined),
  });
  return { ...made, input: undefined };
}

export const NATIVE_ROUTES: Route[] = [
  ...OFFERED.map(nativeRoute),
  partyRoute("read", {
    at: "GET /payment-links/:id/qr",
    kind: "merchant",
    async run({ deps, c, party: { partyId }, params }) {
      const id = readPublicId("lnk", params.id);
      const link = id && (await findLink(deps, { partyId, id }));
      return link
        ? c.body(new Uint8Array(await drawQr(paymentLinkUrl(deps, link), 600, 600)), 200, {
            "content-type": "image/png",
          })
        : fail("not_found");
    },
  }),
];
