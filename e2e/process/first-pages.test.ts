// The three pages that a newcomer reads first, followed as they are written. Only ports are changed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFile, mkdir, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { tbankOf } from "../../sandbox/acquirers/tbank/testing.ts";
import { openPage } from "../../server/testing/payer.ts";
import { freePort } from "../support/free-port.ts";
import { blocksOf, giveCard, paste } from "../support/manual.ts";
import { folderWithKeys, serveForTest } from "../support/scratch.ts";
import { cleanEnvironment, ROOT } from "../support/sluice-process.ts";

async function project() {
  const cwd = await folderWithKeys();
  await mkdir(join(cwd, "node_modules", ".bin"), { recursive: true });
  await symlink(ROOT, join(cwd, "node_modules", "sluice"));
  await symlink(join(ROOT, "bin", "sluice.js"), join(cwd, "node_modules", ".bin", "sluice"));
  return cwd;
}

/** A terminal of its own. Ctrl-C is pressed in it when the test ends. */
function terminal(cwd, script, { input = "", env = {} } = {}) {
  const shell = spawn("bash", ["-e", "-c", script], { cwd, env: { ...cleanEnvironment(), ...env }, detached: true });
  const said = { text: "" };
  for (const stream of [shell.stdout, shell.stderr]) stream.on("data", (chunk) => (said.text += chunk));
  shell.stdin.end(input);
  const ended = once(shell, "close");
  onTestFinished(() => {
    if (shell.exitCode === null) process.kill(-shell.pid, "SIGINT");
    return ended;
  });
  async function prints(pattern) {
    await expect.poll(() => said.text).toMatch(pattern);
    return pattern.exec(said.text)[0];
  }
  return { prints, exitCode: ended.then(([code]) => code) };
}

test("the quick start's payment succeeds, and the shop of the next page is paid, refunds, and asks for a receipt", async () => {
  const [cwd, port] = [await project(), await freePort()];
  await serveForTest({ cwd });
  const [, ...fromCode] = await blocksOf("docs/start/quick-start.md", "sh");
  expect(await paste(cwd, fromCode.join("read -r _\n"))).toContain('"status":"succeeded"');

  const onPort = async (language) =>
    (await blocksOf("docs/start/accept-a-payment.md", language)).map((code) => code.replaceAll("8098", port));
  const [[program, refund, receipt], [start]] = [await onPort("js"), await onPort("sh")];
  await writeFile(join(cwd, "shop.mjs"), program);
  const shop = terminal(cwd, start);
  const ask = (path, init) => fetch(`http://127.0.0.1:${port}${path}`, { redirect: "manual", ...init });
  await expect.poll(async () => (await ask("/")).text()).toBe("no such order");
  const checkoutUrl = (await ask("/buy")).headers.get("location");
  await giveCard(checkoutUrl, "4111111111111111");
  const [, paymentId] = (await shop.prints(/paid pay_\w+/)).split(" ");
  const { returnUrl } = (await openPage(checkoutUrl).boot()).view;
  expect(await (await fetch(returnUrl)).text()).toBe("paid");
  expect((await ask("/webhook", { method: "POST", body: "{}" })).status).toBe(400);

  await writeFile(join(cwd, "more.mjs"), program.slice(0, program.indexOf("const orders")));
  const more = `const paymentId = "${paymentId}";\n${refund}${refund}${receipt}`;
  await appendFile(join(cwd, "more.mjs"), `${more}console.log((await sluice.payments.get(paymentId)).amountRefunded);`);
  expect(await paste(cwd, ". .data/demo.env && node more.mjs")).toBe("49000");
});

test("the rehearsal of going live ends with a payment that is refunded", async () => {
  const [cwd, port, bankPort] = [await project(), await freePort(), await freePort()];
  const blocks = (await blocksOf("docs/start/go-live.md", "sh")).map((code) => code.replaceAll("8090", bankPort));
  const [init, check, serve, pay, bank, credentials] = blocks;
  const env = { PORT: String(port), SLUICE_DATA_DIR: ".data-live" };
  await terminal(cwd, bank).prints(/is running/);
  const { url, terminalKey, password } = JSON.parse(await paste(cwd, credentials));

  const answers = [
    ...[`http://127.0.0.1:${port}`, "tbank", url, terminalKey, password, "", "Shop", "", "shop"],
    ...["anna@example.com", "correct horse battery", "", ""],
    ...["7700000016", "general", "https://shop.example", "shop@example.com", ""],
  ];
  const made = terminal(cwd, init.replace("npm ci\n", ""), { input: answers.join("\n"), env });
  const key = await made.prints(/(?<=secretKey=)\S+/);
  expect([await made.exitCode, await terminal(cwd, check, { env }).exitCode]).toEqual([0, 0]);
  await terminal(cwd, serve.trim().split("\n").at(-1), { env }).prints(/is running/);

  const trial = terminal(cwd, pay, { input: "anna@example.com\n22\n", env: { ...env, SLUICE_SECRET_KEY: key } });
  const { invoice } = await openPage(await trial.prints(/http\S+\/pay\/\S+/)).choose("card");
  await tbankOf(`http://127.0.0.1:${bankPort}`).payByCard(invoice.payload);
  expect(await trial.exitCode).toBe(0);
  const { payments } = await (await fetch(`http://127.0.0.1:${bankPort}/tbank/book`)).json();
  expect(payments.at(-1)).toMatchObject({ amount: 10_00, charged: 0 });
});
