import { once } from "node:events";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { CHALLENGE_CODE } from "../../sandbox/index.ts";
import { SECOND_MS } from "../platform/clock.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { withTeardown } from "../platform/jobs/teardown.ts";
import { createLog } from "../platform/log.ts";
import type { PlatformOverrides } from "../platform/platform.ts";
import { joinPeers, type Peers } from "../platform/processes/peers.ts";
import { type Supervisor, startSupervisor } from "../platform/processes/supervisor.ts";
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
  /** Their supervisor prints for them all. */
  peers?: Peers,
): Promise<void> {
  // A server goes on when its output's disk is full, or its reader has gone.
  process.stdout.removeAllListeners("error").on("error", () => {});
  const signal = stopSignal(STOP_GRACE_MS);
  const signalled = once(signal, "abort");
  const running = await start(signal).catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
  if (running) {
    if (peers) await peers.ask("ready", banner(running));
    else console.log(banner(running));
    await signalled;
    await running.close();
  }
  if (!peers) console.log("Sluice has stopped.");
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

  Manual       ${url}/manual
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

const fillHistory = async (settings: Settings, signal: AbortSignal): Promise<unknown> =>
  (await import("./demo-history.ts")).fillHistory(settings, { signal });

function startDemo(settings: Settings, overrides: PlatformOverrides): Promise<SandboxGateway> {
  return withTeardown(async (teardown) => {
    const { close, ...gateway } = await serveWithSandbox(settings, overrides);
    teardown.add(close);
    await createDemoUsers(gateway.deps, gateway.setup);
    teardown.add((await keepDemoRates(gateway.deps)).stop);
    return gateway;
  });
}

/** The sandbox runs once, here, since it stands for banks that all the serving processes talk to. */
function startSupervising(settings: Settings, signal: AbortSignal, hasSandbox: boolean): Promise<Supervisor> {
  return withTeardown(async (teardown) => {
    const needsSandbox = hasSandbox && !settings.SLUICE_SANDBOX_URL;
    const sandbox = needsSandbox ? await runSandbox(settings, settings.PORT && settings.PORT + 1) : undefined;
    if (sandbox) teardown.add(sandbox.close);
    const env: Record<string, string> = sandbox ? { SLUICE_SANDBOX_URL: sandbox.url } : {};
    const { banner, close } = await startSupervisor(
      settings.SLUICE_WORKERS,
      env,
      createLog(settings.SLUICE_LOG_LEVEL),
      signal,
    );
    teardown.add(close);
    return { banner };
  });
}

export async function serve(
  settings: Settings,
  { sandbox = false, history }: { sandbox?: boolean; history?: boolean },
): Promise<void> {
  // On a large machine V8 lets the heap grow to four times what is alive in it before it collects.
  setFlagsFromString("--heap-growing-percent=50");
  if (history && !sandbox) throw new OperatorError("--history needs --sandbox");
  // A process manager may itself run this as a cluster's worker, and is then no supervisor of ours.
  const peers = settings.SLUICE_WORKERS > 1 ? joinPeers(settings.SLUICE_WORKERS) : undefined;
  const afterHistory =
    <Running>(start: (signal: AbortSignal) => Promise<Running>) =>
    async (signal: AbortSignal): Promise<Running> => {
      if (history && !peers) await fillHistory(settings, signal);
      return start(signal);
    };
  if (settings.SLUICE_WORKERS > 1 && !peers)
    return runUntilSignalled(
      afterHistory((signal) => startSupervising(settings, signal, sandbox)),
      ({ banner }) => banner,
    );
  const serving = sandbox
    ? runUntilSignalled(
        afterHistory((signal) => startDemo(settings, { signal, peers })),
        (gateway) => sandboxBanner(gateway, settings.SLUICE_DATA_DIR),
        peers,
      )
    : runUntilSignalled(
        (signal) => serveLive(settings, { signal, peers }),
        ({ url }) => `Sluice is running at ${url}`,
        peers,
      );
  await serving.finally(peers?.leave);
}

export function serveSandboxAlone(settings: Settings): Promise<void> {
  return runUntilSignalled(
    () => runSandbox(settings, settings.PORT),
    ({ url }) =>
      `The sandbox is running at ${url}. Start a demo gateway on it with:\n  SLUICE_SANDBOX_URL=${url} sluice serve --sandbox\nOr rehearse going live with it as the bank, as docs/start/go-live.md shows.`,
  );
}
