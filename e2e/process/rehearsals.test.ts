// A marketplace and a kiosk network go live as their pages say, with a sandbox as the bank and the host. Only addresses are changed.
import { mkdir, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tbankOf } from "../../sandbox/acquirers/tbank/testing.ts";
import { openPage } from "../../server/testing/payer.ts";
import { freePort } from "../support/free-port.ts";
import { blocksOf, paste } from "../support/manual.ts";
import { folderWithKeys, serveForTest } from "../support/scratch.ts";
import { ROOT, sluice } from "../support/sluice-process.ts";

async function rehearsalOf(page) {
  const [cwd, port] = [await folderWithKeys(), await freePort()];
  await mkdir(join(cwd, "node_modules", ".bin"), { recursive: true });
  await symlink(join(ROOT, "bin", "sluice.js"), join(cwd, "node_modules", ".bin", "sluice"));
  await symlink(".data", join(cwd, ".data-bank"));
  const { url: sandbox } = await serveForTest({ cwd }, ["sandbox"]);
  const gateway = `http://127.0.0.1:${port}`;
  const blocks = (await blocksOf(page, "sh")).map((code) =>
    code
      .replaceAll("http://127.0.0.1:8090", sandbox)
      .replaceAll(/https:\/\/pay\.example\.com|http:\/\/127\.0\.0\.1:8080/g, gateway)
      .replaceAll(".data-live", ".data-rehearsal"),
  );
  const live = { cwd, env: { PORT: String(port), SLUICE_DATA_DIR: ".data-rehearsal" } };
  async function run(...args) {
    const { code, stdout, stderr } = await sluice(args, live);
    expect(code, stderr + stdout).toBe(0);
    return stdout;
  }
  return { cwd, sandbox, gateway, blocks, run, serve: () => serveForTest(live, ["serve"]) };
}

test("a marketplace takes a split payment, refunds a part, and pays its seller out", async () => {
  const { cwd, sandbox, gateway, blocks, run, serve } = await rehearsalOf("docs/integrate/marketplaces.md");
  const [, sellers, payment, refund, payout, statement, bank] = blocks;
  const { url, terminalKey, password } = await (await fetch(`${sandbox}/tbank/links/register`)).json();
  const made = await run(
    ...["init", "--public-url", gateway, "--bank", "tbank", "--bank-url", url, "--bank-login", terminalKey],
    ...["--bank-password", password, "--shop", "Market", "--paid-to", "operator", "--operator", "you@example.com"],
    ...["--operator-password", "only for a rehearsal", "--inn", "7700000016", "--tax-system", "general"],
    ...["--site", "https://shop.example", "--seller-email", "shop@example.com"],
  );
  const [secretKey] = /(?<=secretKey=)\S+/.exec(made);

  // What step 2 has the reader do in the cabinet.
  const cashRegister = { id: "1", inn: "7700000016", taxSystem: "general", place: "https://shop.example" };
  const shop = { number: "1001", name: "Market", mcc: "5999", currency: "RUB", tariff: "standard" };
  const requisites = { inn: "7700000009", account: "30232810000000000001", bik: "044500001" };
  const terminals = [{ number: "1", cashRegister, api: { secretKey } }];
  const parties = {
    institutions: [{ code: "0001", name: "Market", requisites }],
    merchants: [{ ...shop, platform: true, sellerApproval: true, terminals }],
  };
  await writeFile(join(cwd, "platform.json"), JSON.stringify(parties));
  await run("apply", "platform.json");
  await serve();

  async function payAtBank(address) {
    const page = openPage(address);
    await tbankOf(sandbox).payByCard((await page.choose("card")).invoice.payload);
    const payments = () => fetch(`${gateway}/v1/payments`, { headers: { authorization: `Bearer ${secretKey}` } });
    await expect.poll(async () => (await (await payments()).json()).data[0].status).toBe("succeeded");
  }
  const steps = [sellers.replace("sk_from_init", secretKey), payment, "read -r _\n", refund, payout, bank, statement];
  expect(await paste(cwd, steps.join(""), undefined, payAtBank)).toMatch(
    /\nsucceeded\n4500\nPayout 1, 45\.00 RUB to "Anna".*Payouts paid: 1\..*\npaid$/s,
  );
  const [{ receipts }] = (await tbankOf(sandbox).book()).payments;
  expect(receipts.map(({ receipt }) => receipt.Items[0].SupplierInfo.Name)).toEqual(["Anna", "Anna"]);
  await run("audit");
});

test("a kiosk network pays a bill through its host, and gets its money back for one that is refused", async () => {
  const { cwd, blocks, run, serve } = await rehearsalOf("docs/operate/provider-hosts.md");
  const [, agent, payment, , init] = blocks;
  expect(await paste(cwd, init.replace("npx sluice serve\n", ""))).toContain("Every link works");
  await serve();

  const refused = payment.replace('id="1"', 'id="2"').replace("9132345678", "9130000001");
  expect(await paste(cwd, agent + payment + refused)).toMatch(
    /<result id="1" state="60".*balance="99000".*\n.*<result id="2" state="80".*balance="99000"/,
  );
  await run("audit");
});
