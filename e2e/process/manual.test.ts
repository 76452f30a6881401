import { mkdir, mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CARDS } from "../../server/testing/payer.ts";
import { plantSandboxKeys } from "../../server/testing/sandbox-keys.ts";
import { blocksOf, paste } from "../support/manual.ts";
import { folderWithKeys, serveForTest } from "../support/scratch.ts";
import { ROOT, startSluice } from "../support/sluice-process.ts";

/**
 * Each row shares a sandbox. A page that counts or spends the demo merchant's money comes first, and the page after it
 * uses nothing that the first one leaves, so both fare as they would on a new sandbox.
 */
const SITTINGS = [
  [
    {
      page: "integrate/reconciliation.md",
      prints: /(refund -25000 0 -25000\npayment 100000 2000 98000\n).*is closed.*\1(73000)$/s,
    },
  ],
  [
    {
      page: "integrate/api.md",
      prints:
        /"amountCaptured":100000.*"status":"succeeded","amount":25000.*"chargeKind":"recurring".*"amount":121020/s,
    },
    {
      page: "reference/paylogic-agent.md",
      prints: /<result id="1" state="60".*<balance balance="40000".*\{ state: 60, code: 0 \}.*balance: 30000n/s,
    },
    {
      page: "operate/provider-hosts.md",
      sandboxBlocks: 1,
      prints: /<result id="900" state="60".*paylogic: 999900\.00 RUB available/s,
    },
    {
      page: "integrate/test-mode.md",
      needsNoPayer: true,
      prints: /^insufficient-funds\nsucceeded\nsucceeded\nfalse\nactive\n3$/,
    },
    {
      page: "integrate/marketplaces.md",
      sandboxBlocks: 1,
      needsNoPayer: true,
      prints: /^succeeded\n54000 36000 8000\nsucceeded\n36000 36000 6000$/,
    },
    { page: "operate/sms.md", prints: /accepted by the SMS centre.*"text":"Проверка связи"/s },
  ],
  [
    {
      page: "reference/paylogic-widget.md",
      prints:
        /"state":60.*\nVerified OK\n.*"state":0.*\nVerified OK\n.*"balance":98000,"available":68000.*\nVerified OK$/,
    },
    {
      page: "reference/vseplatezhi-agent.md",
      prints:
        /<response code="0">.*<status>5<.*\n.*<response code="11">.*\n.*<response code="0">.*<status>[567]<.*\n\{\s+status: 5,[\s\S]*status: 7[\s\S]*maskedPan/,
    },
  ],
  [
    {
      page: "integrate/payouts.md",
      prints: /"status":"succeeded".*"amount":68000,"refundsInFlight":0,"payoutsInFlight":0/s,
    },
    {
      page: "reference/vseplatezhi-merchant.md",
      prints: /"orderStatusCode":"2".*\n\{"data":\{"orderId":"\d+","amount":"50.00"\}\}/,
    },
    { page: "integrate/search.md", prints: /^(order-1042 pending\n){4}order-1042 succeeded$/ },
    { page: "integrate/refunds.md", prints: /(rfd_\w+)\n\1\n\{"data":\[\{"id":"\1"[^[]*"reference":"return-17"/ },
  ],
  [
    {
      page: "operate/settlement.md",
      prints: /files\/900100_90010001_.*xlsx\n.*is closed.*,sale,.*1000\.00,20\.00,980\.00,980\.00/s,
    },
    {
      page: "operate/bank-statements.md",
      prints:
        /Payouts paid: 1\.\nDeposits credited: 1\.\nNothing is unmatched\.\nNew lines: 0\. Loaded before: 2\..*\npaid$/s,
    },
    {
      page: "integrate/fx.md",
      prints: /"currency":"USD".*"conversion":\{"currency":"RUB","amount":90500,"rate":"90.5"\}/,
    },
    {
      page: "operate/bin-table.md",
      prints:
        /New: 2\. Changed: 1\. No longer listed: 5\.\nDry run.*was replaced.*KZ,Example Steppe Bank,prepaid,mir,mir/s,
    },
    {
      page: "operate/applications.md",
      prints:
        /posted: 8 of 8.*<LoadingStatus>FILE ACCEPTED<.*"status":"pending".*\nexported\/XADVAPLSLUICE_\d{5}\.\d{3}$/s,
    },
  ],
  [
    {
      page: "reference/sources.md",
      prints: /"status":"succeeded".*"source":"sbp".*"id":"rfd_\w+".*"status":"succeeded"/s,
    },
    {
      page: "integrate/webhooks.md",
      card: CARDS.noFunds,
      prints: /heard webhook.test.*heard payment.declined insufficient-funds.*"httpStatus":200.*"status":"disabled"/s,
    },
    {
      page: "integrate/keys.md",
      prints: /"balances".*"code":"missing_scope".*"scope":"payouts:write".*"status":"revoked".*"status":401/s,
    },
    {
      page: "reference/yookassa.md",
      prints: /"status":"succeeded".*"value":"990.00".*\n.*"status":"succeeded".*"value":"90.00".*\nsucceeded\n2$/,
    },
    { page: "reference/chronopay.md", prints: /<Transaction>\d+<\/Transaction><code>000<.*\n<response><code>000</ },
    {
      page: "integrate/instalments.md",
      prints: /"scheme":"free".*\n(300000\s){6}(200000\s){3}(300000\s){2}(150000\s){3}.*"status":"completed"/,
    },
    {
      page: "integrate/customers.md",
      prints: /"status":"succeeded".*"customerId":"cus_.*\n.*"id":"mnd_.*"userId":"user-42".*\nhttp\S+\/portal\//,
    },
    {
      page: "integrate/subscriptions.md",
      prints:
        /"paidCharges":1.*\/subscription\/.*"proration":10000.*\n10000\n.*"amount":59000.*\npaused\nactive\n.*"status":"cancelled".*\ncreated,paid,changed,settled,paused,resumed,cancelled/s,
    },
    {
      page: "integrate/fiscal-receipts.md",
      prints:
        /"purpose":"closing".*"amountPrepaid":30000.*"kind":"refund".*"vatAmount":7213.*"kind":"sale".*"vat":"22\/122"/s,
    },
    {
      page: "operate/account-updater.md",
      card: "4000000000006009",
      prints: /\n2,anna,mnd_\w+,400000\*+6009,2040-12,A,400000\*+6108,.*\n3,boris,.*,C,.*"status":"succeeded".*\*6108/s,
    },
  ],
];

describe.for(SITTINGS)("on one sandbox", (pages) => {
  let cwd: string;
  let server: Awaited<ReturnType<typeof startSluice>> | undefined;
  beforeAll(async () => {
    cwd = await mkdtemp(join(tmpdir(), "sluice test "));
    // As in a project that has installed the package, so that `npx sluice` is ours and asks no registry.
    await mkdir(join(cwd, "node_modules", ".bin"), { recursive: true });
    await symlink(join(ROOT, "bin", "sluice.js"), join(cwd, "node_modules", ".bin", "sluice"));
    await symlink(ROOT, join(cwd, "node_modules", "sluice"));
    await symlink(join(ROOT, "examples"), join(cwd, "examples"));
    await plantSandboxKeys(join(cwd, ".data"));
    server = await startSluice(["serve", "--sandbox"], { cwd });
  });
  afterAll(async () => {
    await server?.stop();
    await rm(cwd, { recursive: true, force: true });
  });

  test.each(pages)("the examples of $page work", async ({ page, prints, card, needsNoPayer, sandboxBlocks }) => {
    // A page's later blocks may be for a live gateway. Those are run in rehearsals.test.ts.
    const blocks = (await blocksOf(join("docs", page), "sh")).slice(0, sandboxBlocks);
    const programs = page.endsWith("-agent.md") ? await blocksOf(join("docs", page), "js") : [];
    const runs = programs.map((code) => `node --input-type=module <<'EOF'\n${code}EOF\n`);
    expect(await paste(cwd, blocks.join(needsNoPayer ? "" : "read -r _\n") + runs.join(""), card)).toMatch(prints);
  });
});

test("the README's first payment works", async () => {
  const cwd = await folderWithKeys();
  await serveForTest({ cwd });
  await mkdir(join(cwd, "node_modules"));
  await symlink(ROOT, join(cwd, "node_modules", "sluice"));
  await writeFile(join(cwd, "first.mjs"), (await blocksOf("README.md", "js"))[0]);
  expect(await paste(cwd, ". .data/demo.env && node first.mjs")).toMatch(
    /^succeeded .*status: 'succeeded',\s+amount: 49000/s,
  );
});
