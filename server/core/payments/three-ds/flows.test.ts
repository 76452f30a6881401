import { expect, onTestFinished, test, vi } from "vitest";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";

const gateway = useGateway();

async function pageFor(amount) {
  const shop = await gateway.shop();
  return openPage((await shop.api("POST /payments", { amount })).checkoutUrl);
}

// The sandbox's directory server, ACS and issuer each refuse these cards in any other version.
test("a card that has only 2.1.0 pays in that version", async () => {
  expect(await (await pageFor(100_00)).enter(CARDS.oldVersion)).toMatchObject({ name: "paid" });
});

test.each([
  { what: "a payment in 2.1.0", amount: 100_00, card: CARDS.oldVersionChallenge, messageVersion: "2.1.0" },
  { what: "a Mir card's check", amount: 0, card: CARDS.mirChallenge, messageVersion: "2.2.0" },
])("$what goes through a challenge", async ({ amount, card, messageVersion }) => {
  const page = await pageFor(amount);
  await page.reachChallenge(card);
  expect(JSON.parse(Buffer.from(page.step.post.fields.creq, "base64url"))).toMatchObject({ messageVersion });
  await page.answerChallenge("123456");
  expect(await page.poll()).toMatchObject({ name: "paid" });
});

test("a Mir card's check goes on with no authentication value", async () => {
  expect(await (await pageFor(0)).enter(CARDS.mir)).toMatchObject({ name: "paid" });
});

test("the bank's message is given to the page for the try that it is about", async () => {
  const page = await pageFor(100_00);
  expect((await page.enter(CARDS.bankMessage)).view).toMatchObject({
    step: { failure: "authentication-failed" },
    bankMessage: expect.stringContaining("Cards > Limits & security."),
  });
  expect((await page.enter(CARDS.visa)).view).not.toHaveProperty("bankMessage");
});

test("the payer's contacts and the merchant's requestor id reach the directory server", async () => {
  const authenticate = vi.spyOn(gateway.deps.directoryServers[0], "authenticate");
  onTestFinished(() => authenticate.mockRestore());
  const threeDsRequestors = [{ scheme: "visa", id: "10000001*7" }];
  const shop = await gateway.shop({ merchant: { threeDsRequestors } });
  const order = await shop.order({ email: "anna@payer.example", phone: "9130001122" });
  expect(await order.enter(CARDS.visa)).toMatchObject({ name: "paid" });
  expect(authenticate.mock.calls[0][0]).toMatchObject({
    ...{ email: "anna@payer.example", phone: expect.stringContaining("9130001122") },
    ...{ scheme: "visa", merchant: { threeDsRequestors } },
  });
});
