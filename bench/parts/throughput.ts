import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CLIENTS, drive, type Round } from "../load.ts";
import {
  type Comparison,
  compare,
  costsOf,
  figuresOf,
  HEADING,
  type Rounds,
  ratioOf,
  row,
  shown,
  verdict,
} from "../report.ts";
import { insist, send } from "../rig/http.ts";
import { memoryOf, startNode, watchMemory } from "../rig/processes.ts";
import { watchProcessors } from "../rig/processor-time.ts";
import { prepareGost } from "../workloads/gost.ts";
import { preparePgbench } from "../workloads/pgbench.ts";
import { inTurn, post, type Shop } from "../workloads/shops.ts";
import { alternate, audit, type Bench, openGateway, type Part, skipRrns } from "./part.ts";

export const MAX_MEMORY_MB = 300;

const SLOW_BANK_MS = 300;

const BASELINES = {
  E: "E: a bare Hono echo",
  B: "B: pgbench, 32 clients",
  B1: "B1: pgbench, one client",
  library: "library: `node-gost-crypto` alone",
};

const COMPARISONS: Comparison[] = [
  {
    title: "recurring: signed charge to notification, 100 merchants",
    workload: "recurring",
    baseline: "E",
    target: 0.07,
  },
  { title: "The same on one merchant", workload: "one merchant", baseline: "recurring", target: 0.9 },
  { title: "The same with 256 clients", workload: "crowd", baseline: "E", target: 0.07 },
  {
    title: `The same with 2,000 in flight, and a bank that takes ${SLOW_BANK_MS} ms`,
    workload: "slow bank",
    baseline: "crowd",
    target: 0.8,
  },
  { title: "Whole checkout, frictionless 3-D Secure", workload: "checkout", baseline: "E", target: 0.028 },
  { title: "Pay-logic payments accepted, in packets of 100", workload: "accepted", baseline: "E", target: 0.45 },
  { title: "The same, to the provider's final state", workload: "final", baseline: "E", target: 0.13 },
  { title: "Signed status request", workload: "status", baseline: "E", target: 0.33 },
  {
    title: "Recurring charge, one client",
    workload: "one client",
    baseline: "earlier one client",
    target: 2 / 3,
    isTime: true,
  },
  { title: "GOST 2012-256, sign and verify", workload: "gost", baseline: "library", target: 2 },
];

/** These have no target. pgbench's rate differs twofold between machines on which ours does not. */
function otherRatios(rounds: Rounds): string[] {
  const lines = ["recurring", "checkout", "accepted", "final", "status", "one client"].flatMap((name) => {
    const [ours, isTime] = [rounds[name], name === "one client"];
    const against = (theirs: Round[] | undefined): string =>
      ours && theirs ? shown(ratioOf(ours, theirs, isTime)) : "";
    return ours
      ? row(
          isTime ? `${name}, median time` : name,
          against(rounds[isTime ? "B1" : "B"]),
          against(rounds[`earlier ${name}`]),
        )
      : [];
  });
  return [row("Workload", "To pgbench", "To the earlier commit"), row("-", "-", "-"), ...lines];
}

/** A gateway of the bench's build, and what is asked of it. */
async function openWorkloads(bench: Bench, name = "throughput") {
  const { site, shops, sizes, agent } = bench;
  const gateway = await openGateway(bench, name);
  if (name !== "throughput") await skipRrns(gateway, 1);
  await shops.subscribe(gateway.url, shops.all);
  // Each database has its own mandates.
  const own = shops.all.map((shop): Shop => ({ ...shop }));
  const [{ url }, next, first] = [gateway, inTurn(own), own[0] as Shop];
  const watch = () => watchProcessors({ gateway: gateway.pid, sandbox: site.sandboxPid });
  const paying =
    (operation: () => Promise<void>, clients = CLIENTS) =>
    async (seconds: number): Promise<Round> => {
      const spent = watch();
      return { ...(await drive({ seconds, clients, operation, isSettled: shops.isNotified })), spent: spent() };
    };
  const charge = (): Promise<void> => shops.charge(url, next());
  const delayBank = (delayMs: number): Promise<unknown> =>
    send(`${site.sandboxUrl}/issuer/faults`, JSON.stringify({ delayMs }));
  const workloads = {
    recurring: paying(charge),
    "one merchant": paying(() => shops.charge(url, first)),
    crowd: paying(charge, sizes.crowd),
    "slow bank": (seconds: number) =>
      delayBank(SLOW_BANK_MS)
        .then(() => paying(charge, sizes.inFlight)(seconds))
        .finally(() => delayBank(0)),
    checkout: paying(() => shops.checkout(url, next())),
    packets: () => agent.sendPackets(gateway, sizes.packets, watch),
    status: paying(() => shops.askStatus(url, next())),
    "one client": (seconds: number) => paying(charge, 1)(seconds / 2),
  };
  return { gateway, workloads };
}

export const throughput: Part = async (bench) => {
  const [{ site, shops, sizes }, gost] = [bench, prepareGost()];
  const pgbench = await preparePgbench(site, sizes.pgbenchScale);
  const [{ gateway, workloads: ours }, earlier] = [
    await openWorkloads(bench),
    bench.earlier && (await openWorkloads(bench.earlier)),
  ];
  // The earlier commit runs none of its workloads, which would leave this build more rows and a larger heap to be compared with.
  const { gateway: crowded, workloads: more } = await openWorkloads(bench, "crowded");
  const echo = startNode(
    ["--import", "tsx", fileURLToPath(new URL("../rig/echo.ts", import.meta.url))],
    {},
    join(site.folder, "log"),
  );
  const [echoUrl, next] = [`${await echo.address("at")}/`, inTurn(shops.all)];
  async function askEcho(): Promise<void> {
    const answer = await post(echoUrl, next(), { orderId: "1" });
    insist(answer.body.includes("orderId=1"), "the echo", answer);
  }

  const theirs = earlier?.workloads;
  const watched = [gateway, crowded].map(({ pid }) => ({ pid, samples: watchMemory(pid, 1000) }));
  const rounds = await alternate(bench, {
    ...{ recurring: ours.recurring, "earlier recurring": theirs?.recurring, "one merchant": more["one merchant"] },
    ...{ crowd: more.crowd, "slow bank": more["slow bank"], B: pgbench && ((seconds) => pgbench(CLIENTS, seconds)) },
    ...{ checkout: ours.checkout, "earlier checkout": theirs?.checkout, packets: ours.packets },
    "earlier packets":
      theirs &&
      (() =>
        theirs.packets().then(({ accepted, final }) => ({ "earlier accepted": accepted, "earlier final": final }))),
    E: (seconds) => drive({ seconds, operation: askEcho }),
    ...{ status: ours.status, "earlier status": theirs?.status, B1: pgbench && ((seconds) => pgbench(1, seconds / 2)) },
    ...{ "one client": ours["one client"], "earlier one client": theirs?.["one client"] },
    library: (seconds) => gost.library(seconds / 5),
    gost: (seconds) => gost.ours(seconds / 5),
  }).finally(echo.stop);
  const peaksMb = await Promise.all(
    watched.map(async ({ pid, samples }) => Math.max(await memoryOf(pid), ...samples())),
  );
  await Promise.all([gateway.stop(), crowded.stop(), earlier?.gateway.stop()]);
  return [
    ...HEADING,
    ...Object.entries(BASELINES).flatMap(([name, title]) => (rounds[name] ? figuresOf(title, rounds[name]) : [])),
    ...COMPARISONS.flatMap((comparison) => compare(rounds, comparison)),
    ...["", ...otherRatios(rounds), "", ...costsOf(rounds), ""],
    ...(pgbench ? [] : ["There is no pgbench on the path, so nothing is set against it."]),
    ...peaksMb.map(
      (peakMb, place) =>
        `The memory of a serving process reached ${shown(peakMb)} MB with ${[CLIENTS, sizes.inFlight][place]} requests at once, of at most ${MAX_MEMORY_MB}: ${verdict(peakMb <= MAX_MEMORY_MB)}.`,
    ),
    await audit(bench, crowded.databaseUrl).then(() => audit(bench, gateway.databaseUrl)),
  ];
};
