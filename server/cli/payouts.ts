import { payoutFiles } from "../connectors/settlement/bank-files/index.ts";
import {
  type Batch,
  type BatchSummary,
  confirmBatch,
  findBatch,
  handOverBatch,
  lateBatches,
  listBatches,
  payNow,
  stageOf,
  summaryOf,
} from "../core/finance/index.ts";
import { formatAmount, formatMoney } from "../core/money/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { saveFile } from "../platform/files/disk.ts";
import { type Cell, csvLines } from "../platform/files/table-file/index.ts";
import type { Platform } from "../platform/platform.ts";
import { amountGiven } from "./given.ts";
import { contractNamed, type PartyOptions, sellerNamed } from "./named.ts";
import { withDatabase, withWebhookFormats } from "./offline.ts";
import { textOption } from "./output.ts";

export interface PayNowOptions extends PartyOptions {
  reference: string;
  amount?: string;
  rewards?: boolean;
  seller?: string;
  out?: string;
}

const DAYS_SHOWN = 14;

async function batchNamed(platform: Platform, name: string): Promise<Batch> {
  const batch = await findBatch(platform, name);
  if (!batch) throw new OperatorError(`there is no batch ${JSON.stringify(name)}; "sluice payout show" lists them`);
  return batch;
}

async function batchRows(platform: Platform): Promise<Cell[][]> {
  const latest = await Promise.all(
    (await listBatches(platform, DAYS_SHOWN)).rows.map((batch) => summaryOf(platform, batch)),
  );
  const older = (await lateBatches(platform)).filter(({ id }) => !latest.some((each) => each.id === id)).reverse();
  const cellsOf = ({ id, stage, isLate, payOn, currency, amountMinor, counts }: BatchSummary): Cell[] => [
    ...[id, stage, isLate ? "late" : "", payOn, currency, { number: formatAmount(amountMinor, currency) }],
    ...Object.values(counts).map(String),
  ];
  const columns = [
    "batch",
    "stage",
    "late",
    "pay_on",
    "currency",
    "amount",
    "prepared",
    "with_bank",
    "paid",
    "returned",
  ];
  return [columns, ...[...latest, ...older].map(cellsOf)];
}

function payoutRows({ payouts }: Batch): Cell[][] {
  const rows = payouts.map((payout): Cell[] => {
    const { number, payee, currency, amountMinor, paidOn, returnReason } = payout;
    const amount = { number: formatAmount(amountMinor, currency) };
    return [
      String(number),
      stageOf(payout),
      payee.name,
      payee.iban ?? payee.account,
      currency,
      amount,
      paidOn,
      returnReason,
    ];
  });
  return [["payout", "stage", "payee", "account", "currency", "amount", "paid_on", "return_reason"], ...rows];
}

export function show(settings: Settings, name: string | undefined): Promise<void> {
  return withDatabase(settings, async (deps) => {
    process.stdout.write(csvLines(name ? payoutRows(await batchNamed(deps, name)) : await batchRows(deps)));
  });
}

async function save({ id, payouts }: Batch, folder: string): Promise<void> {
  for (const file of payoutFiles(payouts)) console.log(await saveFile(folder, file));
  if (payouts.some((payout) => stageOf(payout) !== "prepared"))
    console.log(`Warning: batch ${id} is past being prepared. If the bank is given it again, it may pay twice.`);
}

export function writeFiles(settings: Settings, name: string, folder: string): Promise<void> {
  return withDatabase(settings, async (deps) => save(await batchNamed(deps, name), folder));
}

export function handOver(settings: Settings, name: string): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const batch = await batchNamed(deps, name);
    const isNews = await handOverBatch(deps, batch);
    console.log(
      `Batch ${batch.id} ${isNews ? "is with the bank" : "was past being prepared, so nothing was changed"}.`,
    );
  });
}

export function confirm(settings: Settings, name: string): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const batch = await batchNamed(deps, name);
    console.log(`Payouts of batch ${batch.id} that are now paid: ${await confirmBatch(deps, batch)}.`);
  });
}

export function now(
  settings: Settings,
  { reference, amount, rewards, seller, out, ...named }: PayNowOptions,
): Promise<void> {
  return withWebhookFormats(settings, async (deps) => {
    const contract = await contractNamed(deps, named);
    const amountMinor = amount === undefined ? undefined : amountGiven(amount, contract.currency);
    const result = await payNow(deps, contract, {
      reference: textOption("reference", reference.trim()),
      amountMinor,
      isOfRewards: rewards,
      sellerId: seller === undefined ? undefined : (await sellerNamed(deps, contract.code, seller)).id,
    });
    if ("refusal" in result) throw new OperatorError(`nothing was paid out: ${result.refusal}`);
    const { number, currency, feeMinor, payee } = result.payout;
    const batch = await batchNamed(deps, String(number));
    const fee = feeMinor > 0n ? ` with a fee of ${formatMoney(feeMinor, currency)}` : "";
    const what = `Payout ${number}, ${formatMoney(result.payout.amountMinor, currency)} to ${JSON.stringify(payee.name)}${fee},`;
    console.log(
      `${what} ${result.outcome === "prepared" ? "is prepared" : "was ordered before"}, as batch ${batch.id}.`,
    );
    if (out) await save(batch, out);
  });
}
