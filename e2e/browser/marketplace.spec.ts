import { CARDS } from "../../server/testing/payer.ts";
import { test } from "../support/cabinet-page.ts";
import { checkoutOn } from "../support/checkout-page.ts";
import { expect } from "../support/fixtures.ts";

test("a basket from two sellers is paid, and the platform releases one's share and refunds the other's", async ({
  page,
  cabinet,
  server,
}) => {
  await page.goto(new URL("/shop/basket", server.shopUrl).href);
  await cabinet.submit("Buy", { "Keep each seller's money until it has delivered": true });
  await checkoutOn(page).pay(CARDS.visa);
  await expect(page.getByRole("heading", { name: "Boris's Books has 720.00" })).toBeVisible();

  await cabinet.signIn("merchant@sandbox.test");
  await cabinet.open("Sellers");
  await cabinet.row("Anna's Pottery").getByRole("link").click();
  await page.getByRole("link", { name: "Shares" }).click();
  await cabinet.act("Release");
  await expect(page.getByRole("main")).toContainText(/Available\s*₽1,080.00/);
  await cabinet.row("₽1,200.00").getByRole("link").click();

  await cabinet.button("Refund").click();
  for (const name of [/Кружка/, /Доставка/]) await cabinet.dialog.getByRole("checkbox", { name }).uncheck();
  await cabinet.dialog.getByLabel("Whose money").selectOption("named");
  const amount = cabinet.dialog.getByRole("group", { name: "Boris's Books" }).getByLabel("Amount");
  await amount.fill("900");
  await cabinet.submit("Refund", {}, cabinet.dialog);
  await expect(cabinet.dialog.getByRole("alert")).toContainText("Boris's Books: must not be above ₽800.00");
  await amount.fill("800");
  await cabinet.submit("Refund", {}, cabinet.dialog);
  await expect(cabinet.row("Boris's Books").first()).toContainText(/₽80.00\s*₽800.00\s*₽0.00/);
});

test("a merchant that has just been made a platform can add a seller at once", async ({ page, cabinet, server }) => {
  const { merchant } = (await server.withTerminal({})).credentials;
  await cabinet.signIn("operator@sandbox.test");
  const [{ id }] = (await (await page.request.get(`${server.url}/cabinet/api/parties?search=${merchant}`)).json()).data;
  await page.goto(`${server.url}/cabinet/parties/${id}/contract`);
  await cabinet.submit("Save", { "It is a platform, with sellers": true });
  await cabinet.open("Sellers");
  await expect(cabinet.button("Add a seller")).toBeVisible();
});
