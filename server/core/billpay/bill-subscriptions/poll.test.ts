import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { VSEPLATEZHI_BASE_PATH } from "../../../../agent-protocol/vseplatezhi/index.ts";
import { createAgentParty } from "../../../testing/agent.ts";
import { useGateway } from "../../../testing/gateway.ts";

const gateway = useGateway();

test("a fine is pushed with its id and its payer's, and neither is stored in the clear", async () => {
  const publicKey = generateKeyPairSync("rsa", { modulusLength: 2048 }).publicKey.export({
    type: "spki",
    format: "pem",
  });
  const { code, receiver } = await createAgentParty(gateway, {}, ({ number, receiver: { url } }) => ({
    vseplatezhi: { login: `agent-${number}`, password: "secret", publicKey, notifyUrl: url },
  }));
  const client = '<client><field name="service">license</field><field name="value">7712345671</field></client>';
  const answer = await fetch(`${gateway.url}${VSEPLATEZHI_BASE_PATH}/createSubscription`, {
    method: "POST",
    headers: { authorization: `Basic ${btoa(`${code}:secret`)}` },
    body: `<request><version>1.0</version><auth><login>${code}</login></auth><createSubscription>${client}</createSubscription></request>`,
  });
  const said = await answer.text();
  expect(said).toContain("<payerIdentifier>");
  await expect.poll(() => receiver.requests[0]?.body).toContain(/<payerIdentifier>\d+</.exec(said)[0]);
  expect(receiver.requests[0].body).toContain("18800000007712345671");
  expect(await gateway.everyRow()).not.toContain("7712345671");
});
