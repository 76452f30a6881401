import { z } from "zod";
import { pastDays, platformsWithNoPayingAccount } from "../../core/admin/index.ts";
import { setAsideFile } from "../../core/events/index.ts";
import {
  booksAttention,
  closeDay,
  counterpartyCode,
  findDay,
  lateBatches,
  loadSettlementFile,
  type Mismatch,
  matchSuspense,
  mismatches,
  openDay,
  openDemands,
  reconciliationFile,
  writeOff,
} from "../../core/finance/index.ts";
import { lastCutDay } from "../../core/ledger/index.ts";
import { listRates, loadRates } from "../../core/merchants/index.ts";
import { currencyCode } from "../../core/money/index.ts";
import type { OutFile } from "../../platform/files/disk.ts";
import { FileFault } from "../../platform/files/table-file/index.ts";
import { isSandbox } from "../../platform/platform.ts";
import { readNumber, readWith, textReader } from "../../platform/readers/index.ts";
import { plainText } from "../../platform/text.ts";
import { type Failure, fail, invalid } from "../v1/index.ts";
import type { Attention, Days, MismatchRow, RateRow } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { invalidFields } from "./forms.ts";
import { presentBatch, presentDemand } from "./payouts.ts";
import { download } from "./present.ts";
import { type Context, fileContent, listOf, nearDate, PAGE_SIZE, type Route, route, UPLOAD } from "./route.ts";

const MAX_MISMATCHES = 200;

export function refusingFaults(error: unknown): Failure {
  if (error instanceof FileFault) return invalid("content", error.message);
  throw error;
}

async function filesOf(deps: CabinetDeps, day = ""): Promise<OutFile[] | undefined> {
  return nearDate.safeParse(day).success && (await findDay(deps, day))?.closedAt
    ? deps.formats.filesOfDay(deps, day)
    : undefined;
}

/** A second click, or a second operator, must not close the day after the one that they were shown. */
async function dayToClose(deps: CabinetDeps): Promise<Days["open"]> {
  const [{ day, endsAt }, last] = [await openDay(deps), await lastCutDay(deps.db)];
  if (last && !last.closedAt) return { day: last.day, endsAt: last.cutAt.toISOString(), mayClose: true };
  return { day, endsAt: endsAt.toISOString(), mayClose: deps.clock.now() >= endsAt || (await isSandbox(deps.db)) };
}

async function firstMismatches(deps: CabinetDeps): Promise<Mismatch[]> {
  const found: Mismatch[] = [];
  for await (const page of mismatches(deps)) if (found.push(...page) >= MAX_MISMATCHES) break;
  return found.slice(0, MAX_MISMATCHES);
}

async function saveRates(
  { deps, login, note }: Context<unknown>,
  given: Parameters<typeof loadRates>[1],
  acceptLeaps: boolean,
): Promise<unknown> {
  const result = await loadRates(deps, given, { author: login.user.email, acceptLeaps });
  if ("problems" in result) return invalidFields(result.problems);
  const { leaps, ...counts } = result;
  note(`${result.loaded} rates`);
  return { ...counts, warnings: leaps };
}

const typedNumber = (decimals?: number) =>
  readWith(
    z.string().max(30),
    textReader((text) => {
      const read = readNumber(text, { decimals, unit: "" });
      return "fault" in read ? read : read.value.decimal;
    }),
  ).optional();
const price = typedNumber();

export const BOOK_ROUTES: Route[] = [
  route("operator", {
    at: "GET /attention",
    run: async ({ deps }): Promise<Attention> => ({
      counts: {
        ...Object.fromEntries((await booksAttention(deps)).map(({ kind, count }) => [kind, count])),
        "no-paying-account": await platformsWithNoPayingAccount(deps),
      },
      lateBatches: (await lateBatches(deps)).map(presentBatch),
      overdueDemands: await Promise.all(
        (await openDemands(deps)).filter(({ isOverdue }) => isOverdue).map((each) => presentDemand(deps, each)),
      ),
    }),
  }),
  route("operator", {
    at: "GET /days",
    input: z.strictObject({ cursor: nearDate.optional() }),
    run: async ({ deps, input }): Promise<Days> => ({
      ...(await listOf(await pastDays(deps, PAGE_SIZE, input.cursor), (day) => day)),
      open: await dayToClose(deps),
    }),
  }),
  route("operator", {
    at: "POST /days/:day/close",
    action: "close day",
    async run({ deps, params, note }) {
      const result = (await dayToClose(deps)).day === params.day ? await closeDay(deps) : undefined;
      if (!result || "tooEarly" in result)
        return fail("not_pending", result ? "Its cut-off has not come yet" : "That day is not the one to close");
      result.warnings.forEach(note);
      return result;
    },
  }),
  route("operator", {
    at: "GET /days/:day/files",
    async run({ deps, params }) {
      const files = await filesOf(deps, params.day);
      return files ? listOf({ rows: files }, ({ name }) => name) : fail("not_found");
    },
  }),
  route("operator", {
    at: "GET /days/:day/files/:name",
    async run({ deps, params }) {
      const found = (await filesOf(deps, params.day))?.find(({ name }) => name === params.name);
      return found ? download(deps, found) : fail("not_found");
    },
  }),
  route("operator", {
    at: "GET /mismatches",
    run: async ({ deps }) =>
      listOf(
        { rows: await firstMismatches(deps) },
        ({ kind, counterparty, date, type, reference, place, currency, ours, theirs, partyId }): MismatchRow => ({
          kind,
          counterparty,
          date,
          type,
          reference: reference ?? null,
          partyId: partyId ?? null,
          place: place ?? null,
          currency: currency ?? null,
          ...{ ours: ours ? Number(ours) : null, theirs: theirs ? Number(theirs) : null },
        }),
      ),
  }),
  route("operator", { at: "GET /mismatches.csv", run: async ({ deps }) => download(deps, reconciliationFile(deps)) }),
  route("operator", {
    at: "GET /mismatches/message",
    input: z.strictObject({ counterparty: counterpartyCode, reference: plainText(100) }),
    async run({ deps, input }) {
      const file = await setAsideFile(deps, input);
      return file ? download(deps, file) : fail("not_found");
    },
  }),
  route("operator", {
    at: "POST /mismatches/write-off",
    action: "write off",
    input: z.strictObject({ counterparty: plainText(60), reference: plainText(100), reason: plainText(200) }),
    async run({ deps, input: { counterparty, reference, reason } }) {
      await matchSuspense(deps);
      return (await writeOff(deps, counterparty, reference, reason)) > 0 ? {} : fail("not_pending");
    },
  }),
  route("operator", {
    ...{ at: "POST /settlement-files", action: "load settlement file", ...UPLOAD },
    input: z.strictObject({ name: plainText(200), content: fileContent }),
    async run({ deps, input, note }) {
      const loaded = await loadSettlementFile(deps, [Buffer.from(input.content, "base64")]).catch(refusingFaults);
      if ("problem" in loaded) return loaded;
      note(`${loaded.name} of ${loaded.counterparty}: ${loaded.outcome}`);
      return { ...loaded, matched: await matchSuspense(deps) };
    },
  }),
  route("operator", {
    at: "GET /rates",
    input: z.strictObject({ currency: currencyCode.optional() }),
    run: async ({ deps, input }) =>
      listOf(
        { rows: await listRates(deps, input.currency) },
        ({ effectiveFrom, sequence, loadedAt, stated, ...rate }): RateRow => ({
          ...rate,
          from: effectiveFrom.toISOString(),
        }),
      ),
  }),
  route("operator", {
    at: "POST /rates",
    action: "set rate",
    input: z.strictObject({
      date: nearDate,
      currency: currencyCode,
      units: typedNumber(0),
      buy: price,
      sell: price,
      central: price,
      acceptLeaps: z.boolean().default(false),
    }),
    run: (context) => saveRates(context, [{ ...context.input, place: "" }], context.input.acceptLeaps),
  }),
  route("operator", {
    ...{ at: "POST /rate-files", action: "import rates", ...UPLOAD },
    input: z.strictObject({ name: plainText(200), content: fileContent, acceptLeaps: z.boolean().default(false) }),
    async run(context) {
      const read = await context.deps.formats
        .readRateFile(Buffer.from(context.input.content, "base64"))
        .catch(refusingFaults);
      return "problem" in read ? read : saveRates(context, read.rates, context.input.acceptLeaps);
    },
  }),
];
