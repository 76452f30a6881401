import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { lte } from "drizzle-orm";
import { type Notification, notifications } from "../../../../drizzle/schema/index.ts";

import { createFairQueue } from "../../../platform/jobs/fair-queue.ts";
import { createInFlightTasks } from "../../../platform/jobs/in-flight.ts";
import { createShares } from "../../../platform/jobs/shares.ts";
import { startWorker } from "../../../platform/jobs/worker.ts";
import type { Lane } from "./channel.ts";
import { type DeliveryDeps, deliver, type TryResult } from "./deliver.ts";
import { senderOf } from "./endpoints.ts";
import { claimDue, giveBack, isFresh } from "./lease.ts";
import { createPauses, keyOf } from "./pauses.ts";
import { createTurns } from "./turns.ts";

export interface Outbox {
  /** Sends a lane's due notifications now, without waiting for the next scan. */
  wake(lane: Lane): void;
  /** If this node could send one more at once: a function that takes it, stored with its first lease. */
  takerFor(lane: Lane): ((leased: Notification) => void) | undefined;
  /** Gives those in hand a moment, and leaves what is still unanswered to the next node. */
  stop(): Promise<void>;
}

/** For a process that sends nothing itself. The next scan of any running node finds what it stores. */
export const NO_OUTBOX: Omit<Outbox, "stop"> = { wake: () => {}, takerFor: () => undefined };

interface BusyLane extends Lane {
  /** Leased to this node, and not sent yet. */
  held: Notification[];
  hasBacklog: boolean;
}

const SCAN_INTERVAL_MS = 500;
/** Lanes with a batch on its way. A party's receivers that hang can fill the common places, but never another party's own. */
const SENDING_LANES = { own: 8, common: 256 };
/** This bounds the sockets when many parties' receivers hang at once. */
const MAX_SENDING_LANES = 1000;
/** So that a backlog in many lanes leaves the database's connections to the payments. */
const CLAIMS_AT_ONCE = 4;
const BATCH_SIZE = 16;
const MAX_HELD = 4 * BATCH_SIZE;
/** Those delivered within this time are recorded by one update. If the node dies before that, another sends them again. */
const RECORD_EVERY_MS = 40;
const STOP_GRACE_MS = 2000;
/** Longer, because a mail server may deliver a message that was cut off, and its reader has no id to tell the repeat by. */
const MAIL_STOP_GRACE_MS = 20_000;

export function startOutbox(deps: DeliveryDeps): Outbox {
  const busy = new Map<string, BusyLane>();
  const { track, ended } = createInFlightTasks(deps.log, "sending notifications failed");
  const names = new Set(deps.channels.map(({ name }) => name));
  const pauses = createPauses(deps.clock);
  const [shares, sockets] = [createShares(SENDING_LANES), createFairQueue(MAX_SENDING_LANES)];
  const claims = createFairQueue(CLAIMS_AT_ONCE);
  let isStopped = false;
  const sending = { pauses, turns: createTurns(() => isStopped) };
  const maySend = (lane: Lane): boolean => !isStopped && !pauses.has(lane);

  // During a rolling upgrade, a channel that only newer nodes know is left to them.
  const canServe = (lane: Lane): boolean => maySend(lane) && names.has(senderOf(lane));

  async function nextBatch(lane: BusyLane): Promise<Promise<TryResult>[]> {
    if (lane.held.length > 0) {
      const held = lane.held.splice(0, BATCH_SIZE);
      return held.map(async (row) =>
        maySend(lane) && isFresh(deps, row)
          ? deliver(deps, row, sending)
          : { writes: [giveBack(deps, row)], isRoutine: false },
      );
    }
    lane.hasBacklog = false;
    const claimed = await claims.take(lane.partyId, async () =>
      maySend(lane) ? claimDue(deps, lane, BATCH_SIZE) : [],
    );
    lane.hasBacklog ||= claimed.length === BATCH_SIZE;
    return claimed.map((row) => deliver(deps, row, sending));
  }

  let nextRecord: Promise<void> | undefined;
  function untilNextRecord(): Promise<void> {
    nextRecord ??= sleep(RECORD_EVERY_MS).then(() => {
      nextRecord = undefined;
    });
    return nextRecord;
  }

  async function record(result: Promise<TryResult>): Promise<void> {
    const { writes, isRoutine } = await result;
    if (isRoutine) await untilNextRecord();
    await deps.db.commit(writes);
  }

  async function sendBatch(key: string, lane: BusyLane): Promise<void> {
    const results = await nextBatch(lane);
    for (const result of results) track(key, record(result));
    await Promise.allSettled(results);
  }

  /**
   * A batch waits for the answers to the one before, so that news does not overtake what is still on its way. Each takes its
   * place anew, so a lane with a long backlog takes turns with its party's other lanes.
   */
  async function drain(key: string, lane: BusyLane): Promise<void> {
    try {
      // The rest of the same commit joins the first batch.
      await nextTurn();
      while (lane.held.length > 0 || (lane.hasBacklog && maySend(lane)))
        await shares.take(lane.partyId, () => sockets.take(lane.partyId, () => sendBatch(key, lane)));
    } finally {
      busy.delete(key);
    }
  }

  function open({ partyId, terminalId, channel }: Lane): BusyLane {
    const key = keyOf({ partyId, terminalId, channel });
    const known = busy.get(key);
    if (known) return known;
    const lane = { partyId, terminalId, channel, held: [], hasBacklog: false };
    busy.set(key, lane);
    track(key, drain(key, lane));
    return lane;
  }

  function wake(lane: Lane): void {
    if (canServe(lane)) open(lane).hasBacklog = true;
  }

  const take = (leased: Notification): void => void open(leased).held.push(leased);

  const scanner = startWorker(deps.log, "outbox", SCAN_INTERVAL_MS, async () => {
    const { partyId, terminalId, channel, dueAt } = notifications;
    const lanes = deps.db.orm.selectDistinct({ partyId, terminalId, channel }).from(notifications);
    for (const lane of await lanes.where(lte(dueAt, deps.clock.now()))) wake(lane);
  });

  return {
    wake,
    takerFor(wanted) {
      const lane = busy.get(keyOf(wanted));
      const isBehind = lane && (lane.hasBacklog || lane.held.length >= MAX_HELD);
      const isCrowded = shares.waitingOf(wanted.partyId) + sockets.waitingOf(wanted.partyId) > 0;
      return canServe(wanted) && !isBehind && !isCrowded ? take : undefined;
    },
    async stop() {
      isStopped = true;
      await scanner.stop();
      const cutOffs = [
        setTimeout(deps.outbound.close, STOP_GRACE_MS),
        setTimeout(() => deps.mailer?.close(), MAIL_STOP_GRACE_MS),
      ];
      await ended();
      cutOffs.forEach(clearTimeout);
    },
  };
}
