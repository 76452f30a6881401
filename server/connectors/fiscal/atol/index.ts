// ATOL Online, versions 4 and 5 of its protocol. A receipt is queued there, and its result is asked for later.
import { randomUUID } from "node:crypto";
import {
  type FiscalAnswer,
  type FiscalLink,
  type FiscalReceipt,
  type ReceiptSeller,
  timeZoneOf,
} from "../../../core/payments/index.ts";
import { after, DAY_MS, instantAt, offsetMinutesAt } from "../../../platform/clock.ts";
import type { PublicAddressGuard } from "../../../platform/net/public-addresses.ts";
import type { Platform } from "../../../platform/platform.ts";
import {
  ALREADY_TAKEN,
  type Answer,
  BAD_RECEIPT,
  BAD_TOKEN,
  codeOf,
  describeError,
  UNKNOWN_UUID,
  WRONG_GROUP,
  WRONG_SETTINGS,
} from "./answers.ts";
import { type Client, openClient } from "./client.ts";
import { type AtolSettings, type Version, versionIn } from "./settings.ts";
import { objectionTo, requestOf } from "./wording.ts";

export { type AtolSettings, atolSettings, DEFAULT_TIMEOUT_MS } from "./settings.ts";

/** The service allows one question a second. The rest is for clocks that differ between nodes. */
const GAP_MS = 1100;

/** The service gives a result for this long. The manual does not say that it remembers an `external_id` for longer. */
const KEPT_MS = 32 * DAY_MS;

const FORGOTTEN: FiscalAnswer = {
  ...{ outcome: "rejected", wasTaken: false },
  reason:
    "The service keeps a result for only 32 days. Look in its cabinet, and submit this again only if it is not registered",
};

function troubleIn(answer: Answer): FiscalAnswer {
  const code = codeOf(answer) ?? 0;
  const wrong = WRONG_SETTINGS[code];
  const cause = wrong ?? (answer.error ? describeError(answer.error) : "the answer says nothing that we know");
  return { outcome: "waiting", cause, isUntaken: wrong !== undefined, isWrongGroup: WRONG_GROUP.includes(code) };
}

async function register(
  client: Client,
  version: Version,
  receipt: FiscalReceipt,
  isRepeat = false,
): Promise<FiscalAnswer> {
  const { path, body } = requestOf(receipt, version);
  const reply = (await client.signIn()) ?? (await client.call(path, body));
  if ("cause" in reply) return { outcome: "waiting", ...reply };
  const code = codeOf(reply) ?? 0;
  if (BAD_TOKEN.includes(code) && !isRepeat) return register(client, version, receipt, true);
  // The repeat of a receipt whose answer was lost is an error that names the first one.
  if (reply.uuid && (!reply.error || code === ALREADY_TAKEN)) return { outcome: "queued", ticket: reply.uuid };
  return reply.error && BAD_RECEIPT.includes(code)
    ? { outcome: "rejected", reason: describeError(reply.error), wasTaken: false }
    : troubleIn(reply);
}

/** The register's time has no zone. One that cannot be read is no reason to doubt the receipt, so `now` stands in. */
function timeOf(written: string, seller: ReceiptSeller, now: Date): string {
  const [, day, month, year, hour = "", rest] = /^(\d\d)\.(\d\d)\.(\d{4}) (\d\d?)(:\d\d:\d\d)$/.exec(written) ?? [];
  const [date, time] = [`${year}-${month}-${day}`, `${hour.padStart(2, "0")}${rest}`];
  const instant = instantAt(date, time, timeZoneOf(seller));
  const hours = instant ? offsetMinutesAt(instant, timeZoneOf(seller)) / 60 : -1;
  if (!Number.isInteger(hours) || hours < 0) return (instant ?? now).toISOString();
  return `${date}T${time}+${String(hours).padStart(2, "0")}:00`;
}

function resultIn(answer: Answer & { http: number }, seller: ReceiptSeller, now: Date): FiscalAnswer {
  const { http, status, error, payload } = answer;
  if (status === "done" && payload) {
    const registration = {
      ...{ driveNumber: payload.fn_number, documentNumber: payload.fiscal_document_number },
      ...{ sign: payload.fiscal_document_attribute, url: payload.ofd_receipt_url },
      registeredAt: timeOf(payload.receipt_datetime, seller, now),
    };
    return { outcome: "registered", registration };
  }
  if (status === "wait" || BAD_TOKEN.includes(codeOf(answer) ?? 0)) return { outcome: "waiting" };
  // An error of the question itself has the status "fail" too, and says nothing about the receipt.
  const isVerdict = status === "fail" && (http === 200 || codeOf(answer) === undefined);
  if (!error || !isVerdict) return troubleIn(answer);
  return error.type === "timeout"
    ? { outcome: "dropped", cause: describeError(error) }
    : { outcome: "rejected", reason: describeError(error), wasTaken: true };
}

export interface AtolLink extends FiscalLink, Pick<Client, "health" | "close"> {
  check: NonNullable<FiscalLink["check"]>;
}

/** `guard` is given for an address that a merchant chose. */
export function openAtol(
  platform: Pick<Platform, "clock" | "log">,
  settings: AtolSettings,
  guard?: PublicAddressGuard,
): AtolLink {
  const client = openClient(platform, settings, guard);
  const version = settings.version ?? versionIn(settings.url) ?? 5;

  async function ask(receipt: FiscalReceipt, ticket: string): Promise<FiscalAnswer> {
    // A question that waited for a token could arrive together with the next one, so it gives up its turn.
    if (!client.hasToken()) return { outcome: "waiting", cause: (await client.signIn())?.cause };
    const { seller } = receipt.content;
    const reply = await client.call(`${seller.id}/report/${ticket}`);
    if ("cause" in reply) return { outcome: "waiting", cause: reply.cause };
    if (codeOf(reply) !== UNKNOWN_UUID) return resultIn(reply, seller, platform.clock.now());
    if (platform.clock.now() > after(receipt.createdAt, KEPT_MS)) return FORGOTTEN;
    // If the service has lost it, this sends it again. If not, the same `external_id` only finds it.
    const again = await register(client, version, receipt);
    return again.outcome === "queued" && again.ticket !== ticket ? again : troubleIn(reply);
  }

  return {
    name: new URL(settings.url).host,
    isStrict: true,
    objectionTo: (receipt) => objectionTo(receipt, version),
    lackIn: ({ email }) => (email ? undefined : "The fiscal service needs the terminal's cashRegister.email"),
    register: (receipt) => register(client, version, receipt),
    results: { gapMs: GAP_MS, ask },
    async check(group) {
      const reply =
        (await client.signIn()) ?? (group ? await client.call(`${group}/report/${randomUUID()}`) : undefined);
      return reply && ("cause" in reply ? reply.cause : WRONG_SETTINGS[codeOf(reply) ?? 0]);
    },
    health: client.health,
    close: client.close,
  };
}
