import { z } from "zod";
import { type DirectoryServer, resultFields, toResult } from "../../core/payments/index.ts";
import { SECOND_MS } from "../../platform/clock.ts";
import { certificatesIn } from "../../platform/crypto/pem.ts";
import { startWorker } from "../../platform/jobs/worker.ts";
import type { Platform } from "../../platform/platform.ts";
import { toAReq } from "./areq.ts";
import { rangeOf } from "./card-ranges.ts";
import { createClient, UnreadableAnswer } from "./client.ts";
import { isChainOf } from "./identity.ts";
import { createRangeCache } from "./range-cache.ts";
import type { DirectoryServerSettings } from "./settings.ts";

export { type DirectoryServerSettings, directoryServerSettings } from "./settings.ts";

export interface DirectoryServerLink extends DirectoryServer {
  /** Whether it has card ranges. Without them, every card counts as one that cannot be authenticated. */
  isUp(): boolean;
  firstTry: Promise<void>;
  close(): Promise<void>;
}

const isARes = z.object({ messageType: z.literal("ARes") });

export function openDirectoryServer(
  { clock, log: parentLog }: Pick<Platform, "clock" | "log">,
  settings: DirectoryServerSettings,
): DirectoryServerLink {
  const { name, schemes, clientName, timeoutMs } = settings;
  const log = parentLog.child({ directoryServer: name });
  const client = createClient(settings);
  const authorities = certificatesIn(settings.ca);
  const cache = createRangeCache(client, settings, clock, log);
  const firstTry = cache.refreshIfDue();
  const refresher = startWorker(log, "card ranges", SECOND_MS, () => firstTry.then(cache.refreshIfDue));

  return {
    name,
    schemes,
    firstTry,
    isUp: () => cache.ranges() !== undefined,
    async findRange(card) {
      const range = rangeOf(cache.ranges() ?? [], card.reveal().number);
      const version = range?.acsVersions.find((each) => (range.serverVersions ?? cache.versions()).includes(each));
      return range && version && { version, methodUrl: range.methodUrl };
    },
    async authenticate(request) {
      const aresSchema = resultFields({ version: request.version, isPayment: request.amountMinor > 0n }).and(isARes);
      try {
        return toResult(await client.exchange(toAReq(request, settings), aresSchema, timeoutMs));
      } catch (err) {
        log.warn({ err, attempt: request.transactionId }, "authentication request failed");
        return err instanceof UnreadableAnswer ? "unreadable" : undefined;
      }
    },
    isIdentifiedBy: (chain) => isChainOf(clientName, chain, authorities, clock.now()),
    async close() {
      const stopped = refresher.stop();
      await client.close();
      await stopped;
    },
  };
}
