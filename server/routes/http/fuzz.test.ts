// No request may make a route fail. Several protocols report a failure with HTTP 200, so the log is the judge.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseLinks } from "../../connectors/links.ts";
import { OperatorError } from "../../platform/errors.ts";
import { PROTOCOLS } from "../../protocols.ts";
import { attributes, createAgent, DATE, tag } from "../../testing/agent.ts";
import { FISCAL, RECEIPT } from "../../testing/api.ts";
import { backOfficeOf, PDF } from "../../testing/back-office.ts";
import { addPoint, chronopayXml, pspOrder, signedForm } from "../../testing/callers.ts";
import { damaged, oddText, runs, withOddValue, withOddXml } from "../../testing/fuzz.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, CVC } from "../../testing/payer.ts";
import { buyByInstalments, IN_THIRDS, subscribe } from "../../testing/schedules.ts";
import { createVseAgent, fields, tags } from "../../testing/vseplatezhi-agent.ts";
import { cabinetRoutes } from "../cabinet/index.ts";
import { OPERATIONS } from "../v1/index.ts";
import { REDIRECT, rub, yookassaShops } from "../yookassa/testing.ts";

const gateway = useGateway();
const inUrl = (text) => encodeURIComponent(String(text).toWellFormed());
const post = (url, body, headers) =>
  fetch(new URL(url, gateway.url), { method: "POST", body, headers, redirect: "manual" });

/** Sends `count` inputs of each target, and returns those that made the gateway fail. */
async function failuresOf(count, targets) {
  const failures = [];
  for (const [index, [inputs, send]] of targets.entries()) {
    const { seed, numRuns } = runs(count);
    for (const input of fc.sample(inputs, { seed: seed * 1000 + index, numRuns })) {
      gateway.logLines.length = 0;
      const response = await send(input);
      await response.arrayBuffer();
      const errors = gateway.logLines.filter((line) => /"level":"error"|could not be logged/.test(line));
      if (response.status === 500 || errors.length > 0)
        failures.push({
          url: response.url.slice(0, 200),
          input: JSON.stringify(input).slice(0, 600),
          errors: errors.join().slice(0, 700),
        });
    }
  }
  return failures;
}

test("every route, called by a stranger", async () => {
  const routes = [...PROTOCOLS.map(({ routes }) => routes), cabinetRoutes].flatMap((make) => make(gateway.deps).routes);
  const names = ["authorization", "psp-point", "cookie", "accept-language", "x-forwarded-for", "content-type"];
  const inputs = fc.record({
    part: fc.oneof(oddText.map(inUrl), fc.constantFrom("%", "%ff", "A".repeat(48), "1.pem", "99999999999.pem")),
    header: oddText.map((text) =>
      Buffer.from(text)
        .toString("latin1")
        .replace(/[^ -~\x80-\xff]/g, "")
        .slice(0, 500),
    ),
    body: fc.oneof(
      ...['{"email":"a@b.c"}', '<request point="1"><balance/></request>', "merchant=1&terminal=1&sign=1"].map(damaged),
    ),
  });
  const send =
    ({ method, path }) =>
    ({ part, header, body }) =>
      fetch(`${gateway.url}${path.replace(/:\w+|\*/g, part.slice(0, 1200))}?lang=${part.slice(0, 1200)}`, {
        ...(method !== "GET" && { method: method === "ALL" ? "PATCH" : method, body }),
        headers: Object.fromEntries(names.map((name) => [name, header])),
      });
  expect(routes.length).toBeGreaterThan(100);
  expect(
    await failuresOf(
      2,
      routes.map((route) => [inputs, send(route)]),
    ),
  ).toEqual([]);
});

test("every operation of the native API", async () => {
  const shop = await gateway.shop({ terminal: { payouts: true, ...FISCAL, ...IN_THIRDS } });
  const [paid, held] = [await shop.paid({ amount: 9000_00, mandate: "recurring" }), await shop.held()];
  const fiscal = await shop.paid({ receipt: RECEIPT });
  const idOf = async (route, body) => (await shop.api(route, body)).id;
  const ids = {
    "fiscal-receipts": [(await shop.api("GET /fiscal-receipts")).data[0].id],
    payments: [paid.id, held.id, fiscal.id, await idOf("POST /payments", { amount: 100 })],
    mandates: [paid.mandateId],
    plans: [await idOf("POST /plans", { name: "a", amount: 100, interval: "week" })],
    customers: [await idOf("POST /customers", {})],
    "instalment-plans": [(await buyByInstalments(shop)).id],
    subscriptions: [(await subscribe(shop, { startDate: "2999-01-01" })).id],
    disputes: [(await backOfficeOf(gateway).dispute(shop, await shop.paid())).id],
    payouts: [await idOf("POST /payouts", { amount: 100 })],
    "payment-links": [await idOf("POST /payment-links", { amount: 100 })],
    "cash-links": [await idOf("POST /cash-links", {})],
    "updater-registrations": [await idOf("POST /updater-registrations", { scheme: "visa" })],
    "account-updates": [await idOf("POST /account-updates", { cards: [{ token: paid.mandateId }] })],
  };
  const sound = {
    amount: 100,
    currency: "RUB",
    description: "a",
    metadata: { a: "b" },
    userId: "u",
    email: "a@example.com",
    limit: 5,
    receipt: { ...RECEIPT, lines: [{ name: "a", price: 50, quantity: 2, vat: "22" }] },
    ...{ returnUrl: "https://shop.example/", expiresInSeconds: 60, expiresAt: "2999-01-01T00:00:00Z", kind: "delayed" },
    ...{ interval: "month", startDate: "2999-01-01", retryDays: [1], mandateId: paid.mandateId },
    createdFrom: "2020-01-01T00:00:00Z",
    createdBefore: "2999-01-01T00:00:00Z",
    name: "a.pdf",
    content: PDF,
    action: "contest",
    scheme: "visa",
    scopes: ["payments:read"],
  };
  const targets = OPERATIONS.map(({ method, path, input }) => {
    const given = Object.fromEntries(Object.keys(input?.shape ?? { unknown: 1 }).map((name) => [name, sound[name]]));
    const id = fc.oneof(
      { weight: 4, arbitrary: fc.constantFrom(...(ids[path.split("/")[2]] ?? ["none"])) },
      { weight: 1, arbitrary: oddText },
    );
    const send = ([named, values]) => {
      const query = Object.entries(values).flatMap(([name, value]) =>
        value === undefined ? [] : `${name}=${inUrl(value).slice(0, 4000)}`,
      );
      const [url, headers] = [
        gateway.url + path.replace(/\{\w+\}/g, inUrl(named).slice(0, 1200)),
        { authorization: `Bearer ${shop.secretKey}` },
      ];
      return method === "post"
        ? post(url, JSON.stringify(input ? values : {}), headers)
        : fetch(`${url}?${query.join("&")}`, { method, headers });
    };
    return [fc.tuple(id, withOddValue({ ...given, ...(Object.keys(given).length === 0 && { unknown: 1 }) })), send];
  });
  expect(await failuresOf(5, targets)).toEqual([]);
});

test("the merchants' protocols, rightly signed", async () => {
  const shop = await gateway.shop({ vseplatezhi: { notifyUrl: undefined } });
  const open = await gateway.shop({ vseplatezhi: { unsignedWidget: true } });
  const psp = await addPoint(gateway, shop);
  const { mandateId } = await shop.paid({ amount: 9000_00, mandate: "recurring" });
  const { chronopayCustomer } = await shop.api(`GET /mandates/${mandateId}`);
  const order = { amount: "1.00", description: "a", email: "a@example.com", phone: "9130000003", userid: "u" };
  const asText = (values) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(value).toWellFormed()]));
  let orderId = 1;
  await (await shop.order({ gis: "true" })).enter(CARDS.visa);
  const report = {
    ...{ orderNumber: "1", amount: "1.00", account: "1", paymentPurpose: "a", bik: "045209001", bankName: "a" },
    ...{ bankAccount: "30101810000000000000", recipientAccount: "40101810100000010000", recipientInn: "550721361500" },
    ...{ recipientKpp: "0", recipientName: "a", yearOfPayment: "2026", monthOfPayment: "11" },
  };
  const form = (path, sample) => [
    withOddValue(sample),
    (values) =>
      post(path, signedForm(shop.credentials, asText({ ...(sample !== report && { orderId: ++orderId }), ...values }))),
  ];
  const params = ["customerName", "customerEmail", "phoneNumber", "deepLink"].map((code) => ({ code, value: "" }));
  const widgetOrder = pspOrder({
    id: "",
    client: "1",
    description: "a",
    source: "BANKCARD-PS",
    redirectUrlSuccess: "https://shop.example/",
    params,
  });
  const widget = (path) => [
    withOddValue(widgetOrder),
    (values) => psp(path, JSON.stringify({ ...values, id: values.id || ++orderId })),
  ];
  const { merchant, terminal } = open.credentials;
  expect(
    await failuresOf(12, [
      form("/main", { ...order, clientBackUrl: "https://shop.example/", recurrent: "true", gis: "true" }),
      form("/recurrent", { ...order, recurrentTemplateId: mandateId }),
      form("/api/order/status-ext", { orderId: "1" }),
      form("/api/gis", report),
      [
        withOddValue({ ...order, merchant, terminal, visit: "a", origin: "https://shop.example", embed: "modal" }),
        (values) => fetch(`${gateway.url}/widget/open?${String(new URLSearchParams(asText(values))).slice(0, 6000)}`),
      ],
      widget("/psp/payment-widget/register"),
      widget("/psp/payment-widget/register/payout"),
      [
        withOddXml(chronopayXml(shop, 3, chronopayCustomer, "<Money><amount>1.00</amount></Money>")),
        (xml) => post("/chronopay", xml),
      ],
    ]),
  ).toEqual([]);
});

test("every call of YooKassa's API", async () => {
  const shop = await yookassaShops(gateway).open({ terminal: FISCAL, block: { notifyUrl: undefined } });
  const [paid, held] = [
    await shop.paid({ amount: rub("9000.00"), save_payment_method: true }),
    await shop.paid({ capture: false }),
  ];
  const [amount, payment_id] = [rub("1.00"), paid.id];
  const marking = { mark_code_info: { short: "1" }, mark_quantity: { numerator: 1, denominator: 2 } };
  const supplied = { agent_type: "agent", supplier: { name: "a", inn: "7707083893", phone: "79130000003" } };
  const receipt = {
    customer: { email: "a@example.com", phone: "79130000003", full_name: "a", inn: "7707083893" },
    items: [{ description: "a", quantity: 1, amount, vat_code: 1, ...marking, ...supplied }],
  };
  const common = { amount, description: "a", metadata: { a: "b" } };
  const posts = [
    [
      "/payments",
      {
        ...common,
        confirmation: REDIRECT,
        merchant_customer_id: "u",
        payment_method_data: { type: "bank_card", phone: "9130000003" },
      },
    ],
    ["/payments", { amount, payment_method_id: paid.id, receipt }],
    [`/payments/${held.id}/capture`, { amount, receipt }],
    ["/payment_methods", { type: "bank_card", confirmation: REDIRECT, holder: { gateway_id: "1001" } }],
    ["/refunds", { ...common, payment_id }],
    ["/receipts", { ...receipt, type: "payment", payment_id, settlements: [{ type: "cashless", amount }] }],
    [
      "/invoices",
      {
        payment_data: common,
        cart: [{ description: "a", price: amount, quantity: 1 }],
        expires_at: new Date(Date.now() + 1e8).toISOString(),
      },
    ],
    ["/payouts", { ...common, payout_destination_data: { type: "bank_card", card: { number: CARDS.visa } } }],
    ["/webhooks", { event: "payment.succeeded", url: shop.receiver.url }],
  ];
  const list = { limit: 5, cursor: paid.id, "created_at.gt": "2020-01-01T00:00:00Z" };
  const gets = [
    ["/payments", { ...list, "captured_at.gte": "2020-01-01" }],
    ["/refunds", { ...list, payment_id }],
    ["/receipts", { ...list, refund_id: paid.id }],
    ["/payouts/search", { "metadata[a]": "b" }],
  ];
  const headers = () => ({
    authorization: `Bearer ${shop.shopId}:${shop.secretKey}`,
    "idempotence-key": crypto.randomUUID(),
  });
  const get = (path) => fetch(`${gateway.url}/v3${path}`.slice(0, 6000), { headers: headers() });
  const queryOf = (values) =>
    Object.entries(values)
      .map(([name, value]) => `${name}=${inUrl(value)}`)
      .join("&");
  // An odd address is not given to a webhook: the gateway would post to it.
  const bodyOf = (values) => JSON.stringify({ ...values, ...("url" in values && { url: shop.receiver.url }) });
  const targets = [
    ...posts.map(([path, sample]) => [withOddValue(sample), (values) => post(`/v3${path}`, bodyOf(values), headers())]),
    ...gets.map(([path, sample]) => [withOddValue(sample), (values) => get(`${path}?${queryOf(values)}`)]),
    [oddText, (id) => get(`/invoices/in-${inUrl(id)}`)],
  ];
  expect(await failuresOf(8, targets)).toEqual([]);
});

test("the checkout's calls", async () => {
  const shop = await gateway.shop({ terminal: { payerEmail: "optional", payerPhone: "optional" } });
  await shop.paid({ amount: 9000_00 });
  const payer = { contact: { email: "a@example.com", phone: "9130000003" }, language: "en", agreedFee: "0" };
  const browser = {
    acceptHeader: "*/*",
    language: "en",
    colorDepth: 24,
    screenWidth: 1,
    screenHeight: 1,
    timeZoneOffsetMinutes: 0,
  };
  const card = { number: CARDS.visa, expiryMonth: 12, expiryYear: 2040, cvc: CVC, holder: "A B", remember: true };
  const savedCardId = crypto.randomUUID();
  const calls = [
    ["card", { card }, { attemptKey: "12345678", browser }],
    ["card", { attemptKey: "12345678", browser, ...payer }, { card }],
    ["continue", { attemptKey: "12345678", sealedCvc: "a.b.c.d.e", cvc: CVC, abandon: false, source: "" }],
    ["quote", { source: "card", prefix: "411111", savedCardId }],
    ["forget", { savedCardId }],
    ["invoice", { source: "sbp", ...payer }],
    ["payout", { number: CARDS.visa }],
  ];
  const targets = calls.map(([name, sample, rest]) => [
    withOddValue(sample),
    async (values) => {
      const { checkoutUrl } = await (name === "payout"
        ? shop.api("POST /payouts", { amount: 100 })
        : shop.api("POST /payments", { amount: 100_00, userId: "u" }));
      return post(`${checkoutUrl}/${name}`, JSON.stringify({ ...values, ...rest }));
    },
  ]);
  expect(await failuresOf(6, targets)).toEqual([]);
});

test("every element of a Pay-logic agent's packet", async () => {
  const agent = await createAgent(gateway, { deposit: 10n ** 9n, point: { trusted: true, sms: true } });
  const { id } = await agent.paid();
  const [subscriber, account] = [{ identifier: "9132331122", service: 2 }, attributes({ account: "10003" })];
  const payment = {
    sum: 100_00,
    "sum-in": 101_00,
    check: 1,
    service: 1,
    source: "CASH",
    account: "9132345678",
    date: DATE,
    "terminal-vps-id": 1,
  };
  const inner = `${attributes({ "sms-phone": "9130000003" })}${attributes({ rrn: "1" }, "derivation")}<provider-fee fee="0"/>`;
  const elements = [
    tag("payment", { id: "NEXT", ...payment, "send-sms-check": 1, "bill-id": 0 }, inner),
    tag("payment", { id: "NEXT", ...payment }, attributes({ pan: "4111111111111111", expiry: "4012" }, "derivation")),
    ...["status", "confirm", "payment-gap", "get_result"].map((name) => tag(name, { id }, account)),
    tag("cancel", { id, sum: 1, person: 1, comment: "a" }),
    tag("verify", { service: 1, account: "9132345678" }, account),
    tag("advanced", { service: 2, function: "check", id: "NEXT", provider: "" }, account),
    tag("commission", { service: 1, sum: 100, source: "CASH" }),
    tag("reconciliation", { begin: DATE, end: "2999-01-01T00:00:00Z", payments: 1, offset: 0 }),
    tag("point", { id: 1, address: "a", inn: "7707083893", kladr: 1 }),
    ...["menu", "menu-version", "service-categories", "tools", "balance"].map((name) =>
      tag(name, { locale: "ru", "service-type": 1 }),
    ),
    ...["forms", "scenario"].map((name) => tag(name, { service: 1, offset: 0, limit: 1, locale: "ru" })),
    ...[
      "verify_subscriber",
      "subscription",
      "change_subscription",
      "get_subscriptions",
      "get_notifications",
      "unsubscribe",
    ].map((name) => tag(name, { ...subscriber, name: "a", subscription: 1 }, account)),
    tag(
      "subscription",
      { ...subscriber, service: 1 },
      attributes({ phone: "9132134455", sum: 10_000, threshold: 5000 }),
    ),
    tag("process_notification", { ...subscriber, id: 1, action: "PAID" }),
  ];
  let lastId = 1000;
  const send = (xml) =>
    post(
      "/external/extended",
      `<request point="${agent.number}">${xml.replace("NEXT", ++lastId)}</request>`,
      agent.login,
    );
  expect(
    await failuresOf(
      5,
      elements.map((xml) => [withOddXml(xml), send]),
    ),
  ).toEqual([]);
});

test("every operation of a VsePlatezhi agent", async () => {
  const agent = await createVseAgent(gateway, { deposit: 10n ** 9n, tariff: {} });
  const client = (name, values) => tag(name, {}, tag("client", {}, fields(values)));
  const [ids, basketIds] = [
    { agentTransactionId: "1", serverTransactionId: "1" },
    { agentRequestId: "r3", serverRequestId: "1" },
  ];
  const [shop, link] = [
    { tspGuid: "telecom", backUrl: "https://shop.example/", width: 200, height: 200 },
    { identifier: "1", paramsId: "a" },
  ];
  const sale = { amount: "1.00", purpose: "a", lifeTime: 5 };
  const address = { region: "a", city: "a", street: "a", house: "1", index: "630000", oktmo: "50701000", fias: "a" };
  const means = { userid: "u", email: "a@example.com", phone: "9130000003", backUrl: shop.backUrl };
  const requests = [
    ["processpayment", agent.payment()],
    ["processpayment/2.0", agent.basket([{}], means)],
    ["processpayment/2.0", agent.basket([{}], { ...means, recurrentTemplateId: "1", recurrentInitiator: "CIT" })],
    ["verifypayment", agent.payment({}, "verifyPayment")],
    ["verifypayment/2.0", agent.basket([{ totalFee: "0.00" }], { operation: "verifyPayment", ...means, cardId: "a" })],
    ...["getproviderinfo", "getagentbalance"].map((name) => [name, '<service id="mobile"/>']),
    ["getclientinfo", `<service id="mobile"/>${client("getClient", { account: "9132345678" })}`],
    ["cancelpayment", `<service id="mobile"/>${tags({ cancelPayment: { ...ids, totalAmount: "1.00", sign: "a" } })}`],
    ...["checkPaymentStatus", "getPaymentOrder", "gisGmpReceipt"].map((name) => [name, tags({ [name]: ids })]),
    ...["checkpayrequeststatus/2.0", "checkpayrequestextendedstatus/2.0"].map((name) => [
      name,
      tags({ checkPayRequestStatus: basketIds }),
    ]),
    ["createsubscription", client("createSubscription", { service: "inn", value: "7707083893" })],
    ["deletesubscription", tags({ deleteSubscription: { payerIdentifier: "1" } })],
    [
      "createpointcode",
      tags({
        createPointCode: {
          name: "a",
          paymentType: "CASH",
          address,
          agentPointType: "К",
          contactlessTechnologies: 0,
          qrCode: 0,
          cardPayment: 0,
          isSubAgent: 0,
        },
      }),
    ],
    ["changepointcode", tags({ changePointCode: { guid: "aaa002", active: "true" } })],
    ["getpointcodeinfo", tags({ PointCodeID: "aaa002" })],
    [
      "getcountableinfo",
      client("getClient", {
        service: "CHECK_DOCUMENT",
        document: "snils",
        firstname: "a",
        lastname: "a",
        birthDate: "01/01/1990",
        searchValue: "11223344595",
        gender: "M",
      }),
    ],
    ...["save", "get-all-by-user", "delete"].map((name) => [
      `card/${name}/2.0`,
      tags({ ...basketIds, userid: "u", cardId: "a" }),
    ]),
    ["cash-register-qrc/create/2.0", tags(shop)],
    ...["activate", "status", "status/params", "deactivate"].map((name) => [
      `cash-register-qrc/${name}/2.0`,
      tags({ ...link, ...sale }),
    ]),
    ["qr-code/create/2.0", tags({ ...shop, ...sale })],
    ["qr-code/checkstatus/2.0", tags(link)],
  ];
  const targets = requests.map(([path, xml]) => [
    withOddXml(xml),
    (odd) => post(`/protocol/${path}`, agent.wrap(path.endsWith("2.0") ? "2.0" : "1.0", odd), agent.headers),
  ]);
  // Signed after the change, so that it gets past the signature.
  const line = { id: "", service: "mobile", account: "9132345678", totalAmount: "100.00", totalFee: "0.00" };
  const inXml = ([name, value]) => (name === "id" && !value ? [] : [[name, String(value).replace(/[<&"]/g, "")]]);
  const lines = withOddValue(line).map((odd) => Object.fromEntries(Object.entries(odd).flatMap(inXml)));
  targets.push(
    [lines, (odd) => post("/protocol/processpayment", agent.wrap("1.0", agent.payment(odd)), agent.headers)],
    [lines, (odd) => post("/protocol/processpayment/2.0", agent.wrap("2.0", agent.basket([odd])), agent.headers)],
  );
  expect(await failuresOf(4, targets)).toEqual([]);
});

test("the judge sees a failure that is answered with HTTP 200", async () => {
  const agent = await createAgent(gateway);
  const packet = `<request point="${agent.number}"><point id="1" address="a"/></request>`;
  await gateway.sql`alter table outlets add constraint broken check (false) not valid`;
  const failures = await failuresOf(1, [[fc.constant(packet), (xml) => post("/external/extended", xml, agent.login)]]);
  await gateway.sql`alter table outlets drop constraint broken`;
  expect(failures[0].errors).toContain("violates check constraint");
});

test("a parties file and a links file", async () => {
  const { parties, links } = gateway.setup;
  for (const [list, [entry]] of Object.entries(parties).filter(([, entries]) => entries.length > 0)) {
    for (const odd of fc.sample(withOddValue(entry), runs(6)))
      await expect(gateway.apply({ [list]: [odd] }, { dryRun: true })).resolves.toBeTypeOf("object");
  }
  for (const odd of fc.sample(withOddValue(links), runs(10))) {
    try {
      parseLinks("links.json", odd);
    } catch (error) {
      expect(error).toBeInstanceOf(OperatorError);
    }
  }
});
