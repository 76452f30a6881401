import { lte } from "drizzle-orm";
import { type BillPayment, billPayments } from "../../../../drizzle/schema/index.ts";
import { after, SECOND_MS } from "../../../platform/clock.ts";
import { createInFlightTasks } from "../../../platform/jobs/in-flight.ts";
import { startWorker } from "../../../platform/jobs/worker.ts";
import { advance } from "./advance.ts";
import { type BillDeps, providerLinkOf } from "./deps.ts";
import { runOwnJob } from "./order-jobs.ts";
import { type JobResult, runProviderJob } from "./provider-jobs.ts";
import { claimDue, isBeingResolved, isSecondary, OWN_LANE } from "./store.ts";

/** All that waits for one provider on this node, or one agent's jobs that need no provider. */
interface Lane {
  name: string;
  /** Agents that may have work due. They take turns, so that one's backlog does not starve another. */
  parties: Set<number>;
  running: number;
  /** Those of the running jobs that are secondary. They have half of the places at most. */
  secondary: number;
  isClaiming: boolean;
  /** Payments in a row that got no answer. */
  silences: number;
  pausedUntil: Date;
}

const SCAN_INTERVAL_MS = 250;
const OWN_CONCURRENCY = 32;
/** After this many a provider is left alone for a while, and is then tried with one call at a time. */
const SILENCES_BEFORE_PAUSE = 5;
const MAX_PAUSE_MS = 30 * SECOND_MS;
/** A job waits for one look-up at most to give up its place, and then makes three calls at most. */
const leaseFor = (timeoutMs: number): number => 4 * timeoutMs + 5 * SECOND_MS;

export function startDispatcher(deps: BillDeps): BillDeps["dispatcher"] & { stop(): Promise<void> } {
  const lanes = new Map<string | number, Lane>();
  const { track, ended } = createInFlightTasks(deps.log, "bill payments could not be claimed");
  // Each of a node's serving processes claims for its part of a provider's places.
  const processes = deps.peers?.count ?? 1;
  let isStopped = false;

  /** A secondary job's silence may be its own trouble and not the provider's, so it pauses nobody else. */
  function noteAnswer(lane: Lane, payment: BillPayment, wasAnswered: boolean): void {
    const now = deps.clock.now();
    if (wasAnswered) Object.assign(lane, { silences: 0, pausedUntil: now });
    else if (!isSecondary(payment) && now >= lane.pausedUntil && ++lane.silences >= SILENCES_BEFORE_PAUSE) {
      const pauseMs = Math.min(SECOND_MS * 2 ** (lane.silences - SILENCES_BEFORE_PAUSE), MAX_PAUSE_MS);
      lane.pausedUntil = after(now, pauseMs);
      deps.log.warn({ provider: lane.name, pauseMs }, "a provider does not answer, and is left alone for a while");
    }
  }

  async function workOn(lane: Lane, payment: BillPayment): Promise<JobResult> {
    if (lane.name === OWN_LANE && !isBeingResolved(payment)) return { change: await runOwnJob(deps, payment) };
    const link = providerLinkOf(deps, payment.provider);
    const job = (): Promise<JobResult> => runProviderJob(deps, link, payment);
    return link ? link.turns.takeFirst(job) : job();
  }

  async function runJob(lane: Lane, payment: BillPayment): Promise<void> {
    const working = workOn(lane, payment).then((result) => {
      if (result.wasAnswered !== undefined) noteAnswer(lane, payment, result.wasAnswered);
      return result;
    });
    // Its place is the provider's to give, so the next call need not wait for this one's commit.
    const { change, redo } = await working.finally(() => finish(lane, payment));
    const { committed } = await deps.db.tryCommit(change.writes);
    if (!committed && redo) await advance(deps, payment, redo);
  }

  /** A job that throws is claimed again when its lease has run out. */
  function runOrLog(lane: Lane, payment: BillPayment): Promise<void> {
    const { partyId: party, id, number } = payment;
    return runJob(lane, payment).catch((err: unknown) =>
      deps.log.error({ err, lane: lane.name, party, payment: id, number }, "a bill payment's job failed"),
    );
  }

  function freePlaces(lane: Lane): { inAll: number; secondary: number } {
    if (isStopped || deps.clock.now() < lane.pausedUntil) return { inAll: 0, secondary: 0 };
    const places = Math.ceil((providerLinkOf(deps, lane.name)?.concurrency ?? OWN_CONCURRENCY) / processes);
    return {
      inAll: (lane.silences >= SILENCES_BEFORE_PAUSE ? 1 : places) - lane.running,
      secondary: Math.max(Math.floor(places / 2), 1) - lane.secondary,
    };
  }

  /** Claims no more than can start at once, so that no lease runs out in a queue. */
  async function fill(lane: Lane): Promise<void> {
    const { timeoutMs = 10 * SECOND_MS, concurrency = OWN_CONCURRENCY } = providerLinkOf(deps, lane.name) ?? {};
    // Where those parts are rounded up, a job may also wait for other processes' jobs.
    const leaseMs = leaseFor(timeoutMs) * (1 + Math.ceil((processes - 1) / concurrency));
    lane.isClaiming = true;
    try {
      // A party that is added meanwhile, or added again, comes up later in this same loop.
      for (const partyId of lane.parties) {
        const places = freePlaces(lane);
        if (places.inAll <= 0) break;
        lane.parties.delete(partyId);
        const claimed = await claimDue(deps, { partyId, lane: lane.name }, places, leaseMs);
        if (claimed.length === places.inAll) lane.parties.add(partyId);
        lane.running += claimed.length;
        lane.secondary += claimed.filter(isSecondary).length;
        for (const payment of claimed) track(lane.name, runOrLog(lane, payment));
      }
    } finally {
      lane.isClaiming = false;
    }
  }

  function finish(lane: Lane, payment: BillPayment): void {
    lane.running--;
    if (isSecondary(payment)) {
      lane.secondary--;
      lane.parties.add(payment.partyId);
    }
    if (!lane.isClaiming) track(lane.name, fill(lane));
  }

  function wake({ partyId, lane: name }: Pick<BillPayment, "partyId" | "lane">): void {
    // Our own jobs may wait for an agent's bank, so each agent has its own places for them.
    const key = name === OWN_LANE ? partyId : name;
    const lane = lanes.get(key) ?? {
      name,
      parties: new Set(),
      running: 0,
      secondary: 0,
      isClaiming: false,
      silences: 0,
      pausedUntil: new Date(0),
    };
    lanes.set(key, lane);
    lane.parties.add(partyId);
    if (!lane.isClaiming) track(lane.name, fill(lane));
  }

  const scanner = startWorker(deps.log, "bill payments", SCAN_INTERVAL_MS, async () => {
    const { partyId, lane, dueAt } = billPayments;
    for (const work of await deps.db.orm
      .selectDistinct({ partyId, lane })
      .from(billPayments)
      .where(lte(dueAt, deps.clock.now())))
      wake(work);
  });

  return {
    wake,
    async stop() {
      isStopped = true;
      await scanner.stop();
      await ended();
    },
  };
}
