// A node with SLUICE_WORKERS above 1 is a supervisor and that many serving processes. Each of those is a whole gateway, and they
// work together through the database as nodes do. This is the little that they share besides: what a node counts for itself.

import cluster from "node:cluster";
import type { FairQueue } from "../jobs/fair-queue.ts";
import { type Ask, type AskedOfProcess, type AskedOfSupervisor, openChannel } from "./channel.ts";

export interface Peers {
  /** With this process. */
  count: number;
  ask: Ask<AskedOfSupervisor>;
  /** Gives this process's metrics to whichever is scraped. */
  offerReading(read: () => Promise<unknown>): void;
  /** Lets the process end. */
  leave(): void;
}

/** Nothing unless this is one of several serving processes. */
export function joinPeers(count: number): Peers | undefined {
  const { worker } = cluster;
  if (!worker) return undefined;
  let read = async (): Promise<unknown> => null;
  const ask = openChannel<AskedOfSupervisor, AskedOfProcess>(worker, { reading: () => read().catch(() => null) });
  return {
    count,
    ask,
    leave: () => void worker.disconnect(),
    offerReading(next) {
      read = next;
    },
  };
}

/** This process's part of a limit that protects the node, or that only paces it. It is never nothing. */
export const partOfLimit = (limit: number, peers: Pick<Peers, "count"> | undefined): number =>
  Math.max(1, Math.floor(limit / (peers?.count ?? 1)));

/** Work from the queue also needs one of `limit` places that all the processes share. Any one of them may use them all. */
export function withSharedPlaces(queue: FairQueue, peers: Peers | undefined, name: string, limit: number): FairQueue {
  if (!peers) return queue;
  const inPlace =
    <Result>(work: () => Promise<Result>) =>
    async (): Promise<Result> => {
      await peers.ask("takePlace", { name, limit });
      try {
        return await work();
      } finally {
        void peers.ask("freePlace", name);
      }
    };
  return {
    take: (caller, work) => queue.take(caller, inPlace(work)),
    takeFirst: (work) => queue.takeFirst(inPlace(work)),
    waitingOf: queue.waitingOf,
  };
}
