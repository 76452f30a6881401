import { expect, test } from "vitest";
import { signed } from "../../../sandbox/demo/shop/gateway-client.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";

const gateway = useGateway();
const outcome = (response) => `${response.status} ${response.headers.get("x-sluice-error")}`;
const orderCount = async (shop) =>
  Number((await gateway.sql`select count(*) from orders where party_id = ${shop.partyId}`)[0].count);

test("the vendor's example form, sent as real clients send it, opens a payment page", async () => {
  const terminal = { number: "1001", vseplatezhi: { key: "b22ec899aaf398624c14305d56a3aa98095523fe" } };
  const merchant = {
    number: "777",
    name: "Пример",
    mcc: "4900",
    currency: "RUB",
    tariff: "demo",
    terminals: [terminal],
  };
  await gateway.apply({ merchants: [merchant] });
  const body = [
    "userid=101&terminal=1001&email=&orderId=10000000001&merchant=777&amount=100.00&description=Оплата+за+электроэнергию",
    "clientBackUrl=https://example-merchant:8081/back-from-pay",
    "sign=5d3973c71f2fc12e8b1ff91dad63b58c7e377cccbcd6bf01d3621ab3bd44189d",
  ].join("&");
  const response = await fetch(`${gateway.url}/main`, { method: "POST", body });
  expect(response.status).toBe(200);
  expect((await openPage(response.url).poll()).view).toMatchObject({
    amount: "100.00",
    description: "Оплата за электроэнергию",
  });
});

test("the same form, posted ten times at once, reaches one order", async () => {
  const shop = await gateway.shop();
  const form = shop.form();
  const responses = await Promise.all(Array.from({ length: 10 }, () => shop.post("/main", form)));
  expect(new Set(responses.map(({ status, headers }) => `${status} ${headers.get("location")}`)).size).toBe(1);
  expect(await orderCount(shop)).toBe(1);
});

test("the form of a paid order leads to its receipt", async () => {
  const shop = await gateway.shop();
  await (await shop.order({ orderId: "7" })).enter(CARDS.visa);
  expect(await (await shop.order({ orderId: "7" })).poll()).toMatchObject({ name: "paid" });
});

test.each([{ amount: "100.01" }, { userid: "other" }])("a used orderId with %o is refused", async (change) => {
  const shop = await gateway.shop();
  const order = await shop.order({ orderId: "7" });
  expect(outcome(await shop.post("/main", shop.form({ orderId: "7", ...change })))).toBe(
    `400 this orderId was already used with another ${Object.keys(change)}`,
  );
  expect((await shop.status(order)).amount).toBe("100.00");
});

test.each([
  ["orderId", ["", "12a", "1".repeat(51)]],
  ["amount", ["", "100", "100.0", "100,00", "0.00", "-1.00", "1e2.00", "10000000000.00"]],
  ["clientBackUrl", ["", "javascript:alert(1)", "shop.example", `https://shop.example/${"a".repeat(235)}`]],
  ["description", ["я".repeat(256), "a\u0000b"]],
  ["email", ["nobody", "a b@example.com"]],
  ["phone", ["+79130000003", "913000000"]],
  ["userid", ["u".repeat(51)]],
  ["recurrent", ["yes"]],
  ["recurrentTemplateId", ["9130000003"]],
])("a bad %s gets 400 and a page that names it", async (field, values) => {
  const shop = await gateway.shop();
  for (const value of values) {
    const response = await shop.post("/main", shop.form({ [field]: value }));
    expect(outcome(response), value).toMatch(new RegExp(`^400 ${field} `));
    expect(await response.text()).toMatch(new RegExp(`Операция отклонена.*<code lang="ru">${field}: [а-я]`, "s"));
  }
  expect(await orderCount(shop)).toBe(0);
});

test("every field is taken at its limit", async () => {
  const shop = await gateway.shop();
  const fields = {
    orderId: "9".repeat(50),
    amount: "9999999999.99",
    description: "я".repeat(255),
    userid: "ю".repeat(50),
  };
  const order = await shop.order({ ...fields, email: "a+b@example.com", phone: "9130000003", gis: "false" });
  expect(await order.enter(CARDS.visa)).toMatchObject({ name: "paid" });
  expect(await shop.status(order)).toMatchObject({
    orderId: fields.orderId,
    amount: fields.amount,
    userId: fields.userid,
  });
});

test.each([
  { change: { amount: "1.00" }, status: 401 },
  { change: { sign: "" }, status: 401 },
  { change: { sign: "zz" }, status: 401 },
  { change: { terminal: "1002" }, status: 401 },
  { change: { merchant: "900100" }, status: 401 },
  { change: { merchant: "" }, status: 400 },
])("a signed form altered by $change gets $status", async ({ change, status }) => {
  const shop = await gateway.shop();
  const body = new URLSearchParams({ ...signed(shop.credentials, shop.form()), ...change });
  expect((await shop.postRaw("/main", body)).status).toBe(status);
  expect(await orderCount(shop)).toBe(0);
});

test.each([
  { body: "amount=1.00&amount=2.00", cause: "400 amount is given twice" },
  { body: "description=%CE%EF%EB%E0%F2%E0", cause: "400 description is not UTF-8" },
  { body: "%0D%0Ax=1&%0D%0Ax=2", cause: "400 ??x is given twice" },
  { body: `a=${"x".repeat(70_000)}`, cause: "413 the body is larger than 65536 bytes" },
  {
    body: "{}",
    headers: { "content-type": "application/json" },
    cause: "400 the body must be application/x-www-form-urlencoded",
  },
])("an unreadable body: $cause", async ({ body, headers, cause }) => {
  expect(outcome(await (await gateway.shop()).postRaw("/main", body, headers))).toBe(cause);
});

test("a terminal that takes unsigned widget orders refuses signed ones", async () => {
  const shop = await gateway.shop({ vseplatezhi: { unsignedWidget: true } });
  expect(outcome(await shop.post("/main", shop.form()))).toMatch(/^400 .*unsignedWidget/);
});

test.each([
  ["https://shop.example/back", "https://shop.example/back?result=R"],
  ["https://shop.example/?route=pay/done&a=%2F+b#top", "https://shop.example/?route=pay/done&a=%2F+b&result=R#top"],
  ["https://shop.example/?result=0&results=2", "https://shop.example/?results=2&result=R"],
])("the payer returns to %s with a result", async (clientBackUrl, expected) => {
  const shop = await gateway.shop();
  expect((await (await shop.order({ clientBackUrl })).enter(CARDS.visa)).view.returnUrl).toBe(
    expected.replace("R", "0"),
  );
  expect((await (await shop.order({ clientBackUrl })).cancel()).view.returnUrl).toBe(expected.replace("R", "1"));
});

test("signedBesideWidget takes signed orders too, and neither kind can reach an order of the other", async () => {
  const shop = await gateway.shop({ vseplatezhi: { unsignedWidget: true, signedBesideWidget: true } });
  const { merchant, terminal } = shop.credentials;
  const signed = (orderId) => shop.post("/main", shop.form({ orderId, amount: "10.00" }));
  const unsigned = (orderId) =>
    fetch(`${gateway.url}/widget/open?${new URLSearchParams({ merchant, terminal, orderId, amount: "10" })}`, {
      redirect: "manual",
    });
  expect([outcome(await signed("1")), outcome(await unsigned("2"))]).toEqual(["303 null", "303 null"]);
  for (const response of [await unsigned("1"), await signed("2")])
    expect(outcome(response)).toMatch(/^400 .*already used/);
});

test("an app's link is a way back only if the terminal lists its scheme", async () => {
  const [shop, other] = [await gateway.shop({ vseplatezhi: { appSchemes: ["ShopApp"] } }), await gateway.shop()];
  const open = (by, clientBackUrl) => by.post("/main", by.form({ clientBackUrl }));
  const page = openPage((await open(shop, "shopapp://back?cart=1")).headers.get("location"));
  expect((await page.enter(CARDS.visa)).view.returnUrl).toBe("shopapp://back?cart=1&result=0");
  for (const response of [await open(other, "shopapp://back"), await open(shop, "otherapp://back")])
    expect(outcome(response)).toMatch(/^400 clientBackUrl/);
  await expect(gateway.shop({ vseplatezhi: { appSchemes: ["javascript"] } })).rejects.toThrow("app's scheme");
});
