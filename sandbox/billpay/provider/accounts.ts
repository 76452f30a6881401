// What the demo provider says of an account.
import type { Bill, Book, Field } from "./book.ts";

export interface Lookup {
  service: string;
  account?: string;
  fields: Field[];
  function?: string;
  amount?: number;
}

const UNKNOWN_ACCOUNT = "9130000000";
const OPENING_BALANCE = 100_00;
const FUNCTIONS = ["check", "verify", "simple", "test"];

/** By account. */
const OUTCOMES = new Map([
  [UNKNOWN_ACCOUNT, "not-found"],
  ["9990000001", "forbidden"],
  ["9990000002", "undecided"],
  ["9990000003", "no-personal-data"],
  ["9990000004", "too-many"],
  ["9990000005", "no-records"],
  ["9990000006", "error"],
]);

/** Only the services other than `mobile` have the last six, because every other phone number is promised to work. */
export function refusalOf({ service, account = "" }: Lookup): string | undefined {
  return service === "mobile" && account !== UNKNOWN_ACCOUNT ? undefined : OUTCOMES.get(account);
}

const roubles = (minor: number): string => (minor / 100).toFixed(2);
const field = (name: string, title: string, value: string, valueTitle?: string): Field => ({
  name,
  title,
  value,
  valueTitle,
});

/** One percent, rounded half up. */
export const feeOf = (service: string, amount: number): number =>
  service === "loan" ? Math.floor((amount + 50) / 100) : 0;

const USUAL_BILLS: Record<string, Bill[]> = {
  utilities: [
    {
      id: "2026-11",
      period: "2026-11",
      amount: 3540_17,
      fields: [field("electricity_day", "Электричество, день", "77000")],
    },
  ],
  gibdd: [{ id: "1", description: "Штраф по административному правонарушению", amount: 500_00 }],
};

/** Money that has come in pays the oldest bills first. */
export function billsOf(book: Book, { service, account = "" }: Lookup): { bills: Bill[]; balance: number } {
  const { bills = USUAL_BILLS[service] ?? [], balance = OPENING_BALANCE, credited } = book.account(service, account);
  let left = credited;
  const unpaid = bills.filter(({ amount }) => {
    left -= amount;
    return left < 0;
  });
  return { bills: unpaid, balance: balance + credited };
}

function meters(title: string, zones: Record<string, string>): object {
  const rows = Object.entries(zones).map(([zone, value]) => ({
    fields: [field("zone", "Зона", zone), field("value", "Показание", value)],
  }));
  return { fields: [field("title", "Услуга", title)], lists: [{ name: "meters", rows }] };
}

function dataOf(book: Book, lookup: Lookup): object | undefined {
  const { service, account = "" } = lookup;
  const { bills, balance } = billsOf(book, lookup);
  const debt = bills.reduce((sum, { amount }) => sum + amount, 0);
  if (service === "gibdd") return debt > 0 ? { fields: [field("amount", "Сумма", roubles(debt))] } : undefined;
  if (service !== "utilities") return { fields: [{ name: "balance", value: roubles(balance) }] };
  return {
    fields: [
      field("contract", "Договор", account, `№${account}`),
      field("address", "Адрес", "ул. Примерная, д. 1, кв. 1"),
      { name: "debt", value: roubles(debt) },
    ],
    lists: [
      {
        name: "services",
        rows: [meters("Электричество", { day: "77000", night: "3320" }), meters("Холодная вода", { day: "105" })],
      },
    ],
  };
}

export function check(book: Book, lookup: Lookup): object {
  if (!FUNCTIONS.includes(lookup.function ?? "check")) return { outcome: "unknown-function" };
  const refusal = refusalOf(lookup);
  if (refusal) return { outcome: refusal, message: refusal === "error" ? "Лицевой счёт временно закрыт" : undefined };
  const data = dataOf(book, lookup);
  if (!data) return { outcome: "no-debt" };
  if (lookup.service !== "loan") return { outcome: "ok", data };
  const amount = lookup.amount ?? Number(lookup.fields.find(({ name }) => name === "sum")?.value);
  if (!Number.isInteger(amount)) return { outcome: "bad-arguments", message: "Нужен атрибут sum, в копейках" };
  return { outcome: "ok", data, fee: { amount: feeOf(lookup.service, amount), name: "1%", percent: "1.0" } };
}
