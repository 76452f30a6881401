// Remakes the READMEs' pictures from a sandbox that `npm start -- --history` is running on the default ports.
// The one argument is the cabinet's demo password.
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { findBrowser } from "./browser.js";
import { root } from "./run.js";

const browser = await chromium.launch({ executablePath: findBrowser() });
for (const [locale, suffix] of [
  ["en-GB", ""],
  ["ru-RU", ".ru"],
]) {
  const page = await browser.newPage({ viewport: { width: 1100, height: 800 }, locale });
  /** @param {string} name */
  const save = (name) =>
    page.screenshot({ path: join(root, "docs", "images", `${name}${suffix}.png`), animations: "disabled" });

  await page.goto("http://127.0.0.1:8081");
  await page.getByRole("button", { name: "Buy" }).click();
  await page.locator("[autocomplete=cc-number]").fill("2200 0000 0000 0004");
  await page.locator("[autocomplete=cc-exp]").fill("12 / 40");
  await page.locator("[autocomplete=cc-csc]").focus();
  await save("checkout");

  await page.goto("http://127.0.0.1:8081/shop/widget");
  await page.getByRole("button", { name: "Pay in a modal" }).click();
  const widget = page.frameLocator("iframe");
  await widget.getByRole("radio", { name: /SBP|СБП/ }).check();
  await widget.getByRole("img", { name: "QR" }).hover();
  await page.waitForTimeout(500);
  await save("widget");

  await page.goto("http://127.0.0.1:8080/cabinet");
  await page.locator("[type=email]").fill("merchant@sandbox.test");
  await page.locator("[type=password]").fill(process.argv[2] ?? "");
  await page.keyboard.press("Enter");
  await page.getByText(/Decline reasons|Причины отказов/).waitFor();
  await save("cabinet");
}
await browser.close();
