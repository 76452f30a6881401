import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import { type Change, type Edit, refuse } from "../../core/admin/index.ts";
import { readNumber, spellingAmong } from "../../platform/readers/index.ts";
import { ORDER, SCHEDULES } from "./elements.ts";
import { givenIn, textAt } from "./read-fields.ts";

type OrderChange = Extract<Change, { object: "order" }>;

const MONTHS = new Map([
  ["Quarterly", "1,4,7,10"],
  ["Yearly", "1"],
]);

const EVENTS = [...Object.keys(SCHEDULES), ...MONTHS.keys()];

function scheduleEdits(typed: string | undefined): Edit[] {
  if (typed === undefined) return [];
  const event = spellingAmong(EVENTS, typed) ?? typed;
  const months = MONTHS.get(event) ?? null;
  const schedule = months ? "monthly" : new Map(Object.entries(SCHEDULES)).get(event);
  const choices = EVENTS.join(", ");
  return [
    {
      field: "schedule",
      text: schedule ?? refuse("bad-choice", `StandOrder/DateEvent ${event} is not one of ${choices}`),
    },
    { field: "months", text: months },
  ];
}

/** Way4 writes a month's last day as -1, and a standing order as 31. */
const withMonthEnd = (edit: Edit): Edit =>
  edit.field === "day" && edit.text === "-1" ? { ...edit, text: "31" } : edit;

/** What is no number at all is left for the field's own check. */
function checkAmounts(data: XmlElement): void {
  function numberAt(path: string): number {
    const read = readNumber(textAt(data, path) ?? "");
    return "value" in read ? Number(read.value.decimal) : Number.NaN;
  }
  const rules = [
    ["AmountPercent", "order-bad-percent"],
    ["TargetAmount", "order-bad-target"],
    ["AmountEvent", "order-bad-threshold"],
  ] as const;
  for (const [path, reason] of rules) if (numberAt(path) <= 0) refuse(reason, `StandOrder/${path} must be above zero`);
  if (numberAt("AmountPercent") > 100) refuse("order-percent-too-high", "StandOrder/AmountPercent must be at most 100");
  if (textAt(data, "AmountPercent") && textAt(data, "TargetAmount"))
    refuse("order-percent-and-target", "StandOrder may have AmountPercent or TargetAmount, but not both");
}

export function readOrder(action: OrderChange["action"], data: XmlElement, parameters: readonly Edit[]): OrderChange {
  const code = textAt(data, "OrderCode") ?? textAt(data, "PaymentType");
  if (!code) refuse("order-no-code", "StandOrder needs OrderCode or PaymentType");
  checkAmounts(data);
  const reading = {
    elements: { ...ORDER, OrderCode: "code" },
    apart: ["OrderCode", "PaymentType", "DateEvent"],
    isStrict: true,
  };
  const given = givenIn(data, parameters, reading);
  const edits = [...scheduleEdits(textAt(data, "DateEvent")), ...given.edits.map(withMonthEnd)];
  if (edits.length > 0 && (action === "standard" || action === "disable"))
    refuse("order-has-terms", "with this action, StandOrder has only the order's code");
  return { object: "order", action, code, given: { ...given, edits } };
}
