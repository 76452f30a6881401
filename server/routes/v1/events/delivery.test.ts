import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS, SECOND_MS } from "../../../platform/clock.ts";
import { retryAfterMs } from "../../../platform/retry-after.ts";
import { signedIn } from "../../../testing/cabinet.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";

const gateway = useGateway();
const eventsOf = async (shop) => (await shop.api("GET /events?type=payment.succeeded")).data;
const resultsOf = async (shop) =>
  (await eventsOf(shop)).map(({ delivery }) => `${delivery.status} ${delivery.lastResult}`);
const withLogin = (url, login) => url.replace("://", `://${login}@`);
const basic = (login) => `Basic ${Buffer.from(login).toString("base64")}`;

async function shopAnswering(status, headers = {}) {
  const shop = await gateway.shop();
  await shop.configure({ api: { webhookUrl: `${shop.receiver.url}/hook` } });
  Object.assign(shop.receiver, { headers, respond: () => status });
  return shop;
}

test("every protocol's notification names its sender, and a login in its address goes as Basic", async () => {
  const shop = await gateway.shop();
  const url = withLogin(shop.receiver.url, "shop:p%40ss%3A%D1%8F100%");
  await shop.configure({ api: { webhookUrl: `${url}/hook` }, vseplatezhi: { notifyUrl: `${url}/vp` } });
  await (await shop.order()).enter(CARDS.visa);
  const sent = { "user-agent": "Sluice", authorization: basic("shop:p@ss:я100%") };
  await expect.poll(() => shop.receiver.requests).toMatchObject([{ headers: sent }, { headers: sent }]);
});

test("the cabinet never shows a login, keeps it when its form is saved, and takes it to no other server", async () => {
  const shop = await gateway.shop();
  const owner = await signedIn(gateway, "owner", shop);
  const save = (webhookUrl) => owner("POST ~/terminals/1001/api/change", { value: { webhookUrl } });
  await save(withLogin(`${shop.receiver.url}/hook`, "shop:opensesame"));
  const page = await owner("GET ~/terminals/1001");
  const { webhookUrl } = page.credentials.find(({ protocol }) => protocol === "api").value;
  expect(webhookUrl).toBe(withLogin(`${shop.receiver.url}/hook`, "***"));
  expect(JSON.stringify(await save("https://***@other.example/hook"))).toContain("must be typed again");
  expect(await save(`${webhookUrl}2`)).toMatchObject({ http: 200 });
  await shop.paid();
  await expect
    .poll(() => shop.receiver.requests)
    .toMatchObject([{ path: "/hook2", headers: { authorization: basic("shop:opensesame") } }]);
  const seen = JSON.stringify([page, await owner("GET ~/changes")]) + gateway.logLines + (await gateway.everyRow());
  expect(seen).not.toContain("opensesame");
});

test.each([
  { until: "an event is sent again", revive: (shop, { id }) => shop.api(`POST /events/${id}/resend`), requests: 3 },
  {
    until: "the terminal is changed",
    revive: (shop) =>
      shop.configure({ api: { webhookUrl: `${shop.receiver.url}/hook` }, terminal: { refunds: false } }),
    requests: 2,
  },
])("an address that answers 410 is sent nothing more until $until", async ({ revive, requests }) => {
  const shop = await shopAnswering(410);
  await shop.paid();
  await expect.poll(() => resultsOf(shop)).toEqual(["failed HTTP 410"]);
  shop.receiver.respond = () => 200;
  await shop.paid();
  await expect.poll(() => resultsOf(shop)).toContain("failed not sent: the address has answered HTTP 410");
  expect(shop.receiver.requests).toHaveLength(1);
  await revive(shop, (await eventsOf(shop))[1]);
  await shop.paid();
  await expect.poll(async () => (await resultsOf(shop))[0]).toBe("delivered HTTP 200");
  await expect.poll(() => shop.receiver.requests).toHaveLength(requests);
});

test.each([
  { status: 503, retryAfter: "7200", waitMs: 2 * HOUR_MS },
  { status: 429, retryAfter: "99999999999999999999", waitMs: DAY_MS },
])(
  "after $status with Retry-After: $retryAfter, the next try waits $waitMs ms",
  async ({ status, retryAfter, waitMs }) => {
    const shop = await shopAnswering(status, { "retry-after": retryAfter });
    const before = gateway.clock.now();
    await shop.paid();
    await expect.poll(() => resultsOf(shop)).toEqual([`pending HTTP ${status}`]);
    const answeredAt = Date.parse((await eventsOf(shop))[0].delivery.nextTryAt) - waitMs;
    expect([before <= answeredAt, answeredAt <= gateway.clock.now()]).toEqual([true, true]);
  },
);

test.each([
  ["120", 120_000],
  ["Thu, 01 Jan 2026 00:01:00 GMT", 60_000],
  ["Thursday, 01-Jan-26 00:01:00 GMT", 60_000],
  ["Thu Jan  1 00:01:00 2026", 60_000],
  ["Wed, 31 Dec 2025 00:00:00 GMT", 0],
  ["-5", undefined],
  ["soon", undefined],
])("Retry-After: %s is %s ms", (header, waitMs) => {
  expect(retryAfterMs(header, new Date("2026-01-01T00:00:00Z"))).toBe(waitMs);
});

test.each([429, 502, 504])("after %i the receiver's other events wait too", async (status) => {
  const [shop, other] = [await shopAnswering(status, { "retry-after": "100" }), await shopAnswering(200)];
  await shop.paid();
  await expect.poll(() => resultsOf(shop)).toEqual([`pending HTTP ${status}`]);
  shop.receiver.respond = () => 200;
  await shop.paid();
  await other.paid();
  await expect.poll(() => resultsOf(other)).toEqual(["delivered HTTP 200"]);
  expect(shop.receiver.requests).toHaveLength(1);
  gateway.clock.advance(100 * SECOND_MS);
  await expect.poll(() => resultsOf(shop)).toEqual(Array(2).fill("delivered HTTP 200"));
});

const INEXACT = ["A".repeat(33), "A".repeat(34), `${"A".repeat(32)}=`, `${"A".repeat(33)}B==`].map(
  (text) => `whsec_${text}`,
);
const withSecrets = (number, secrets) => ({
  tariffs: [{ code: "free" }],
  merchants: [
    {
      ...{ number, name: "Shop", mcc: "4900", currency: "RUB", tariff: "free" },
      terminals: [{ number: "1", api: { secretKey: `sk_${number.repeat(32)}`, ...secrets } }],
    },
  ],
});
const about = (field, words) => [
  { path: `merchants[0].terminals[0].api.${field}`, message: expect.stringContaining(words) },
];

test.each(INEXACT)("a new secret that the reference library cannot read is refused: %s", async (webhookSecret) => {
  expect(() => new Webhook(webhookSecret)).toThrow();
  const { problems } = await gateway.apply(withSecrets("71", { webhookSecret }));
  expect(problems).toEqual(about("webhookSecret", "is not exact base64"));
});

test("a short secret, and a bad one that is being retired, are taken with a warning", async () => {
  const secrets = { webhookSecret: `whsec_${"A".repeat(24)}`, previousWebhookSecret: INEXACT[0] };
  expect((await gateway.apply(withSecrets("72", secrets))).warnings).toEqual([
    ...about("webhookSecret", "24 bytes"),
    ...about("previousWebhookSecret", "is not exact base64"),
  ]);
});

test("a stored secret that is not exact base64 goes on signing, and is only warned of", async () => {
  const shop = await shopAnswering(200);
  const { keys, cache } = gateway.deps;
  const [{ sealed_protocols: sealed }] = await gateway.sql`select * from terminals where party_id = ${shop.partyId}`;
  const context = `terminal:${shop.partyId}:1`;
  const stored = keys.decrypt("secrets", sealed, context).replace(shop.webhookSecret, INEXACT[1]);
  await gateway.sql`update terminals set sealed_protocols = ${keys.encrypt("secrets", stored, context)} where party_id = ${shop.partyId}`;
  await shop.configure({ api: { webhookUrl: `${shop.receiver.url}/new`, webhookSecret: INEXACT[1] } });
  await cache.refresh();
  await shop.paid();
  await expect.poll(() => shop.receiver.requests).toHaveLength(1);
  const [{ body, headers }] = shop.receiver.requests;
  expect(new Webhook(`${INEXACT[1]}==`).verify(body, headers)).toMatchObject({ type: "payment.succeeded" });
});
