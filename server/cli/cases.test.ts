import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { sluice } from "../../e2e/support/sluice-process.ts";
import { BANK_ACCOUNT, backOfficeOf } from "../testing/back-office.ts";
import { browserAt, PASSWORD } from "../testing/cabinet.ts";
import { useGateway } from "../testing/gateway.ts";
import { issuerOf } from "../testing/issuer.ts";
import { ANNA, addSeller } from "../testing/marketplace.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);
const run = (...words) => sluice(words, { env: gateway.environment });

test("the operator contests a part of a refunded payment's dispute, and sees the refund", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  await payment.do("refunds", { amount: 30_00 });
  const dispute = await office.dispute(shop, payment);
  const [file, whose] = [join(gateway.folder, "refund.pdf"), ["--merchant", shop.credentials.merchant]];
  await writeFile(file, "%PDF-1.7 a refund");
  await run("dispute", "answer", dispute.caseNumber, "contest", "--amount", "30,00", "--evidence", file, ...whose);
  await office.exchange();
  const { stdout } = await run("dispute", "show", dispute.id, ...whose);
  expect(stdout).toMatch(
    /won: 100.00 RUB disputed, 70.00 RUB withdrawn\nOnly 30.00 RUB.*\n30.00 RUB of this payment has already/,
  );
});

test("the operator cancels a capture, the gateway tells the issuer, and the contract can then be closed", async () => {
  const shop = await gateway.shop();
  const payment = await shop.held();
  const { transactions } = await payment.do("capture");
  const close = () => run("contract", "close", "--merchant", shop.credentials.merchant, "--reason", "It has left");
  expect((await close()).stderr).toBe("sluice: it cannot be closed yet. Still unfinished: the balance: 98.00 RUB\n");
  await run("transaction", "cancel-capture", transactions[1].number, "--reason", "A mistake");
  const { figuresOf, states } = issuerOf(gateway);
  await expect.poll(() => states(payment)).toContain("reversal approved");
  expect([await figuresOf(payment), (await close()).stdout]).toEqual([
    { net: 0, held: 0 },
    expect.stringMatching(/^Closed/),
  ]);
});

test("the operator approves the details that it was shown, suspends and resumes a seller, and gives it a login", async () => {
  const shop = await gateway.shop({ merchant: { platform: true, sellerApproval: true } });
  const anna = await addSeller(shop, { ...ANNA, reference: "anna", bankAccount: BANK_ACCOUNT });
  const whose = ["--merchant", shop.credentials.merchant];
  const [shown] = parse((await run("seller", "show")).stdout, { columns: true });
  expect(shown).toMatchObject({ seller: anna.id, payee: ANNA.legalName, account: BANK_ACCOUNT.account });
  expect((await run("seller", "approve", "anna", "--digest", "0", ...whose)).stderr).toContain("was not approved");
  await run("seller", "approve", anna.id, "--digest", shown.digest, ...whose);
  await run("seller", "suspend", "anna", "--reason", "Complaints", ...whose);
  expect(await anna.get()).toMatchObject({ status: "suspended", suspensionReason: "Complaints" });
  await run("seller", "resume", "anna", ...whose);
  expect((await anna.get()).status).toBe("active");

  const words = ["user", "create", "anna@example.com", "--role", "seller", "--seller", "anna", ...whose];
  await sluice(words, { env: gateway.environment, input: PASSWORD });
  const me = await browserAt(gateway)("POST /login", { email: "anna@example.com", password: PASSWORD });
  expect(me).toMatchObject({ role: "seller", sellerName: ANNA.name });
});
