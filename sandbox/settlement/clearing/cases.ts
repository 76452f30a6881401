// The issuer's side of a dispute. It gives in to evidence. Without any it goes on to arbitration, and wins.
import { randomBytes } from "node:crypto";
import { accountOf, type Case, type House } from "./house.ts";
import { sendOddNotices } from "./noise.ts";

const newId = (): string => randomBytes(8).toString("hex");

let lastMs = 0;

export function notify(
  house: House,
  { counterparty, caseNumber, reference }: Case,
  type: string,
  more: object = {},
): void {
  sendOddNotices(house, counterparty, caseNumber);
  lastMs = Math.max(lastMs + 1, Date.now());
  const notice = { type, counterparty, caseNumber, reference, changedAt: new Date(lastMs).toISOString(), ...more };
  for (const id of house.faults.repeatNotices ? [newId(), newId()] : [newId()])
    house.save(["notices", id, { id, ...notice }]);
}

/** The document is announced now, and settled in the next file. */
function moveMoney(house: House, before: Case, kind: string, isWithdrawn: boolean): void {
  if (before.isWithdrawn === isWithdrawn) return;
  const [{ counterparty, caseNumber, amount, currency }, document] = [before, newId()];
  const account = accountOf(house, counterparty);
  const detail = { type: kind, reference: document, currency, amount: isWithdrawn ? -amount : amount, fee: 0 };
  house.save(
    ["cases", caseNumber, { ...before, isWithdrawn }],
    ["accounts", counterparty, { ...account, financials: [...account.financials, detail] }],
  );
  notify(house, before, "financial", { document, kind, amount, currency });
}

export function openCase(
  house: House,
  about: Pick<Case, "counterparty" | "reference" | "amount" | "currency">,
  stage: string,
): Case {
  const opened = { ...about, caseNumber: `case-${newId()}`, isWithdrawn: false, messages: [] };
  house.save(["cases", opened.caseNumber, opened]);
  notify(house, opened, stage, {
    amount: about.amount,
    reasonCode: "13.1",
    text: "The cardholder did not get the goods.",
  });
  if (stage === "chargeback") moveMoney(house, opened, "chargeback", true);
  return opened;
}

/** The issuer takes its chargeback back. */
export function recall(house: House, open: Case): void {
  moveMoney(house, open, "chargeback-reversal", false);
  notify(house, open, "recalled");
}

function react(house: House, open: Case, { type, evidence }: Case["messages"][number]): void {
  const hasEvidence = evidence.length > 0;
  const decide = (isWon: boolean, notice: string): void => {
    moveMoney(house, open, isWon ? "representment" : "chargeback", !isWon);
    notify(house, open, notice);
  };
  if (type === "representment") decide(true, hasEvidence ? "accepted" : "pre-arbitration");
  else if (type === "representment-withdrawal") moveMoney(house, open, "representment-reversal", true);
  else if (type === "acceptance") moveMoney(house, open, "chargeback", true);
  else if (type.startsWith("pre-"))
    hasEvidence ? decide(true, "accepted") : notify(house, open, type.split("-")[1] ?? "");
  else if (!type.endsWith("fulfilment")) decide(hasEvidence, hasEvidence ? "won" : "lost");
}

export function takeMessage(house: House, before: Case, message: Case["messages"][number]): object {
  if (before.messages.some(({ id }) => id === message.id)) return { status: "sent" };
  if (house.faults.rejectMessages) return { status: "rejected", reason: "The message is incomplete." };
  const open = { ...before, messages: [...before.messages, message] };
  house.save(["cases", open.caseNumber, open]);
  if (house.faults.rejectLate)
    notify(house, open, "rejected", { messageId: message.id, text: "The evidence cannot be read." });
  else react(house, open, message);
  return { status: "sent" };
}
