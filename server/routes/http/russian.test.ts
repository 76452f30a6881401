import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { attributes, createAgent } from "../../testing/agent.ts";
import { useGateway } from "../../testing/gateway.ts";
import { createPoint, keygen } from "../../testing/psp.ts";
import { basic, createVseAgent } from "../../testing/vseplatezhi-agent.ts";
import { inRussian } from "./russian.ts";

const gateway = useGateway();

/** A field's name may stand in a Russian text, but two Latin words in a row are English. */
const isEnglish = (text) => !/[а-я]/i.test(text) || /[a-z']+ [a-z]+/i.test(text);

function expectRussian(texts, least) {
  expect(texts.filter(isEnglish)).toEqual([]);
  expect(new Set(texts).size).toBeGreaterThanOrEqual(least);
}

test("every cause that the core gives a bill payment has its Russian", () => {
  const folder = new URL("../../core/billpay/bills/", import.meta.url);
  const causes = readdirSync(folder)
    .filter((file) => !file.endsWith(".test.ts"))
    .flatMap((file) => [
      ...readFileSync(new URL(file, folder), "utf8").matchAll(/\bcause(?::| =) (["`])([^"`\s]+ .+?)\1/g),
    ])
    .map(([, , cause]) => cause.replace(/\$\{passed.name\}/, "the agent's daily limit").replace(/\$\{.+?\}/g, "1"));
  expectRussian(causes.map(inRussian), 25);
});

test("a VsePlatezhi agent's errors are Russian", async () => {
  const agent = await createVseAgent(gateway, { services: [1, 4], limits: { day: "500.00" } });
  const paths = ["getproviderinfo", "getclientinfo", "verifypayment", "cancelPayment", "checkpaymentstatus", "nothing"]
    .concat(["createsubscription", "deletesubscription", "createpointcode", "changepointcode", "getcountableinfo"])
    .concat(["card/save", "card/delete", "qr-code/create", "cash-register-qrc/create", "cash-register-qrc/activate"]);
  const bodies = [
    "",
    "<a>",
    "<a></b>",
    "<a b=1/>",
    "<a>&b;</a>",
    "<!DOCTYPE a><a/>",
    "<a/>",
    "<a/><a/>",
    "<a <",
    "текст",
  ];
  const payments = [
    { totalAmount: "0.50" },
    { totalAmount: "600.00" },
    { service: "internet" },
    { account: "1" },
  ].concat([{ date: "вчера" }, { signed: "-" }, { beside: '<posAcq bankId="x"/>' }, { beside: "<sbp>true</sbp>" }]);
  const answers = await Promise.all([
    ...paths.flatMap((path) => [agent.v1(path, ""), agent.v2(path, "")]),
    ...[...bodies, Buffer.from([60, 97, 255])].map((body) => agent.post("getagentbalance", body)),
    ...[{}, { authorization: basic(agent.login, "-") }].map((headers) =>
      agent.post("getagentbalance", "", { headers }),
    ),
    ...payments.map((payment) => agent.pay(payment)),
    ...[{ sbp: true }, { sbp: true, recurrent: true }, { width: 1 }].map((more) => agent.payBasket([{}], more)),
    agent.payBasket([{ totalAmount: "600.00" }]),
  ]);
  const texts = answers.flatMap(({ xml }) => [...xml.matchAll(/<(?:message|errorfields?)\b[^>]*>([^<]+)/gi)]);
  expectRussian(
    texts.map(([, text]) => text),
    35,
  );
});

test("a Pay-logic agent's errors are Russian", async () => {
  const agent = await createAgent(gateway, { services: [1, 2, 6] });
  const payments = [{ sum: 1 }, { sum: "x", date: "x", delayed: "x" }, { account: "1" }, { account: "" }, { id: "x" }]
    .concat([
      { service: 3 },
      { service: 6 },
      { sum: 2000_00 },
      { "sum-in": 1 },
      { "bill-id": 9 },
      { source: "x".repeat(51) },
    ])
    .concat([{ inner: attributes({ a: "1" }).repeat(2) }, { inner: '<provider-fee fee="1" percent="x"/>' }])
    .concat([{ inner: attributes({ pan: "4111111111111111" }, "derivation") }]);
  const asked = ["verify", "advanced", "commission", "reconciliation", "point", "scenario", "subscription"]
    .concat(["verify_subscriber", "process_notification"])
    .flatMap((name) => [`<${name}/>`, `<${name} service="3" function="f" sum="1" identifier="1" action="x" inn="1"/>`]);
  const xml = await Promise.all(
    [...payments.map((own) => agent.payment(own)), ...asked].map((each) => agent.text(each)),
  );
  const texts = [...xml.join("").matchAll(/(?:name="(?:error-text|description)" value|message)="([^"]+)"/g)];
  expectRussian(
    texts.map(([, text]) => text),
    20,
  );
});

test("the Pay-logic widget's errors are Russian", async () => {
  const point = await createPoint(gateway, await keygen(gateway, "keys"));
  const wrong = ["id", "currency", "sum", "date", "service", "product", "source", "params", "redirectUrlError"].flatMap(
    (name) => ["?", 1e18].map((value) => ({ [name]: value })),
  );
  const params = ["customerName", "customerEmail", "phoneNumber", "deepLink"].map((code) => ({
    params: [{ code, value: "a\nb" }],
  }));
  const path = "/psp/payment-widget/register";
  const answers = await Promise.all([
    ...[...wrong, ...params, { source: "SBERPAY" }].map((fields) => point.call(path, point.request(fields))),
    ...["{", "[]", "[".repeat(40)].map((body) => point.call(path, body)),
    ...[{ "psp-sign": "AAAA" }, { "psp-point": "1" }].map((headers) => point.call(path, "{}", { headers })),
    point.payout(),
  ]);
  expectRussian(
    answers.flatMap(({ errorMessage }) => errorMessage ?? []),
    20,
  );
});

test("a VsePlatezhi merchant's error page is Russian, unless the payer asks for another language", async () => {
  const shop = await gateway.shop();
  const causeOn = async (response) => /<code lang="\w+">(.*?)<\/code>/s.exec(await response.text())[1];
  const wrong = [
    { amount: "1" },
    { amount: "0.00" },
    { orderId: "x" },
    { email: "x" },
    { phone: "1" },
    { other: "1" },
  ].concat([{ clientBackUrl: "x" }, { clientBackUrl: "" }, { recurrent: "x" }, { userid: "x".repeat(51) }]);
  const post = (body, headers) => fetch(`${gateway.url}/main`, { method: "POST", body, headers });
  const responses = await Promise.all([
    ...wrong.map((fields) => shop.post("/main", shop.form(fields))),
    ...["", "a=1&a=2", "a=%ff", "merchant=1&terminal=1", "merchant=1&terminal=1&sign=1"].map((body) => post(body)),
    post("{}", { "content-type": "application/json" }),
    fetch(`${gateway.url}/widget/open?merchant=1&terminal=1&amount=1`),
  ]);
  expectRussian(await Promise.all(responses.map(causeOn)), 16);
  expect(await causeOn(await post("", { "accept-language": "en" }))).toBe("merchant is required");
});
