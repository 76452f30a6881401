import { parse } from "csv-parse/sync";
import currencyCodes from "currency-codes";
import { cardIdOf } from "../../acquirers/issuer/transaction.ts";
import { CHARGED_BACK_CARD } from "../../test-cards.ts";
import { openCase } from "./cases.ts";
import { type Account, accountOf, type House } from "./house.ts";
import { sendOddNotices, sendSettlement } from "./noise.ts";
import { CARD_SCHEMES, cardFinder, type Detail, type Item, ownDetails } from "./records.ts";

const COLUMNS = ["record", "counterparty", "file", "date", "type", "reference", "currency", "amount", "fee", "count"];
/** What a scheme charges for each presented card item that it settles, in minor units. */
const CHARGE = 10;

type Found = { details: (Detail & { cardId?: string })[] } & Omit<Account, "financials">;

const keyOf = ({ type, reference }: Item | Detail): string => `${type} ${reference}`;

/** A card item is settled only once it is presented. One whose advice has not reached the issuer waits for a later file. */
function findCards(house: House, items: Item[]): Found {
  const find = cardFinder(house.books);
  return {
    details: items.flatMap((item) => find(item) ?? []),
    waiting: items.filter((item) => !find(item)),
    unpresented: [],
  };
}

/** A bank or a provider also settles what it was not presented, once that has missed two files. */
function findOwn(house: House, counterparty: string, items: Item[], { unpresented }: Account): Found {
  const due = new Set([...items.map(keyOf), ...unpresented]);
  const open = ownDetails(house.books, counterparty).filter((detail) => !house.settled.has(keyOf(detail)));
  const details = open.filter((detail) => due.has(keyOf(detail)));
  for (const detail of details) house.save(["settled", keyOf(detail), true]);
  return { details, waiting: [], unpresented: open.map(keyOf).filter((key) => !due.has(key)) };
}

function fileOf(header: object, details: Detail[], chargePerItem: number): string {
  const decimal = (minor: number, currency: string): string => {
    const digits = currencyCodes.code(currency)?.digits ?? 2;
    return (minor / 10 ** digits).toFixed(digits);
  };
  const summaries = [...new Set(details.map(({ currency }) => currency))].flatMap((currency) => {
    const own = details.filter((detail) => detail.currency === currency);
    const sum = (part: "amount" | "fee"): number => own.reduce((total, detail) => total + detail[part], 0);
    const charges = -chargePerItem * own.filter(({ reference }) => reference.includes(".")).length;
    return [
      { record: "charge", type: "processing", currency, amount: charges },
      { record: "total", type: "value", currency, amount: sum("amount") },
      { record: "total", type: "fees", currency, amount: sum("fee") },
      { record: "total", type: "charges", currency, amount: charges },
    ];
  });
  const records = [
    ...details.map((detail) => ({ ...detail, record: "detail", fee: decimal(detail.fee, detail.currency) })),
    ...summaries,
  ].map((record) => ({ ...record, amount: decimal(record.amount, record.currency) }));
  const rows = [{ record: "header", ...header }, ...records, { record: "trailer", count: records.length }];
  return `${[COLUMNS, ...rows.map((row) => COLUMNS.map((name) => Reflect.get(row, name)))].map((cells) => cells.join(",")).join("\n")}\n`;
}

/** Answers a presentment with a settlement file, and charges back what was paid with the card that asks for it. */
export function settle(house: House, name: string, text: string): void {
  const rows = parse<Record<string, string>>(text, { columns: true });
  const { counterparty = "", date } = rows[0] ?? {};
  const account = accountOf(house, counterparty);
  const presented = rows.filter(({ record }) => record === "item") as Item[];
  const items = [
    ...account.waiting,
    ...presented.map(({ type, reference, currency, rrn, stan }) => ({ type, reference, currency, rrn, stan })),
  ];
  // An acquirer's link may go by a name of its own. Only a card's item has an RRN.
  const isCards = CARD_SCHEMES.includes(counterparty) || items.some(({ rrn }) => rrn);
  const { details: found, ...carried } = isCards
    ? findCards(house, items)
    : findOwn(house, counterparty, items, account);
  const { omit, misstate } = house.faults;
  const details = [...found, ...account.financials]
    .slice(omit ? 1 : 0)
    .map((detail, index) => (misstate && index === 0 ? { ...detail, amount: detail.amount + 1 } : detail));
  const file = `${counterparty}-${date}`;
  house.save(["presentments", name, true], ["accounts", counterparty, { ...carried, financials: [] }]);
  sendOddNotices(house, counterparty);
  sendSettlement(house, file, fileOf({ counterparty, file, date }, details, isCards ? CHARGE : 0));
  const disputed = cardIdOf(house.seed, CHARGED_BACK_CARD);
  for (const { reference, amount, currency } of found.filter(
    ({ type, cardId }) => type === "sale" && cardId === disputed,
  ))
    openCase(house, { counterparty, reference, amount, currency }, "chargeback");
}
