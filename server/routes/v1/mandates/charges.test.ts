import { expect, test, vi } from "vitest";
import { SECOND_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "60000" });

test("a repeat of a charge that is still with the issuer is busy, and its key then gets the result", async () => {
  const shop = await gateway.shop();
  const { mandateId } = await shop.paid({ mandate: "recurring" });
  const charge = (key) =>
    shop.api(`POST /mandates/${mandateId}/charges`, { amount: 1_00, reference: "r" }, { "idempotency-key": key });
  const [link] = gateway.deps.acquirers;
  const send = link.send.bind(link);
  let answerNow;
  const slowIssuer = new Promise((resolve) => {
    answerNow = resolve;
  });
  const sent = vi.spyOn(link, "send").mockImplementationOnce((request) => slowIssuer.then(() => send(request)));
  const first = charge("first");
  await vi.waitUntil(() => sent.mock.calls.length > 0, 10_000);
  const hurry = setInterval(() => gateway.clock.advance(SECOND_MS), 100);
  const repeat = await charge("repeat").finally(() => clearInterval(hurry));
  answerNow();
  const { id } = await first;
  expect(repeat).toMatchObject({ http: 409, code: "payment_busy", paymentId: id });
  expect(await charge("repeat")).toMatchObject({ http: 200, id, status: "succeeded" });
});
