import { readFileSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sluice } from "../../e2e/support/sluice-process.ts";
import { createAgent } from "../testing/agent.ts";
import { useGateway } from "../testing/gateway.ts";

const gateway = useGateway();
const run = (args, { env, input } = {}) =>
  sluice(args, { cwd: gateway.folder, env: { ...gateway.environment, ...env }, input });

test("a deposit is credited once for each reference, and a withdrawal cannot use the overdraft", async () => {
  const { code, balance, pay } = await createAgent(gateway, { deposit: 0n, overdraft: "100.00" });
  const move = (direction, amount, reference) => run(["agent", direction, code, amount, "--reference", reference]);
  const twice = await Promise.all([move("deposit", "1500.50", "п/п 1"), move("deposit", "1500.50", "п/п 1")]);
  expect(twice.map((each) => [each.code, each.stdout.split(".")[0]]).sort()).toEqual([
    [0, "Credited 1500"],
    [0, "This reference was posted before, so nothing was changed"],
  ]);
  const refused = [move("deposit", "15.00", "п/п 1"), move("deposit", "1,500", "2"), move("withdraw", "1500.51", "3")];
  expect(await Promise.all(refused)).toMatchObject([
    { code: 1, stderr: "sluice: this reference was already used for 1500.50; nothing was changed\n" },
    { code: 1, stderr: expect.stringContaining("1,500 is ambiguous") },
    { code: 1, stderr: expect.stringContaining("has 1500.50 RUB available") },
  ]);
  await Promise.all([move("withdraw", "0,50 ₽", "3"), run(["stop-list", "add", "agent", "--agent", code])]);
  expect(await balance()).toMatchObject({ balance: 1500_00 });
  await expect.poll(pay).toMatchObject({ state: "80", code: "5" });
});

test.each([
  { kind: "gost2012-512", secret: "gost-private.pem", option: "--key" },
  { kind: "pkcs12", secret: "client.p12", option: "--pkcs12" },
])("what keygen issues as $kind lets agent send in", async ({ kind, secret, option }) => {
  const { stdout } = await run(["agent", "keygen", "--kind", kind, "--out", kind]);
  const file = join(gateway.folder, kind, secret);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const field = JSON.parse(`{${stdout.split("\n")[1]}}`);
  const agent = await createAgent(gateway, { point: { login: undefined, password: undefined, ...field } });
  await writeFile(join(gateway.folder, "packet.xml"), `<request point="${agent.number}"><balance/></request>`);
  const where = kind === "pkcs12" ? ["--url", gateway.tlsUrl, "--ca", "sandbox-ca.pem"] : ["--url", gateway.url];
  const env = { SLUICE_AGENT_PASSWORD: /only now: (\S+)/.exec(stdout)?.[1] };
  const before = readFileSync(file);
  const [sent, again] = await Promise.all([
    run(["agent", "send", "packet.xml", option, file, ...where], { env }),
    run(["agent", "keygen", "--kind", kind, "--out", kind]),
  ]);
  expect(sent).toMatchObject({ code: 0, stdout: expect.stringMatching(/^<response><balance balance="100000"/) });
  expect([again.code, readFileSync(file)]).toEqual([1, before]);
});
