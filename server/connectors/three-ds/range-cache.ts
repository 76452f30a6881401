import { randomUUID } from "node:crypto";
import type { z } from "zod";
import { THREE_DS_VERSIONS, type ThreeDsVersion } from "../../core/payments/index.ts";
import { after, type Clock, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../platform/clock.ts";
import type { Log } from "../../platform/log.ts";
import { applyChanges, type CardRange, presSchema } from "./card-ranges.ts";
import { type Client, ProtocolError } from "./client.ts";
import type { DirectoryServerSettings } from "./settings.ts";
import { versionsBetween } from "./versions.ts";

export interface RangeCache {
  /** Nothing until a first PRes has come. */
  ranges(): readonly CardRange[] | undefined;
  /** Those of ours that the directory server has. */
  versions(): readonly ThreeDsVersion[];
  refreshIfDue(): Promise<void>;
}

/** The protocol wants a PReq at least once a day and at most once an hour. */
const REFRESH_MS = 12 * HOUR_MS;
const PRES_TIMEOUT_MS = 2 * MINUTE_MS;
const VERSION_NOT_SUPPORTED = "102";
const SERIAL_NUMBER_NOT_VALID = "307";

export function createRangeCache(
  client: Client,
  settings: DirectoryServerSettings,
  clock: Clock,
  log: Log,
): RangeCache {
  let ranges: CardRange[] | undefined;
  let versions: ThreeDsVersion[] = [];
  let serialNum: string | undefined;
  let dueAt = new Date(0);
  let retryMs = SECOND_MS;

  /** With a serial number the server sends only what has changed since. */
  function ask(messageVersion: ThreeDsVersion): Promise<z.output<typeof presSchema>> {
    const preq = {
      messageType: "PReq",
      messageVersion,
      threeDSServerTransID: randomUUID(),
      threeDSServerRefNumber: settings.referenceNumber,
      threeDSServerOperatorID: settings.operatorId,
      serialNum,
    };
    return client.exchange(preq, presSchema, PRES_TIMEOUT_MS);
  }

  /** Which versions the server has is learnt from its PRes, so it is asked in each of ours until it takes one. */
  async function refresh(): Promise<void> {
    for (const version of THREE_DS_VERSIONS) {
      try {
        const pres = await ask(version);
        ranges = applyChanges(serialNum === undefined ? [] : (ranges ?? []), pres.cardRangeData);
        versions = versionsBetween(pres.dsStartProtocolVersion ?? "", pres.dsEndProtocolVersion ?? version);
        serialNum = pres.serialNum;
        return;
      } catch (err) {
        const isOtherVersion = err instanceof ProtocolError && err.code === VERSION_NOT_SUPPORTED;
        if (!isOtherVersion || version === THREE_DS_VERSIONS.at(-1)) throw err;
      }
    }
  }

  return {
    ranges: () => ranges,
    versions: () => versions,
    async refreshIfDue() {
      if (clock.now() < dueAt) return;
      try {
        await refresh();
        dueAt = after(clock.now(), REFRESH_MS);
        retryMs = SECOND_MS;
      } catch (err) {
        log.warn({ err }, "card ranges could not be loaded");
        if (err instanceof ProtocolError && err.code === SERIAL_NUMBER_NOT_VALID) serialNum = undefined;
        dueAt = after(clock.now(), retryMs);
        retryMs = Math.min(2 * retryMs, ranges ? HOUR_MS : MINUTE_MS);
      }
    },
  };
}
