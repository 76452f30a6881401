import { readFile } from "node:fs/promises";
import { unzipSync } from "fflate";
import { Webhook } from "standardwebhooks";
import { escapeXml } from "../../agent-protocol/xml/write.ts";
import { DEMO_SELLERS } from "../../sandbox/demo/marketplace.ts";
import { apiOf } from "../../server/testing/api.ts";
import { CARDS } from "../../server/testing/payer.ts";
import { startReceiver } from "../../server/testing/receiver.ts";
import { mailboxOf } from "../../server/testing/sandbox.ts";
import { cabinetOn, test } from "../support/cabinet-page.ts";
import { checkoutOn } from "../support/checkout-page.ts";
import { accessibilityFaults, expect } from "../support/fixtures.ts";

const MARKUP = `<img src=x onerror="alert(1)"><b>bold</b>`;

test.describe.configure({ timeout: 180_000 });

test("a new merchant makes keys and a link, is paid, refunds, resends a webhook and gets its register", async ({
  page,
  cabinet,
  browser,
  server,
}) => {
  const receiver = await startReceiver();
  await cabinet.signIn("operator@sandbox.test");
  await cabinet.open("Parties");
  await cabinet.act("Add a merchant", { Number: "770001", Name: MARKUP, MCC: "59", Tariff: "demo" });
  await expect(cabinet.dialog.getByLabel("MCC")).toHaveAccessibleDescription(/digits/);
  await expect(cabinet.dialog.getByLabel("MCC")).toBeFocused();
  expect(await accessibilityFaults(page)).toEqual([]);
  await cabinet.submit("Add a merchant", { MCC: "5999" }, cabinet.dialog);
  await cabinet.act("Add a user", { Email: "owner@shop.example" });
  await expect(page.getByText("A link has gone to owner@shop.example")).toBeVisible();
  await cabinet.signOut();

  const [invitation] = await mailboxOf(server.shopUrl).to("owner@shop.example");
  await page.goto(/^http\S+/m.exec(invitation.text)[0]);
  await cabinet.submit("Save the password", { "New password": "a long enough one" });
  await expect(page.getByRole("status")).toContainText("is set");
  await cabinet.signIn("owner@shop.example", "a long enough one");
  await expect(page.getByText("No payments in this period")).toBeVisible();
  await expect(page.getByRole("banner")).toContainText(MARKUP);
  await cabinet.open("Terminals");
  await cabinet.act("Create a terminal", { Number: "5" });
  await page.getByRole("link", { name: "5", exact: true }).click();
  await cabinet.act(
    "Create keys",
    { "Webhook address": receiver.url },
    page.getByRole("region", { name: "Sluice API" }),
  );
  const webhook = new Webhook(await cabinet.takeSecret("Webhook secret"));
  await page.getByRole("link", { name: "Branding" }).click();
  await page.getByLabel("Colour", { exact: true }).fill("#ffd400");
  await expect(page.getByText("Pay ₽1,250.00").first()).toHaveCSS("background-color", "rgb(255, 212, 0)");
  await cabinet.submit("Save", { Name: "Yellow shop" });
  await cabinet.open("Payment links");
  await cabinet.act("Create a link", { Amount: "1 250,50", Description: MARKUP });
  await expect(cabinet.dialog.getByRole("img")).toHaveJSProperty("naturalWidth", 600);

  const elsewhere = await browser.newPage({ locale: "en-GB" });
  await elsewhere.goto(await cabinet.dialog.getByRole("link", { name: /^http/ }).getAttribute("href"));
  await cabinet.button("Close").click();
  await expect(checkoutOn(elsewhere).payButton).toHaveCSS("background-color", "rgb(255, 212, 0)");
  await checkoutOn(elsewhere).pay(CARDS.visa);
  await expect.poll(() => receiver.requests.length).toBe(1);

  await cabinet.open("Payments");
  await cabinet.row(MARKUP).getByRole("link", { name: "₽1,250.50" }).click();
  await expect(page.getByRole("main")).toContainText(/Issuer\s*Демо Банк Америка.*United States\s*Card type\s*Credit/s);
  await cabinet.act("Refund", { Amount: "2000" });
  await expect(cabinet.dialog.getByRole("alert")).toContainText("more than what is left");
  await cabinet.submit("Refund", { Amount: "250.50" }, cabinet.dialog);
  await expect(page.getByText("Partly refunded")).toBeVisible();
  const notification = page.getByRole("listitem").filter({ hasText: "Notification payment.succeeded" });
  await expect(notification).toContainText("HTTP 200");
  await cabinet.act("Send again", {}, notification);
  await expect
    .poll(() => receiver.requests.map(({ body, headers }) => webhook.verify(body, headers).type).sort())
    .toEqual(["payment.succeeded", "payment.succeeded", "refund.succeeded"]);
  await expect(page.locator("main img, main b")).toHaveCount(0);
  await expect(cabinet.dialog).toBeHidden();
  expect(await accessibilityFaults(page)).toEqual([]);

  const operator = cabinetOn(elsewhere, server);
  await operator.signIn("operator@sandbox.test");
  await operator.open("Banking day");
  await operator.act("Close the day");
  await expect(operator.row("Closed").first()).toBeVisible();
  await cabinet.open("Registers");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Terminal 5" }).click(),
  ]);
  const sheet = Buffer.concat(Object.values(unzipSync(await readFile(await download.path())))).toString();
  expect([download.suggestedFilename(), sheet]).toEqual([
    expect.stringMatching(/^770001_5_.*\.xlsx$/),
    expect.stringMatching(/1250\.5.*250\.5/s),
  ]);
  await Promise.all([receiver.close(), elsewhere.close()]);
});

test("an agent makes a point, pays with it and finds the payment, in Russian on a phone", async ({ page, cabinet }) => {
  await cabinet.signIn("agent@sandbox.test");
  await cabinet.open("Points and keys");
  await cabinet.act("Add a point", { "Kind of key": "password" });
  const headers = { "pay-logic-login": "demo-agent", "pay-logic-password": await cabinet.takeSecret("Password") };
  const point = await page
    .getByRole("definition")
    .filter({ hasText: /^\d{9}$/ })
    .textContent();
  const address = await page.getByRole("definition").filter({ hasText: "/external/" }).last().textContent();
  const payment = `<payment id="8801" sum="15000" check="1" service="1" account="9135550101" date="2026-01-12T12:00:00+0300"/>`;
  await fetch(address, {
    method: "POST",
    headers,
    body: `<request point="${point}">${payment}</request>`,
  });

  await cabinet.button("Русский").click();
  await page.setViewportSize({ width: 320, height: 640 });
  await cabinet.button("Меню").click();
  await page.getByRole("link", { name: "Платежи" }).click();
  await cabinet.submit("Показать", { Поиск: "9135550102" });
  await expect(page.getByText("Ничего не найдено.")).toBeVisible();
  await cabinet.submit("Показать", { Поиск: "9135550101" });
  await expect(page.getByRole("link", { name: "150,00 ₽" })).toBeVisible();
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByRole("link", { name: "150,00 ₽" }).click();
  await expect(page.getByRole("main")).toContainText(/Успешно.*8801/s);
  expect(await page.evaluate(() => [document.documentElement.lang, document.documentElement.scrollWidth])).toEqual([
    "ru",
    320,
  ]);
  await page.goBack();
  await expect(page.getByLabel("Поиск")).toHaveValue("9135550101");
});

test("loading, a failure and an ended login are each shown, and a lost answer refunds nobody twice", async ({
  page,
  cabinet,
  server,
}) => {
  const paid = await apiOf(server, server.secretKey).paid({ amount: 900_00 });
  await cabinet.signIn("merchant@sandbox.test");
  // When its last route is used up, the browser can leave a request hanging that begins just then. This one is never used.
  await page.route("**/never-asked", (route) => route.continue());
  const asked = new Promise((resolve) => page.route("**/payments", resolve, { times: 1 }));
  await cabinet.open("Payments");
  await expect(page.getByText("Loading…")).toBeVisible();
  await (await asked).abort();
  await expect(page.getByRole("alert")).toContainText("The server did not answer");
  await cabinet.button("Try again").click();
  await page.getByRole("link", { name: "₽900.00" }).click();

  await page.route("**/refunds", (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await cabinet.act("Refund", { Amount: "100" });
  await expect(cabinet.dialog.getByRole("alert")).toContainText("The server did not answer");
  await cabinet.button("Refund", cabinet.dialog).click();
  await expect(page.getByText("Partly refunded")).toBeVisible();
  expect(await paid.get()).toMatchObject({ amountRefunded: 100_00 });

  // The dialog is closed this time, so the page itself must show that refund before it offers another.
  await page.route("**/refunds", (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await cabinet.act("Refund", { Amount: "300" });
  await expect(cabinet.dialog.getByRole("alert")).toContainText("The server did not answer");
  await cabinet.button("Close", cabinet.dialog).last().click();
  await expect(page.getByRole("heading", { name: "Refund ₽300.00" })).toBeVisible();

  // A request that is still on its way when the page has loaded again is the same change, not a second one.
  const delayed = new Promise((resolve) => {
    page.route("**/refunds", (route) => route.abort().then(() => resolve(route.request())), { times: 1 });
  });
  await cabinet.act("Refund", { Amount: "200" });
  await expect(cabinet.dialog.getByRole("alert")).toContainText("The server did not answer");
  await page.reload();
  await cabinet.act("Refund", { Amount: "200" });
  await expect(page.getByRole("heading", { name: "Refund ₽200.00" })).toBeVisible();
  expect((await page.request.fetch(await delayed)).headers()).toMatchObject({ "idempotent-replayed": "true" });
  expect(await paid.get()).toMatchObject({ amountRefunded: 600_00 });

  await page.context().clearCookies();
  await cabinet.open("Balance");
  await cabinet.submit("Sign in", { Email: "merchant@sandbox.test", Password: server.cabinetPassword });
  await expect(cabinet.title).toHaveText("Balance");
});

test("an operator uploads applications, reads why one is declined, posts the rest and takes the response", async ({
  page,
  cabinet,
}) => {
  const name = "XADVAPL000100_00001.015";
  const example = await readFile(new URL(`../../examples/${name}`, import.meta.url), "utf8");
  const lost = `<RegNumber>${escapeXml(MARKUP)}</RegNumber><ObjectType>Card</ObjectType><ActionType>Add</ActionType>`;
  const buffer = Buffer.from(example.replace("</ApplicationsList>", `<Application>${lost}</Application>$&`));
  async function upload(keepGoing) {
    await cabinet.open("Applications");
    await cabinet.button("Load a file").click();
    await cabinet.dialog.getByLabel("File").setInputFiles({ name, mimeType: "text/xml", buffer });
    await cabinet.dialog.getByRole("checkbox").setChecked(keepGoing);
    await cabinet.button("Load a file", cabinet.dialog).click();
    await expect(cabinet.dialog).toBeHidden();
    await cabinet.open("Applications");
    await expect(cabinet.row(name).first()).toContainText(keepGoing ? "Partly loaded" : "Rejected");
    await page.getByRole("link", { name }).first().click();
  }
  await cabinet.signIn("operator@sandbox.test");
  await upload(false);
  await expect(page.getByText("Nothing was changed.")).toBeVisible();
  await expect(cabinet.row(MARKUP)).toContainText("2331: ObjectType Card");

  await upload(true);
  await expect(cabinet.row("Terminal 5001/50010001")).toContainText("Posted");
  expect(await accessibilityFaults(page)).toEqual([]);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download the response" }).click(),
  ]);
  expect([download.suggestedFilename(), await readFile(await download.path(), "utf8")]).toEqual([
    `R${name}`,
    expect.stringContaining("FILE ACCEPTED PARTIALLY"),
  ]);
  await page.getByRole("link", { name: "Terminal 5001/50010001" }).click();
  await expect(cabinet.row("Кофейня")).toContainText("5001");
});

test("the demo terminal takes a webhook address, and its cash register can be cleared", async ({
  page,
  cabinet,
  server,
}) => {
  await cabinet.signIn("operator@sandbox.test");
  const path = `/parties/1/terminals/${server.credentials.terminal}`;
  await page.goto(`${server.url}/cabinet${path}`);
  const api = page.getByRole("region", { name: "Sluice API" });
  // The page is slow to load again, so the second edit begins as soon as it can after the first.
  await page.route(`**/api${path}`, (route) => setTimeout(() => route.continue().catch(() => {}), 500));
  for (const address of [`${server.shopUrl}/healthz`, ""]) {
    await cabinet.act("Edit", { "Webhook address": address }, api);
    await expect(cabinet.dialog).toBeHidden();
  }
  // Other tests need the register, so this change is only looked at.
  await page.getByRole("link", { name: "Settings" }).click();
  await page.route(`**/api${path}`, (route) => route.abort());
  await page.locator("summary", { hasText: "Cash register" }).click();
  await cabinet.button("Clear").click();
  const [saving] = await Promise.all([page.waitForRequest(`**/api${path}`), cabinet.button("Save").click()]);
  const { cashRegister, instalments } = saving.postDataJSON();
  expect([cashRegister, instalments.length]).toEqual([undefined, 3]);
});

test("a scheduled tariff is moved and withdrawn, and a stale tab cannot undo a suspension", async ({
  page,
  context,
  cabinet,
  server,
}) => {
  const { merchant } = (await server.withTerminal({}, { percent: "4" })).credentials;
  await cabinet.signIn("operator@sandbox.test");
  await cabinet.open("Tariffs");
  const rows = page.getByRole("row").filter({ has: page.getByRole("cell", { name: merchant, exact: true }) });
  for (const year of ["2098", "2099"]) {
    await cabinet.act("Edit", { "In force from": `01.06.${year}`, Percent: "2,5" }, rows.first());
    await expect(rows).toHaveText([new RegExp(`01.06.${year} 00:00`), /In force/]);
  }
  await rows.first().getByRole("link").click();
  await cabinet.submit("Show", { "Sample amount": "1 500,00" });
  await expect(page.getByRole("list", { name: "Versions" }).getByRole("listitem")).toHaveText([
    /From 01.06.2099 00:00.*Scheduled.*2.5%.*₽37.50.*₽1,462.50/s,
    /until 01.06.2099 00:00.*In force.*4%.*₽60.00/s,
  ]);
  await cabinet.open("Tariffs");
  await cabinet.act("Withdraw", {}, rows.first());
  await expect(rows).toHaveText([/In force/]);
  await cabinet.open("Audit log");
  await expect(cabinet.row(`Changed the settings: Tariff «${merchant}»`)).toHaveCount(3);

  const [{ id }] = (await (await page.request.get(`${server.url}/cabinet/api/parties?search=${merchant}`)).json()).data;
  const other = cabinetOn(await context.newPage(), server);
  for (const tab of [cabinet, other]) {
    await tab.page.goto(`${server.url}/cabinet/parties/${id}/contract`);
    await expect(tab.button("Save")).toBeVisible();
  }
  await other.page.getByText("More settings").click();
  for (const fields of [{ City: "Tver" }, { State: "suspended" }]) {
    const [answer] = await Promise.all([
      other.page.waitForResponse((each) => each.request().method() === "POST"),
      other.submit("Save", fields),
    ]);
    expect(answer.status()).toBe(200);
    await expect(other.button("Save")).toBeVisible();
  }
  await cabinet.submit("Save", { Name: "Stale" });
  await expect(page.getByRole("alert")).toContainText("changed since you opened it");
  await cabinet.button("Load the latest, and start again").click();
  await expect(page.getByLabel("State", { exact: true })).toHaveValue("suspended");
});

test("every page in the menus loads with no accessibility fault", { tag: "@sweep" }, async ({
  page,
  cabinet,
  server,
}) => {
  test.slow(); // Axe takes over a second for each page.
  const shop = apiOf(server, server.secretKey);
  await shop.paid({ mandate: "recurring" });
  const seller = await shop.api("POST /sellers", DEMO_SELLERS[0]);
  const split = await shop.paid({ amount: 100_00, splits: [{ sellerId: seller.id, amount: 60_00, hold: true }] });
  await cabinet.signIn("operator@sandbox.test");
  const [seen, faults] = [new Set(), {}];
  async function check(name) {
    await cabinet.loaded();
    await expect(page.getByRole("alert")).toHaveCount(0);
    const found = await accessibilityFaults(page);
    if (found.length > 0) faults[name] = found;
    seen.add(name);
  }
  for (const [start, colorScheme] of [
    ["", "light"],
    ["/parties/2", "light"],
    ["/parties/1", "dark"],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.goto(`${server.url}/cabinet${start}`);
    await expect(cabinet.title).toBeVisible();
    for (const link of await page.locator("header nav div a:not([target])").all()) {
      const name = await link.innerText();
      if (seen.has(name)) continue;
      await link.click();
      await check(name);
    }
  }
  for (const tab of ["settings", "branding", "routing"]) {
    await page.goto(`${server.url}/cabinet/parties/1/terminals/${server.credentials.terminal}?tab=${tab}`);
    await expect(cabinet.title).toBeVisible();
    await check(tab);
  }
  await page.goto(`${server.url}/cabinet/parties/1/payments/${split.id}`);
  await cabinet.button("Refund").click();
  await cabinet.dialog.getByLabel("Whose money").selectOption("named");
  await check("split refund");
  for (const tab of ["", "shares", "payouts", "transfers", "details", "events", "logins"]) {
    await page.goto(`${server.url}/cabinet/parties/1/sellers/${seller.id}?tab=${tab}`);
    await expect(cabinet.title).toBeVisible();
    await check(`seller ${tab}`);
  }
  await cabinet.act("Give a login", { "Send a link by mail": false });
  const password = await cabinet.takeSecret("Temporary password");
  await cabinet.signOut();
  await cabinet.signIn(DEMO_SELLERS[0].email, password);
  const { csrfToken } = await (await page.request.get(`${server.url}/cabinet/api/me`)).json();
  const data = { password, newPassword: "a long enough one" };
  await page.request.post(`${server.url}/cabinet/api/me/password`, { data, headers: { "x-csrf-token": csrfToken } });
  for (const path of ["", "shares", "payouts", "details"]) {
    await page.goto(`${server.url}/cabinet/${path}`);
    await expect(page.getByRole("banner")).toContainText(seller.name);
    await check(`seller's own ${path}`);
  }
  expect([seen.size, faults]).toEqual([58, {}]);
});
