import { once } from "node:events";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { CHALLENGE_CODE } from "../../sandbox/index.ts";
import { SECOND_MS } from "../platform/clock.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { withTeardown } from "../platform/jobs/teardown.ts";
import { keepDemoRates } from "./demo-rates.ts";
import { createDemoUsers, DEMO_USERS } from "./demo-users.ts";
import { runSandbox } from "./sandbox.ts";
import { serveLive } from "./serve-live.ts";
import { type SandboxGateway, serveWithSandbox } from "./serve-sandbox.ts";
import { stopSignal } from "./signals.ts";

/** Less than `TimeoutStopSec` in deploy/sluice.service. */
const STOP_GRACE_MS = 80 * SECOND_MS;

/** Listens for the signals before starting, so that a Ctrl-C during start-up still stops the database. */
async function runUntilSignalled<Running extends { close(): Promise<void> }>(
  start: (signal: AbortSignal) => Promise<Running>,
  banner: (running: Running) => string,
): Promise<void> {
  // A server goes on when its output's disk is full, or its reader has gone.
  process.stdout.removeAllListeners("error").on("error", () => {});
  const signal = stopSignal(STOP_GRACE_MS);
  const signalled = once(signal, "abort");
  const running = await start(signal).catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
  if (running) {
    console.log(banner(running));
    await signalled;
    await running.close();
  }
  console.log("Sluice has stopped.");
}

const ROTATED_KEYS = "A key that was rotated stays rotated, so it is no longer the one above.\n";

function sandboxBanner({ url, tlsUrl, setup, hasRotatedKeys }: SandboxGateway, dataDir: string): string {
  const { merchant, terminal, key } = setup.credentials;
  return `
Sluice is running with its sandbox. No real money moves.

  Demo shop    ${setup.webUrl}   <- open this and buy something
  Demo kiosk   ${setup.webUrl}/kiosk
  Test card    4000 0000 0000 0101, any future expiry, any CVC, code ${CHALLENGE_CODE}

  Cabinet      ${url}/cabinet
  Its logins   ${Object.values(DEMO_USERS).join(", ")}
  Password     ${setup.cabinetPassword}

  Gateway      ${url}
  Over TLS     ${tlsUrl}   (trust ${join(dataDir, "sandbox-ca.pem")})
  VsePlatezhi  merchant ${merchant}, terminal ${terminal}, key ${key}
  Native API   ${url}/v1/docs, secret key ${setup.secretKey}
  YooKassa API ${url}/v3, shopId ${setup.yookassa.shopId}, secret key ${setup.yookassa.secretKey}
  Chronopay    product ${setup.chronopay.product}, shared secret ${setup.chronopay.sharedSecret}
  Pay-logic    point ${setup.psp.point}, service ${setup.psp.service}, key ${join(dataDir, "demo-psp-key.pem")}
  Agent        ${setup.agent.code}, Pay-logic point ${setup.agent.point}, with the same key
  In a shell   . ${join(dataDir, "demo.env")}

${hasRotatedKeys ? ROTATED_KEYS : ""}Ctrl-C stops it.`;
}

async function startDemo(settings: Settings, signal: AbortSignal, withHistory = false): Promise<SandboxGateway> {
  if (withHistory) await (await import("./demo-history.ts")).fillHistory(settings, { signal });
  return withTeardown(async (teardown) => {
    const { close, ...gateway } = await serveWithSandbox(settings, { signal });
    teardown.add(close);
    await createDemoUsers(gateway.deps, gateway.setup);
    teardown.add((await keepDemoRates(gateway.deps)).stop);
    return gateway;
  });
}

export function serve(
  settings: Settings,
  { sandbox, history }: { sandbox?: boolean; history?: boolean },
): Promise<void> {
  // On a large machine V8 lets the heap grow to four times what is alive in it before it collects.
  setFlagsFromString("--heap-growing-percent=50");
  if (history && !sandbox) throw new OperatorError("--history needs --sandbox");
  if (!sandbox)
    return runUntilSignalled(
      (signal) => serveLive(settings, { signal }),
      ({ url }) => `Sluice is running at ${url}`,
    );
  return runUntilSignalled(
    (signal) => startDemo(settings, signal, history),
    (gateway) => sandboxBanner(gateway, settings.SLUICE_DATA_DIR),
  );
}

export function serveSandboxAlone(settings: Settings): Promise<void> {
  return runUntilSignalled(
    () => runSandbox(settings, settings.PORT),
    ({ url }) =>
      `The sandbox is running at ${url}. Start a gateway on it with:\n  SLUICE_SANDBOX_URL=${url} sluice serve --sandbox`,
  );
}
