import { beforeAll, expect, test } from "vitest";
import { createAgent } from "../../testing/agent.ts";
import { FISCAL, RECEIPT } from "../../testing/api.ts";
import { backOfficeOf, PAID_DAILY, PDF } from "../../testing/back-office.ts";
import { credentialsAt } from "../../testing/banks.ts";
import { browserAt, newUser, signedIn } from "../../testing/cabinet.ts";
import { useGateway } from "../../testing/gateway.ts";
import { ANNA, addSeller } from "../../testing/marketplace.ts";
import { buyByInstalments, IN_THIRDS, subscribe } from "../../testing/schedules.ts";
import { cabinetRoutes } from "./index.ts";

const gateway = useGateway();

const OF_SELLER = ["", "/transactions", "/shares", "/bank-payouts", "/card-payouts", "/statement.csv"];
/** A seller's login has these and its own account, and nobody else has these. */
const SELLERS_OWN = OF_SELLER.map((path) => `GET /seller${path}`);

/** The least role that may call each route. It is written apart from the routes, so that a new one fails here. */
const RULES = {
  anyone: ["POST /login", "POST /forgotten", "POST /password"],
  "signed-in": ["GET /me", "POST /me/password", "POST /me/totp", "POST /me/totp/confirm", "POST /me/sign-out"],
  "read-only": [
    ...["", "/overview", "/payments", "/payments.csv", "/payments/:id", "/payment-links", "/payment-links/:id/qr"],
    ...["/mandates", "/disputes", "/disputes/:id", "/bank-payouts", "/funds", "/movements", "/statement.csv"],
    ...["/registers", "/registers/:day/:terminal", "/terminals", "/terminals/:number", "/requests"],
    ...["/bill-payments", "/bill-payments/:id", "/reconciliation", "/reconciliation.csv"],
    ...["/instalment-plans", "/fiscal-receipts", "/debt"],
    ...["/customers", "/customers/:id", "/saved-cards", "/refunds", "/payment-links/:id", "/mandates/:id", "/to-do"],
    ...["/bank-payouts/:id", "/bank-payouts/:id/sums", "/bank-payouts/:id/lines.csv", "/balance-transactions"],
    ...["/payments/:id/payout", "/reviews", "/sellers", "/sellers/:id/transfers"],
    ...OF_SELLER.map((path) => `/sellers/:id${path}`),
    ...[
      "/updater-schemes",
      "/updater-registrations",
      "/account-updates",
      "/account-updates/:id",
      "/account-updates/:id/records",
    ],
    ...["/prepayments", "/payments/:id/receipt-lines", "/terminals/:number/cash-register"],
  ].map((path) => `GET ~${path}`),
  finance: [
    ...["/payments/:id/capture", "/payments/:id/cancel", "/payments/:id/refunds", "/events/:id/resend"],
    ...["/payment-links", "/payment-links/:id/deactivate", "/mandates/:id/cancel"],
    ...["/disputes/:id/evidence", "/disputes/:id/answer", "/fiscal-receipts/:id/resubmit"],
    ...["/payments/:id/approve", "/payments/:id/reject"],
    ...[
      "/bank-payouts",
      "/payments/:id/release",
      "/transfers",
      "/transfers/:id/reversals",
      "/sellers/:id/card-payouts",
    ],
    ...["/disputes/:id/messages", "/payments/:id/captures/:number/cancel"],
    ...["/fiscal-receipts/:id/corrections", "/payments/:id/missing-receipts", "/payments/:id/closing-receipts"],
    ...[
      "/subscriptions/:id/pause",
      "/subscriptions/:id/resume",
      "/subscriptions/:id/cancel",
      "/instalment-plans/:id/refunds",
      "/instalment-plans/:id/cancel",
    ],
  ]
    .map((path) => `POST ~${path}`)
    .concat(
      ["", "/:id", "/:id/history"].map((path) => `GET ~/subscriptions${path}`),
      "GET ~/disputes/:id/evidence/:file",
      "GET ~/risk-rules",
    ),
  owner: [
    ...["GET ~/users", "POST ~/users", "POST ~/users/:id", "POST ~/users/:id/reset", "GET ~/changes"],
    ...["POST ~/erasures", "POST ~/risk-rules", "POST ~/risk-rules/trial"],
    ...["GET ~/test-keys", "POST ~/test-keys", "POST ~/test-keys/:id/revoke"],
    ...["GET ~/api-keys", "POST ~/api-keys", "POST ~/api-keys/:id/revoke", "GET ~/events"],
    ...["", "/:id", "/:id/tries"].map((path) => `GET ~/webhook-endpoints${path}`),
    ...["", "/:id", "/:id/rotate-secret", "/:id/test", "/:id/disable", "/:id/enable", "/:id/delete"].map(
      (path) => `POST ~/webhook-endpoints${path}`,
    ),
    ...["POST ~/updater-registrations", "POST ~/updater-registrations/:id/cancel"],
    "GET ~/own-accounts",
    ...["", "/:id", "/:id/card-links", "/:id/users"].map((path) => `POST ~/sellers${path}`),
    "GET ~/sellers/:id/users",
    ...["", "/:number", "/:number/retire", "/:number/restore", "/:number/check"].map(
      (path) => `POST ~/own-accounts${path}`,
    ),
    ...["POST ~/terminals", "POST ~/terminals/:number", "POST ~/terminals/:number/branding"],
    ...["POST ~/terminals/:number/cash-register", "POST ~/terminals/:number/cash-register/check"],
    ...["issue", "change", "rotate", "end-overlap", "revoke"].map(
      (step) => `POST ~/terminals/:number/:protocol/${step}`,
    ),
  ],
  operator: [
    ...[
      "GET ~/contract",
      "POST ~/contract",
      "POST ~/deposits",
      "POST ~/bank-payouts/:id/return",
      "POST ~/bill-payments/:id/correct",
      "POST ~/stuck/:id",
      "POST ~/undecided/:id",
      "GET /undecided",
    ],
    ...["GET ~/closing", "POST ~/close", "POST ~/reopen", "GET ~/stores", "POST ~/stores", "POST ~/stores/:code"],
    "POST ~/disputes/:id/fee-claims",
    ...["GET /awaiting-sellers", ...["approve", "suspend", "resume"].map((step) => `POST ~/sellers/:id/${step}`)],
    ...[
      "GET /choices",
      "GET /choices/owners",
      "GET ~/acquirers",
      "GET /tariffs/:code",
      "GET /overview",
      "GET /days/:day",
    ],
    ...["GET /users", "POST /users", "POST /users/:id", "POST /users/:id/reset", "GET /changes"],
    ...["GET /parties", "POST /parties", "GET /new-party", "GET /settings/:list", "POST /settings/:list"],
    ...[
      "GET /stuck",
      "GET /links",
      "GET /provider-deposits",
      "GET /stop-list",
      "POST /stop-list",
      "POST /stop-list/remove",
    ],
    ...["GET /days", "POST /days/:day/close", "GET /days/:day/files", "GET /days/:day/files/:name"],
    ...[
      "GET /mismatches",
      "GET /mismatches.csv",
      "GET /mismatches/message",
      "POST /mismatches/write-off",
      "POST /settlement-files",
    ],
    ...["POST ~/payments/:id/book-refund", "POST ~/payments/:id/book-chargeback", "POST ~/fee-payments"],
    ...["GET /transfers", "POST /transfers/book-transfer", "POST /transfers/book-charge"],
    ...["POST /transfers/book-payment", "POST /transfers/book-bank-fee", "POST ~/covers", "GET /attention"],
    ...["GET /batches", "GET /batches/:id", "GET /batches/:id/files/:name", "POST /batches/:id/hand-over"],
    ...[
      "POST /batches/:id/confirm",
      "POST /batches/:id/return",
      "POST ~/pay-now",
      "POST ~/demands",
      "POST ~/demands/withdraw",
    ],
    ...["GET /bank-statements", "POST /bank-statements", "GET /bank-lines", "POST /bank-lines/match"],
    ...["POST /bank-lines/:id/assign", "POST /bank-lines/:id/dismiss", "GET /corrections", "POST /corrections/:id"],
    ...["GET /correctable", "GET ~/correctable", "POST /corrections", "POST ~/corrections"],
    ...["GET /routing", "POST /routing", "GET /routing/report", "GET /acquirers"],
    ...["GET ~/routing", "POST ~/routing", "GET ~/routing/sample"],
    ...["GET /risk-rules", "POST /risk-rules", "POST /risk-rules/trial", "GET /reviews", "GET /reviews/waiting"],
    ...["GET /rates", "POST /rates", "POST /rate-files"],
    ...["GET /application-files", "POST /application-files", "GET /applications.xml"],
    ...["", "/applications", "/response"].map((path) => `GET /application-files/:id${path}`),
  ],
};
const RANKS = Object.keys(RULES);
const ROLES = RANKS.slice(2);
const GUARDED = ROLES.flatMap((least) => RULES[least].map((route) => ({ route, least })));
const isAgents = (route) => /bill-payments|reconciliation|deposits/.test(route);

let users;
let parties;

beforeAll(async () => {
  parties = {
    own: await gateway.shop({ merchant: { platform: true } }),
    other: await gateway.shop({ merchant: { ...PAID_DAILY, platform: true }, terminal: { ...FISCAL, ...IN_THIRDS } }),
  };
  users = {};
  for (const role of ROLES) users[role] = await signedIn(gateway, role, role === "operator" ? undefined : parties.own);
});

/** With ids that name nothing and a body that no route takes, so that a route which admits the caller changes nothing. */
const probe = (user, route, { partyId }) =>
  user(route.replace("~", `/parties/${partyId}`).replace(":number", "7").replace(/:\w+/g, "x"), { stranger: true });

test("every route has an access rule", () => {
  const served = cabinetRoutes(gateway.deps)
    .routes.map(({ method, path }) => `${method} ${path}`.replace("/cabinet/api", "").replace("/parties/:party", "~"))
    .filter((route) => !["ALL /*", "GET /cabinet/*"].includes(route));
  expect(served.sort()).toEqual([...Object.values(RULES).flat(), ...SELLERS_OWN].sort());
});

test("nobody gets past the login without one", async () => {
  for (const route of [...RULES["signed-in"], ...SELLERS_OWN, ...GUARDED.map((each) => each.route)])
    expect(await probe(browserAt(gateway), route, parties.own), route).toMatchObject({ http: 401, code: "signed_out" });
});

test.each(ROLES)("a user who is %s gets into the routes of that role and those below, and no others", async (role) => {
  const agent = await createAgent(gateway);
  const ofAgent = role === "operator" ? users.operator : await signedIn(gateway, role, agent);
  for (const { route, least } of GUARDED) {
    const { http } = await (isAgents(route) ? probe(ofAgent, route, agent) : probe(users[role], route, parties.own));
    const isAdmitted = RANKS.indexOf(role) >= RANKS.indexOf(least);
    const admitted = route.includes(":") ? [404, 422] : [200, 422];
    expect(isAdmitted ? admitted : [403], route).toContain(http);
  }
});

test("a seller's login gets into its own routes and no others, and nobody else gets into those", async () => {
  const seller = await addSeller(parties.own, ANNA);
  const user = await signedIn(gateway, "seller", { ...parties.own, seller });
  for (const { route } of GUARDED)
    for (const partyId of [parties.own.partyId, `test-${parties.own.partyId}`]) {
      const named = route.replace("sellers/:id", `sellers/${seller.id}`);
      expect(await probe(user, named, { partyId }), route).toMatchObject({ http: 403, code: "forbidden" });
    }
  for (const route of SELLERS_OWN) {
    expect((await user(route.replace(".csv", ".csv?from=2027-01-01&to=2027-01-01"))).http, route).toBe(200);
    for (const role of ROLES) expect((await users[role](route)).http, `${role} ${route}`).toBe(403);
  }
});

test.each(ROLES.slice(0, -1))("to a user who is %s, another party does not exist", async (role) => {
  const agent = await createAgent(gateway);
  for (const { route } of GUARDED.filter((each) => each.route.includes("~")))
    expect(await probe(users[role], route, isAgents(route) ? agent : parties.other), route).toMatchObject({
      http: 404,
      code: "not_found",
    });
});

test("another party's ids name nothing under one's own party, though they do under theirs", async () => {
  const [{ other }, office] = [parties, backOfficeOf(gateway)];
  const [agent, ownAgent] = [await createAgent(gateway), await createAgent(gateway)];
  await other.configure({ otherTerminals: [{ number: "77" }] });
  const [paid, disputed] = [await other.paid({ mandate: "recurring" }), await other.paid({ receipt: RECEIPT })];
  await agent.paid();
  const [payout] = await office.closeUntilPaid(other);
  await office.exchange();
  const [event] = (await other.api("GET /events")).data;
  const [{ id: eventRow }] = await gateway.sql`select id from notifications where party_id = ${other.partyId} limit 1`;
  const [bill] = (await users.operator(`GET /parties/${agent.partyId}/bill-payments`)).data;
  const [{ day }] = (await users.operator(`GET /parties/${other.partyId}/registers`)).data;
  const ids = {
    ...{ payments: paid.id, events: event.id, mandates: paid.mandateId, "bank-payouts": payout.id, stuck: eventRow },
    "payment-links": (await other.api("POST /payment-links", { amount: 100 })).id,
    disputes: (await office.dispute(other, disputed)).id,
    users: (await newUser(gateway, "finance", other)).id,
    "bill-payments": bill.id,
    undecided: (await gateway.sql`select id from documents where party_id = ${other.partyId} limit 1`)[0].id,
    "fiscal-receipts": (await other.api("GET /fiscal-receipts")).data[0].id,
    subscriptions: (await subscribe(other, { startDate: "2999-01-01" })).id,
    customers: (await other.api("POST /customers", {})).id,
    "api-keys": (await other.api("POST /api-keys", { name: "CI", scopes: ["*"] })).id,
    "webhook-endpoints": (await other.api("POST /webhook-endpoints", { url: other.receiver.url })).id,
    "updater-registrations": (await other.api("POST /updater-registrations", { scheme: "visa" })).id,
    "account-updates": (await other.api("POST /account-updates", { cards: [{ token: paid.mandateId }] })).id,
    "instalment-plans": (await buyByInstalments(other)).id,
  };
  ids.sellers = (await addSeller(other, ANNA)).id;
  await other.paid();
  ids.transfers = (await other.api("POST /transfers", { sellerId: ids.sellers, amount: 1 })).id;
  await users.operator(`POST /parties/${other.partyId}/test-keys`, { name: "CI", terminal: "1001" });
  ids["test-keys"] = (await users.operator(`GET /parties/${other.partyId}/test-keys`)).data[0].id;
  const evidence = await other.api(`POST /disputes/${ids.disputes}/evidence`, { name: "a.pdf", content: PDF });
  const captured = await (await other.held()).do("capture");
  const account = { type: "rbs", settings: await credentialsAt(gateway, "rbs", "other") };
  await users.operator(`POST /parties/${other.partyId}/own-accounts`, account);
  await users.operator(`POST /parties/${other.partyId}/stores`, { code: "theirs" });
  const sum = { amount: 1, reference: "1" };
  const { type: _, ...registerLogin } = await (await fetch(`${gateway.sandboxUrl}/atol/link`)).json();
  const bodies = {
    ...{
      "cash-register": { ...FISCAL.cashRegister, registerLogin },
      corrections: { lines: RECEIPT.lines },
      "missing-receipts": { lines: RECEIPT.lines },
    },
    ...{ "own-accounts": { settings: {} }, "book-refund": sum, "book-chargeback": sum },
    ...{ evidence: { name: "a.pdf", content: PDF }, answer: { action: "accept" }, return: { reason: "closed" } },
    ...{ undecided: { outcome: "approved", reason: "asked" }, correct: { outcome: "failed", reason: "asked" } },
    ...{ messages: { text: "Call us" }, "fee-claims": { ...sum, text: "Costs" } },
    ...{ "card-payouts": { amount: 1 }, suspend: { reason: "asked" } },
    ...{ issue: { value: {} }, change: { value: {} }, rotate: { overlapHours: 1 } },
    ...{ stuck: { kind: "notification", action: "resend" }, users: { role: "owner", isActive: true } },
  };
  const ofSellers = { approve: { digest: "0" }, users: { email: "seller@example.com" } };
  const withIds = GUARDED.filter(({ route }) => /~.*:/.test(route));
  const ownerOfAgent = await signedIn(gateway, "owner", ownAgent);
  for (const { route, least } of withIds) {
    const steps = route.split("/");
    const body =
      (steps[1] === "sellers" && ofSellers[steps.at(-1)]) ||
      (bodies[steps.at(-1)] ?? (steps.length === 3 ? bodies[steps[1]] : undefined));
    const named = route
      .replace("statement.csv", `statement.csv?from=${day}&to=${day}`)
      .replace(":id/captures/:number", `${captured.id}/captures/${captured.transactions.at(-1).number}`)
      .replace(":file", evidence.id)
      .replace(":code", "theirs")
      .replace(":id", ids[steps[1]])
      .replace("own-accounts/:number", "own-accounts/1")
      .replace(/:number|:terminal/, "77")
      .replace(":protocol", "api")
      .replace(":day", day);
    const under = ({ partyId }) => named.replace("~", `/parties/${partyId}`);
    const [mine, theirs] = isAgents(route) ? [ownAgent, agent] : [parties.own, other];
    const caller = least === "operator" ? users.operator : isAgents(route) ? ownerOfAgent : users.owner;
    expect(await caller(under(mine), body), route).toMatchObject({ http: 404, code: "not_found" });
    expect((await users.operator(under(theirs), body)).http, route).not.toBe(404);
  }
});

test("a party's owner cannot make an operator, or touch one", async () => {
  const { owner, operator } = users;
  expect(await owner("POST ~/users", { email: "new@example.com", role: "operator" })).toMatchObject({ http: 422 });
  expect(await owner(`POST ~/users/${users.finance.id}`, { role: "operator", isActive: true })).toMatchObject({
    http: 422,
  });
  expect(await owner(`POST ~/users/${operator.id}/reset`)).toMatchObject({ http: 404 });
  expect(await owner(`POST ~/users/${owner.id}/reset`)).toMatchObject({ http: 403 });
});

test.each([
  ["no token", { "x-csrf-token": "" }],
  ["another login's token", () => ({ "x-csrf-token": users.finance.kept.csrfToken })],
  ["a form's content type", { "content-type": "text/plain" }],
  ["another site as its source", { "sec-fetch-site": "same-site" }],
])("a change with %s is refused", async (_, headers) => {
  const answer = await users.owner("POST ~/payment-links", { amount: 100 }, headers.call?.() ?? headers);
  expect(answer).toMatchObject({ http: 403, detail: "The CSRF token is missing or wrong" });
  expect((await parties.own.api("GET /payment-links")).data).toEqual([]);
});
