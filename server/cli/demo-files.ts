import { writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Setup } from "../../sandbox/index.ts";

/** The demo parties' keys, and `demo.env` for a shell to source, so that the manual's examples can be pasted as they are. */
export async function writeDemoFiles(
  folder: string,
  gateway: { publicUrl: string; tlsUrl: string },
  setup: Setup,
): Promise<void> {
  const { webUrl, credentials, secretKey, webhookSecret, chronopay, yookassa, psp, agent, tls } = setup;
  async function file(name: string, text: string, mode?: number): Promise<string> {
    await writeFile(resolve(folder, name), text, { mode });
    return resolve(folder, name);
  }
  const keyFile = await file("demo-psp-key.pem", psp.privateKey, 0o600);
  const variables = {
    GATEWAY: gateway.publicUrl,
    GATEWAY_TLS: gateway.tlsUrl,
    GATEWAY_CA: await file("sandbox-ca.pem", tls.ca),
    SANDBOX: webUrl,
    SECRET_KEY: secretKey,
    WEBHOOK_SECRET: webhookSecret,
    MERCHANT: credentials.merchant,
    TERMINAL: credentials.terminal,
    HMAC_KEY: credentials.key,
    PRODUCT: chronopay.product,
    SHARED_SECRET: chronopay.sharedSecret,
    SHOP_ID: yookassa.shopId,
    SHOP_KEY: yookassa.secretKey,
    PSP_POINT: String(psp.point),
    PSP_KEY: keyFile,
    AGENT: agent.code,
    AGENT_POINT: String(agent.point),
    AGENT_POINT_CODE: agent.pointCode,
    AGENT_PASSWORD: agent.password,
    AGENT_KEY: keyFile,
    AGENT_CERT: await file("demo-agent.crt", agent.certificate),
  };
  const lines = Object.entries(variables).map(([name, value]) => `export ${name}='${value.replaceAll("'", "")}'\n`);
  await file("demo.env", lines.join(""));
}
