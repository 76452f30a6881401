// The operator's own work in the demo history: statements, applications, corrections and the stop list.
import { playBankDay, RENT } from "../../sandbox/demo/history-bank.ts";
import { applicationFile, straySettlement } from "../../sandbox/demo/history-files.ts";
import { loadApplications, markAnswered } from "../core/admin/index.ts";
import {
  decideCorrection,
  dismissLine,
  handOverBatch,
  listBatches,
  listLines,
  loadSettlementFile,
  loadStatement,
  paymentOrderNumber,
  proposeCorrection,
} from "../core/finance/index.ts";
import { ACCOUNTS } from "../core/ledger/index.ts";
import { findContract } from "../core/merchants/index.ts";
import { addToStopList, stoppableAccount, stoppableCard } from "../core/payments/index.ts";
import { fingerprintOf, maskOf } from "../core/vault/index.ts";
import { todayOf } from "../platform/clock.ts";
import { createDemoSellerLogin, createDemoUsers, DEMO_USERS, SECOND_OPERATOR } from "./demo-users.ts";
import type { SandboxGateway } from "./serve-sandbox.ts";

/** Neither is among the sandbox's test cards and accounts, so those work as the manual says. */
const [STOPPED_CARD, STOPPED_ACCOUNT] = ["2200000000009906", "9139990099"];

async function loadDaysStatement({ deps, setup }: SandboxGateway, number: number, isLast: boolean): Promise<void> {
  const date = todayOf(deps);
  const due = (await listBatches(deps, 7)).rows.filter((batch) =>
    batch.payouts.every(({ payOn, paidOn }) => payOn <= date && !paidOn),
  );
  for (const batch of due) await handOverBatch(deps, batch);
  const payouts = due
    .flatMap((batch) => batch.payouts)
    .map((payout) => ({
      ...{
        amount: Number(payout.amountMinor),
        purpose: payout.purpose,
        number: String(paymentOrderNumber(payout.number)),
      },
      other: { name: payout.payee.name, inn: payout.payee.inn, account: payout.payee.account ?? "" },
    }));
  const file = await playBankDay({ webUrl: setup.webUrl, number, date, agentCode: setup.agent.code, payouts }, isLast);
  const origin = { name: "kl_to_1c.txt", loadedBy: DEMO_USERS.operator };
  if ((await loadStatement(deps, deps.formats.readBankStatement(file), origin)).unmatched === 0) return;
  for (const line of (await listLines(deps, { state: "unmatched", limit: 10 })).rows)
    if (line.purpose === RENT.purpose) await dismissLine(deps, line.number, "Хозяйственные расходы", origin.loadedBy);
}

async function takeApplications({ deps }: SandboxGateway): Promise<void> {
  const { name, bytes } = applicationFile(todayOf(deps));
  const incoming = await deps.formats.applications.read(name, () => [bytes]);
  await markAnswered(deps, await loadApplications(deps, incoming, { author: DEMO_USERS.operator, keepGoing: true }));
}

async function fillStopList({ deps }: SandboxGateway): Promise<void> {
  const card = stoppableCard({ fingerprint: fingerprintOf(deps, STOPPED_CARD), mask: maskOf(STOPPED_CARD) });
  await addToStopList(deps, card, "Банк-эмитент сообщил о краже карты");
  await addToStopList(deps, stoppableAccount(deps, STOPPED_ACCOUNT), "Жалобы плательщиков на мошенничество");
}

/** Asks to give the demo shop some of its fees back, and returns the correction's number. */
async function askToReturnFee({ deps, setup }: SandboxGateway, amountMinor: bigint, reason: string): Promise<number> {
  const result = await proposeCorrection(deps, await findContract(deps, "merchant", setup.credentials.merchant), {
    ...{ debit: ACCOUNTS.feeIncome, credit: ACCOUNTS.merchantReceivable },
    ...{ amountMinor, currency: "RUB", reason, proposedBy: SECOND_OPERATOR },
  });
  if ("problem" in result) throw new Error(`the demo history's correction was refused: ${result.problem.message}`);
  return result.correction.number;
}

/** The last day leaves the operator something to do: a line to assign, a mismatch, and a correction to approve. */
export async function playOfficeDay(gateway: SandboxGateway, number: number, isLast: boolean): Promise<void> {
  const { deps } = gateway;
  if (number === 0) await createDemoUsers(deps, gateway.setup, { ...DEMO_USERS, accountant: SECOND_OPERATOR });
  await loadDaysStatement(gateway, number, isLast);
  if (number === 1) {
    await createDemoSellerLogin(deps, gateway.setup);
    await takeApplications(gateway);
    await fillStopList(gateway);
    const correction = await askToReturnFee(gateway, 120_00n, "Возврат комиссии за пробные платежи");
    await decideCorrection(deps, correction, "approved", DEMO_USERS.operator);
  }
  if (!isLast) return;
  await loadSettlementFile(deps, [straySettlement(todayOf(deps))]);
  await askToReturnFee(gateway, 350_00n, "Скидка с комиссии по письму мерчанта");
}
