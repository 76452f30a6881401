import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { tbankLinkIn } from "../../../sandbox/acquirers/tbank/testing.ts";
import { openOwnAccounts } from "../../connectors/acquirers/own-accounts/index.ts";
import { credentialsAt, shopWithOwnAccount } from "../../testing/banks.ts";
import { signedIn } from "../../testing/cabinet.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";

const gateway = useGateway();

const faultsIn = ({ errors }) => Object.fromEntries(errors.map(({ path, message }) => [path, message]));

test.each(["tbank", "rbs", "yookassa"])(
  "an owner enters an account at %s, is paid through it, and never sees its secrets again",
  async (type) => {
    const { owner, settings, ...shop } = await shopWithOwnAccount(gateway, type);
    expect(await owner("POST ~/own-accounts/1/check")).toMatchObject({ cause: null });
    const [sale, bySbp, hold] = [await shop.paid(), await shop.paid({}, "sbp"), await shop.paid({ capture: "manual" })];
    await shop.paid({}, "card", "4000000000005100");
    expect([sale.link, bySbp.link]).toEqual(["own:1", "own:1"]);
    await hold.do("capture", { amount: 50_00 });
    expect(await sale.do("refunds", { amount: 100_00 })).toMatchObject({ status: "succeeded" });
    expect(await shop.balance()).toMatchObject({ amount: 0, paidDirect: 150_00, feesOwed: 5_00 });

    const secret = settings.secretKey ? "secretKey" : "password";
    await owner("POST ~/own-accounts/1", { settings: { [secret]: "a-wrong-password" } });
    expect((await owner("POST ~/own-accounts/1/check")).cause).toEqual(expect.any(String));
    await owner("POST ~/own-accounts/1", { settings: { [secret]: settings[secret] } });
    await owner("POST ~/own-accounts/1", { settings: { timeoutMs: 9000 } });
    expect(await owner("POST ~/own-accounts/1/check")).toMatchObject({ cause: null });

    const [listed, changes] = [await owner("GET ~/own-accounts"), await owner("GET ~/changes")];
    expect(listed.data).toMatchObject([{ name: "own:1", type, url: settings.url, value: { timeoutMs: 9000 } }]);
    expect(changes.data.map(({ action }) => action)).toEqual(
      expect.arrayContaining(["add own account", "change own account"]),
    );
    const seen = JSON.stringify([
      listed,
      changes,
      await owner("GET ~/requests"),
      gateway.logLines,
      await gateway.everyRow(),
    ]);
    for (const text of [settings[secret], settings.callbackKey, "a-wrong-password"].filter(Boolean))
      for (const spelling of [text, Buffer.from(text).toString("hex")]) expect(seen).not.toContain(spelling);
  },
);

test("another terminal is another account, and a retired one still refunds its payments", async () => {
  const { owner, settings, ...shop } = await shopWithOwnAccount(gateway, "rbs");
  const [earlier, other] = [await shop.paid(), await credentialsAt(gateway, "rbs", "another")];
  expect(faultsIn(await owner("POST ~/own-accounts/1", { settings: other }))).toEqual({
    url: "cannot be set here",
    userName: "cannot be set here",
  });
  expect(faultsIn(await owner("POST ~/own-accounts", { type: "rbs", settings })).url).toMatch(/own:1 already/);
  expect(await owner("POST ~/own-accounts/1/retire")).toMatchObject({ http: 403 });
  await owner("POST ~/own-accounts", { type: "rbs", settings: other });
  await owner("POST ~/own-accounts/1/retire");
  expect(await owner(`GET ~/payments/${earlier.id}/payout`)).toMatchObject({ payout: null, isPaidDirect: true });
  expect((await shop.paid()).link).toBe("own:2");
  expect(await earlier.do("refunds", { amount: 10_00 })).toMatchObject({ status: "succeeded" });

  await owner("POST ~/own-accounts/1/restore");
  await shop.configure({ terminal: { routing: [{ acquirers: ["own:2", "own:1"] }] } });
  expect((await shop.paid()).link).toBe("own:2");
});

test("routing that names no acquirer is warned about", async () => {
  const { merchant: number } = (await gateway.shop()).credentials;
  const terminals = [{ number: "1001", routing: [{ acquirers: ["tbnak"] }] }];
  const merchants = [{ number, name: "Shop", mcc: "4900", currency: "RUB", tariff: `t${number}`, terminals }];
  expect((await gateway.apply({ merchants })).warnings).toMatchObject([
    {
      path: "merchants[0].terminals[0].routing[0].acquirers[0]",
      message: expect.stringMatching(/matches no acquirer/),
    },
  ]);
});

test("another node takes a change up by itself, and keeps the connectors that did not change", async () => {
  const [first, node] = [await shopWithOwnAccount(gateway, "rbs"), await gateway.startNode()];
  onTestFinished(node.close);
  const [unchanged] = node.deps.ownAccounts(first.partyId);
  const second = await shopWithOwnAccount(gateway, "rbs");
  await expect.poll(() => node.deps.ownAccounts(second.partyId)).toHaveLength(1);
  expect(unchanged.name).toBe("own:1");
  expect(node.deps.ownAccounts(first.partyId)[0]).toBe(unchanged);
});

test("an account that cannot be opened takes nothing, and the operator's does not stand in", async () => {
  const shop = await shopWithOwnAccount(gateway, "rbs");
  const charged = await gateway.charged();
  await gateway.sql`update own_accounts set sealed_settings = sealed_settings || '\\x00'::bytea where party_id = ${shop.partyId}`;
  await gateway.restart();
  const owner = await signedIn(gateway, "owner", shop);
  expect(await owner("POST ~/own-accounts/1/check")).toMatchObject({ cause: "its stored settings cannot be read" });
  const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 100_00 });
  await openPage(checkoutUrl).enter(CARDS.visa);
  expect([(await shop.api(`GET /payments/${id}`)).amountCaptured, await gateway.charged()]).toEqual([0, charged]);
});

test("an owner can neither name a file of ours nor have card numbers sent to their address", async () => {
  const shop = await gateway.shop();
  const [owner, operator] = [await signedIn(gateway, "owner", shop), await signedIn(gateway, "operator", shop)];
  const { type, publicKey, ...given } = await tbankLinkIn(join(gateway.folder, "sandbox"), gateway.sandboxUrl);
  const files = { ca: join(gateway.folder, "ca.pem"), publicKey: join(gateway.folder, "key.pem") };
  await writeFile(files.ca, gateway.setup.tls.cert);
  await writeFile(files.publicKey, publicKey);
  const add = (user, more) => user("POST ~/own-accounts", { type, settings: { ...given, ...more } });
  expect(faultsIn(await add(owner, files))).toEqual({
    ca: expect.stringMatching(/as text/),
    publicKey: expect.stringMatching(/as text/),
  });
  expect(Object.keys(faultsIn(await add(owner, { cards: "own", merchant: "1", name: "tbank" })))).toEqual([
    "cards",
    "merchant",
    "name",
  ]);
  expect(await add(operator, { cards: "own", publicKey, ca: gateway.setup.tls.cert })).toMatchObject({ http: 200 });
  expect(Object.keys((await owner("GET ~/own-accounts")).data[0].schema.properties)).toEqual(["password"]);
});

test("a private address is refused on entry, and at each call", async () => {
  // The sandbox admits loopback, where its own banks are. A live gateway does not.
  const { partyId, settings } = await shopWithOwnAccount(gateway, "rbs");
  const live = await openOwnAccounts(gateway.deps, []);
  onTestFinished(live.close);
  const membersUrl = `${gateway.sandboxUrl.replace("127.0.0.1", "localhost")}/rbs/members.json`;
  expect(await live.problemsOf({ type: "rbs", ...settings, membersUrl })).toEqual(
    ["url", "membersUrl"].map((path) => ({ path, message: "must not be a private address" })),
  );
  expect(await live.of(partyId)[0].check()).toMatch(/private address/);
});
