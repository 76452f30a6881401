// It walks the OpenAPI document, so a new route is tested as soon as it exists.

import { beforeAll, expect, test, vi } from "vitest";
import { FISCAL, RECEIPT } from "../../testing/api.ts";
import { backOfficeOf, PAID_DAILY, PDF } from "../../testing/back-office.ts";
import { useGateway } from "../../testing/gateway.ts";
import { inTestMode } from "../../testing/live.ts";
import { CARDS } from "../../testing/payer.ts";
import { buyByInstalments, IN_THIRDS, subscribe } from "../../testing/schedules.ts";

const gateway = useGateway({}, { isLive: true });
const PLATFORM = { ...PAID_DAILY, platform: true };
const BODIES = {
  advanceTestClock: { days: 1 },
  payTestPayment: { card: CARDS.visa },
  incrementPayment: { amount: 1 },
  chargeMandate: { amount: 1 },
  chargeAgain: { kind: "delayed", amount: 1 },
  createPayment: { amount: 1, reference: "same" },
  createErasure: { email: "guest@example.com" },
  createPaymentLink: { amount: 1 },
  createPayout: { amount: 1, reference: "same payout" },
  activateCashLink: { amount: 1 },
  addEvidence: { name: "receipt.pdf", content: PDF },
  createMissingReceipt: { contact: RECEIPT.contact, lines: [{ name: "Tea", price: 50_00, vat: "22" }] },
  createSubscription: { amount: 1, interval: "day", startDate: "2999-01-01" },
  changeSubscription: { amount: 2 },
  previewSubscriptionChange: { amount: 2 },
  createSubscriptionPlan: { name: "Basic", amount: 1, interval: "day" },
  changeInstalmentPlanMandate: ({ planMandate }) => ({ mandateId: planMandate }),
  createApiKey: { name: "Reports", scopes: ["balance:read"] },
  sendDisputeMessage: { text: "Call us" },
  answerDispute: { action: "accept" },
  createSeller: { name: "Anna" },
  createTransfer: ({ sellers }) => ({ sellerId: sellers, amount: 1 }),
  createBankPayout: { amount: 1 },
  createUpdaterRegistration: { scheme: "visa", automatic: false },
  createAccountUpdate: { cards: [{ pan: CARDS.visa, expiry: "12/40" }] },
};
const QUERIES = {
  listSavedCards: "?userId=anna",
  previewFee: "?amount=1",
  listInstalmentOffers: "?amount=300",
  getSellerStatement: "?from=2020-01-01&to=2020-01-02",
};
let operations;
let owner;
let ids;
/** The owner again, with a test key, and what it has made with that. */
let tester;
let testIds;

beforeAll(async () => {
  const { paths } = await (await fetch(`${gateway.url}/v1/openapi.json`)).json();
  operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId }]) => ({ path, method, operationId })),
  );
  const office = backOfficeOf(gateway);
  owner = await gateway.shop({ merchant: PLATFORM, terminal: { ...FISCAL, ...IN_THIRDS } });
  const disputed = await owner.paid({ receipt: RECEIPT });
  const [bankPayout] = await office.closeUntilPaid(owner);
  const dispute = await office.dispute(owner, disputed, { stage: "retrieval" });
  tester = await inTestMode(gateway, owner);
  await tester.paid({ receipt: RECEIPT });
  testIds = await oneOfEach(tester);
  // Test mode has none of these four.
  ids = {
    ...(await oneOfEach(owner)),
    disputes: dispute.id,
    "bank-payouts": bankPayout.id,
    "updater-registrations": (await owner.api("POST /updater-registrations", BODIES.createUpdaterRegistration)).id,
    "account-updates": (await owner.api("POST /account-updates", BODIES.createAccountUpdate)).id,
  };
  await vi.waitUntil(
    async () => (await owner.api(`GET /account-updates/${ids["account-updates"]}`)).completedAt,
    10_000,
  );
});

async function oneOfEach(owner) {
  const { id: sellerId } = await owner.api("POST /sellers", BODIES.createSeller);
  const payment = await owner.held(
    { splits: [{ sellerId, amount: 10_00, hold: true }], mandate: "recurring", userId: "anna", reference: "same" },
    CARDS.visa,
    {
      remember: true,
    },
  );
  const { transactions } = await payment.do("capture", { amount: 50_00, final: false });
  await owner.paid({ email: BODIES.createErasure.email });
  const plan = await buyByInstalments(owner);
  BODIES.createWebhookEndpoint = { url: owner.receiver.url, events: ["refund.cancelled"] };
  return {
    sellers: sellerId,
    transfers: (await owner.api("POST /transfers", { sellerId, amount: 1_00 })).id,
    "instalment-plans": plan.id,
    planMandate: plan.mandateId,
    subscriptions: (await subscribe(owner, BODIES.createSubscription)).id,
    customers: (await owner.api("POST /customers", { email: "anna@example.com" })).id,
    plans: (await owner.api("POST /plans", BODIES.createSubscriptionPlan)).id,
    payments: payment.id,
    capture: transactions.at(-1).number,
    refunds: (await payment.do("refunds", { amount: 1_00 })).id,
    mandates: payment.mandateId,
    "payment-links": (await owner.api("POST /payment-links", { amount: 1 })).id,
    "saved-cards": (await owner.api("GET /saved-cards?userId=anna")).data[0].id,
    payouts: (await owner.api("POST /payouts", BODIES.createPayout)).id,
    "cash-links": (await owner.api("POST /cash-links")).id,
    "fiscal-receipts": (await owner.api("GET /fiscal-receipts")).data[0].id,
    events: (await owner.api("GET /events")).data[0].id,
    "webhook-endpoints": (await owner.api("POST /webhook-endpoints", BODIES.createWebhookEndpoint)).id,
    "api-keys": (await owner.api("POST /api-keys", BODIES.createApiKey)).id,
  };
}

const subjectOf = (path) => path.replace("/test/", "/").split("/")[2];
const hasTestObject = ({ path }) => !path.includes("{") || subjectOf(path) in testIds;

function call(shop, { path, method, operationId }, headers, named = ids) {
  const filled = path
    .slice(3)
    .replace("{id}", named[subjectOf(path)])
    .replace("{refundId}", named.refunds)
    .replace("{number}", named.capture);
  const body = BODIES[operationId]?.call?.(null, named) ?? BODIES[operationId];
  return shop.api(`${method.toUpperCase()} ${filled}${QUERIES[operationId] ?? ""}`, body, headers);
}

async function rowsOf({ partyId }) {
  // The log is written a moment after its requests, or when it is stopped.
  await gateway.deps.requestLog.stop();
  const tables =
    await gateway.sql`select table_name from information_schema.columns where column_name = 'party_id' and table_schema = 'public' order by 1`;
  return Promise.all(
    tables.map(({ table_name }) =>
      gateway.sql.unsafe(`select t::text from ${table_name} t where party_id = $1 order by 1`, [partyId]).values(),
    ),
  );
}

function statusForStranger({ path, method }, isTest = false) {
  if (path.startsWith("/v1/test/") && !isTest) return 403;
  if (path.includes("{")) return 404;
  if (method !== "post") return 200;
  // A transfer names the owner's seller.
  if (path === "/v1/transfers") return 422;
  return isTest && /updater|account-updates|bank-payouts/.test(path) ? 422 : 201;
}

test("on every route, another merchant's key reads and changes nothing", async () => {
  const stranger = await gateway.shop({ merchant: PLATFORM });
  const own = await stranger.paid();
  const before = await rowsOf(owner);
  for (const operation of operations) {
    const answer = await call(stranger, operation);
    expect(answer.http, operation.operationId).toBe(statusForStranger(operation));
    expect(
      Object.values(ids).filter((id) => JSON.stringify(answer).includes(id)),
      operation.operationId,
    ).toEqual([]);
  }
  expect(await own.do(`refunds/${ids.refunds}/cancel`)).toMatchObject({ http: 404 });
  for (const query of [
    `payments?mandateId=${ids.mandates}`,
    `events?paymentId=${ids.payments}`,
    `events?endpointId=${ids["webhook-endpoints"]}`,
    `refunds?paymentId=${ids.payments}`,
    `balance-transactions?paymentId=${ids.payments}`,
    `balance-transactions?payoutId=${ids["bank-payouts"]}`,
    "mandates?userId=anna",
    "payments?disputed=true",
  ]) {
    expect((await stranger.api(`GET /${query}`)).data).toEqual([]);
  }
  expect(await stranger.balance()).toMatchObject({ amount: 97_98, payoutsInFlight: 1 });
  expect(await rowsOf(owner)).toEqual(before);
});

/** Its receipts, webhooks and schedules go on for a moment after the request that began them. */
const atRest = ({ partyId }) =>
  expect
    .poll(
      () => gateway.sql`select id from notifications where party_id = ${partyId} and due_at is not null
        union all select id from fiscal_receipts where party_id = ${partyId} and due_at is not null`,
    )
    .toHaveLength(0);

test.each([
  { key: "a test key", theirs: "live", isTest: true },
  { key: "a live key", theirs: "test", isTest: false },
])("on every route, $key reads and changes none of its own merchant's $theirs data", async ({ isTest }) => {
  const [caller, other, named] = isTest ? [tester, owner, ids] : [owner, tester, { ...ids, ...testIds }];
  const hidden = Object.values(isTest ? ids : testIds);
  const tried = isTest ? operations : operations.filter(hasTestObject);
  // The same references are in use in both modes, and only this mode's may be found.
  const repeats = { createPayment: 409, createPayout: 200 };
  await atRest(other);
  const before = await rowsOf(other);
  for (const operation of tried) {
    const { operationId } = operation;
    const answer = await call(caller, operation, {}, named);
    expect([answer.http, answer.headers.get("sluice-livemode")], operationId).toEqual([
      repeats[operationId] ?? statusForStranger(operation, isTest),
      String(!isTest),
    ]);
    expect(
      hidden.filter((id) => JSON.stringify(answer).includes(id)),
      operationId,
    ).toEqual([]);
  }
  expect(await rowsOf(other)).toEqual(before);
});

test("on every route, a missing or wrong key gets 401", async () => {
  for (const operation of operations) {
    for (const authorization of ["", "Bearer sk_wrong", `Basic ${owner.secretKey}`]) {
      expect(await call(owner, operation, { authorization }), operation.operationId).toMatchObject({
        http: 401,
        code: "unauthorised",
      });
    }
  }
});

test("the same calls with the owner's key do find their objects", async () => {
  const deletesLast = operations.toSorted((a, b) => (a.method === "delete") - (b.method === "delete"));
  for (const operation of deletesLast)
    expect((await call(owner, operation)).code ?? "ok", operation.operationId).not.toMatch(
      /not_found|invalid|internal/,
    );
});

test("and so do those with its test key", async () => {
  const inTests = operations.filter(hasTestObject);
  for (const operation of inTests.toSorted((a, b) => (a.method === "delete") - (b.method === "delete"))) {
    const { code = "ok" } = await call(tester, operation, {}, testIds);
    expect(code, operation.operationId).not.toMatch(/not_found|invalid|internal|test_mode_only/);
  }
});
