// The native API. Each subject is a folder: `schemas.ts` has what it takes and sends, `present.ts` turns the core's rows into
// that, and `operations.ts` has its routes. The OpenAPI document and the client's types both come from the schemas.

import { Hono } from "hono";
import type { Env } from "../http/deps.ts";
import { onFailure } from "../http/shell.ts";
import { ACCOUNT_UPDATE_OPERATIONS } from "./account-updater/operations.ts";
import { REGISTRATION_OPERATIONS } from "./account-updater/registration-operations.ts";
import { KEY_OPERATIONS } from "./api-keys/operations.ts";
import { LIST_BALANCE_TRANSACTIONS } from "./balance-transactions/operations.ts";
import { CUSTOMER_OPERATIONS } from "./customers/operations.ts";
import type { ApiDeps } from "./deps.ts";
import { dispatch, refuse } from "./dispatch.ts";
import { DISPUTE_OPERATIONS } from "./disputes/operations.ts";
import { CREATE_ERASURE } from "./erasures/operations.ts";
import { EVENT_OPERATIONS } from "./events/operations.ts";
import { FISCAL_RECEIPT_OPERATIONS } from "./fiscal-receipts/operations.ts";
import { INSTALMENT_OPERATIONS } from "./instalments/operations.ts";
import { CHARGE_AGAIN, CHARGE_MANDATE } from "./mandates/charge-operations.ts";
import { MANDATE_OPERATIONS } from "./mandates/operations.ts";
import { MONEY_OPERATIONS } from "./money/operations.ts";
import type { Operation } from "./operation.ts";
import { LINK_OPERATIONS } from "./payment-links/operations.ts";
import { CANCEL_CAPTURE } from "./payments/cancel-capture.ts";
import { CAPTURE_AND_REFUND_OPERATIONS } from "./payments/money-operations.ts";
import { PAYMENT_OPERATIONS } from "./payments/operations.ts";
import { PAYOUT_OPERATIONS } from "./payouts/operations.ts";
import { PLAN_OPERATIONS } from "./plans/operations.ts";
import { LINK_CUSTOMER, LINK_SUBSCRIPTION } from "./portal-links/operations.ts";
import { fail } from "./problems.ts";
import { referenceRoutes } from "./reference/index.ts";
import { REFUND_OPERATIONS } from "./refunds/operations.ts";
import { REVIEW_OPERATIONS } from "./reviews/operations.ts";
import { SAVED_CARD_OPERATIONS } from "./saved-cards/operations.ts";
import { SBP_OPERATIONS } from "./sbp/operations.ts";
import { SELLER_MONEY_OPERATIONS } from "./sellers/money-operations.ts";
import { SELLER_OPERATIONS } from "./sellers/operations.ts";
import { SHARE_OPERATIONS } from "./splits/operations.ts";
import { SUBSCRIPTION_CHANGES } from "./subscriptions/change-operations.ts";
import { SUBSCRIPTION_OPERATIONS } from "./subscriptions/operations.ts";
import { ADVANCE_TEST_CLOCK } from "./test-mode/clock.ts";
import { PAY_TEST_PAYMENT } from "./test-mode/pay.ts";
import { TRANSFER_OPERATIONS } from "./transfers/operations.ts";
import { ENDPOINT_OPERATIONS } from "./webhook-endpoints/operations.ts";

export { presentKey } from "./api-keys/present.ts";
export type { ApiDeps } from "./deps.ts";
export { apiBusy, dispatchAs, readInput, refuse } from "./dispatch.ts";
export { payerNameIn } from "./erasures/operations.ts";
export { createErasure } from "./erasures/schemas.ts";
export { apiChannel, endpointChannel } from "./events/channel.ts";
export { queueDeclineWebhooks } from "./events/declined.ts";
export { apiAccountWebhookFormats, apiScheduleWebhookFormat, apiWebhookFormat } from "./events/formats.ts";
export { givenId } from "./fields.ts";
export { receiptOfCharge, receiptOfOperation, receiptOfSale } from "./fiscal-receipts/content.ts";
export { presentCaptureLines, presentLinesLeft, presentReceipt } from "./fiscal-receipts/present.ts";
export { givenReceipt } from "./fiscal-receipts/schemas.ts";
export { presentPayment, presentPayments, presentTransaction, statesOf } from "./payments/present.ts";
export { paymentStatus } from "./payments/schemas.ts";
export { type Failure, fail, invalid } from "./problems.ts";
export { endReview } from "./reviews/operations.ts";
export { API_SETTINGS } from "./settings.ts";
export { issueTestKey } from "./test-mode/keys.ts";

const GROUPS = {
  Payments: [...PAYMENT_OPERATIONS, ...CAPTURE_AND_REFUND_OPERATIONS, CANCEL_CAPTURE, CHARGE_AGAIN],
  Refunds: REFUND_OPERATIONS,
  Reviews: REVIEW_OPERATIONS,
  "Payment links": LINK_OPERATIONS,
  Customers: [...CUSTOMER_OPERATIONS, LINK_CUSTOMER, CREATE_ERASURE],
  Mandates: [...MANDATE_OPERATIONS, CHARGE_MANDATE],
  Instalments: INSTALMENT_OPERATIONS,
  Plans: PLAN_OPERATIONS,
  Subscriptions: [...SUBSCRIPTION_OPERATIONS, ...SUBSCRIPTION_CHANGES, LINK_SUBSCRIPTION],
  "Saved cards": SAVED_CARD_OPERATIONS,
  "Account updater": [...REGISTRATION_OPERATIONS, ...ACCOUNT_UPDATE_OPERATIONS],
  SBP: SBP_OPERATIONS,
  Payouts: PAYOUT_OPERATIONS,
  Sellers: [...SELLER_OPERATIONS, ...SELLER_MONEY_OPERATIONS],
  Transfers: [...SHARE_OPERATIONS, ...TRANSFER_OPERATIONS],
  "Fiscal receipts": FISCAL_RECEIPT_OPERATIONS,
  Disputes: DISPUTE_OPERATIONS,
  Money: [...MONEY_OPERATIONS, LIST_BALANCE_TRANSACTIONS],
  Events: EVENT_OPERATIONS,
  "Webhook endpoints": ENDPOINT_OPERATIONS,
  Keys: KEY_OPERATIONS,
  "Test mode": [PAY_TEST_PAYMENT, ADVANCE_TEST_CLOCK],
};

export const OPERATIONS: readonly Operation[] = Object.values(GROUPS).flat();

export function apiRoutes(deps: ApiDeps): Hono<Env> {
  const app = new Hono<Env>().onError(onFailure(deps, () => refuse(deps, fail("internal_error"))));
  app.route("/", referenceRoutes(GROUPS, deps.publicUrl));
  for (const operation of OPERATIONS) {
    app.on(operation.method, operation.path.replace(/\{(\w+)\}/g, ":$1"), (c) => dispatch(deps, c, operation));
  }
  return app.all("/v1/*", (c) =>
    refuse(deps, fail("not_found", `There is no ${c.req.method} at this path; see /v1/docs`)),
  );
}
