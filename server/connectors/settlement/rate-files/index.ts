// Exchange rates as a CSV file of ours, or as the Bank of Russia's daily XML.

import { childrenOf, parseXml } from "../../../../agent-protocol/xml/index.ts";
import { type GivenRate, PRICES } from "../../../core/merchants/index.ts";
import { isCurrency } from "../../../core/money/index.ts";
import { FileFault, readTable, valueAt } from "../../../platform/files/table-file/index.ts";
import { readCurrency, readDateTime, readDay, readNumber } from "../../../platform/readers/index.ts";

export interface RateFile {
  rates: GivenRate[];
  /** Codes that the bank lists and ISO 4217 does not. */
  skipped: string[];
}

function readBankOfRussia(bytes: Buffer): RateFile {
  const parsed = parseXml(bytes);
  if ("problem" in parsed) throw new FileFault(`it is not readable XML: ${parsed.problem}`);
  const { root } = parsed;
  if (root.name !== "ValCurs" || !root.attributes.Date)
    throw new FileFault("it is XML, but not the Bank of Russia's daily rates: there is no ValCurs with a Date");
  // The bank always puts the day first, whichever mark it parts it with.
  const date = valueAt("ValCurs, Date", readDay(root.attributes.Date.trim().replace(/^(\d\d)\/(\d\d)\//, "$1.$2.")));
  const rates = childrenOf(root, "Valute").map((valute, index) => {
    const text = (name: string): string => childrenOf(valute, name)[0]?.text ?? "";
    const place = `Valute ${index + 1}`;
    const number = (name: string, decimals?: number): string =>
      valueAt(`${place}, ${name}`, readNumber(text(name), { decimals, unit: "RUB" })).decimal;
    const [units, central] = [number("Nominal", 0), number("Value")];
    if (!text("CharCode")) throw new FileFault(`${place}: there is no CharCode`);
    return { place, date, currency: readCurrency(text("CharCode")), against: "RUB", units, central };
  });
  const skipped = rates.map(({ currency }) => currency).filter((code) => !isCurrency(code));
  return { rates: rates.filter(({ currency }) => isCurrency(currency)), skipped };
}

const COLUMNS = {
  required: ["date", "currency"],
  optional: ["against", "units", ...PRICES],
  aliases: {
    ...{ date: ["дата"], currency: ["валюта", "код валюты", "букв. код"], against: ["к валюте", "валюта котировки"] },
    ...{ units: ["номинал", "единиц", "количество"], middle: ["средний", "средний курс"] },
    ...{ buy: ["покупка", "курс покупки"], sell: ["продажа", "курс продажи"] },
    central: ["курс", "ЦБ", "курс ЦБ", "курс ЦБ РФ", "официальный курс"],
  },
} as const;

/** Rates are quoted for 1, 10, 100 and so on, so other digits under `units` are more likely a price's decimals. */
const isSpare = (column: string, digits: string): boolean => column === "units" && !/^10*$/.test(digits);

async function readCsv(bytes: Buffer): Promise<RateFile> {
  const rates: GivenRate[] = [];
  for await (const row of readTable([bytes], COLUMNS)) {
    const when = row.read("date", readDateTime);
    if (!when) throw row.fault("there is no date");
    const rate: GivenRate = {
      ...{ place: `line ${row.line}`, ...when, currency: readCurrency(row.text("currency")) },
      against: readCurrency(row.text("against")) || undefined,
      units: row.number("units", { decimals: 0, unit: "" })?.decimal,
    };
    for (const name of PRICES) {
      const price = row.number(name, { unit: rate.against, isSpare });
      // A price such as `80,12 ₽` says what it is against.
      [rate[name], rate.against] = [price?.decimal, rate.against ?? price?.unit];
    }
    rates.push(rate);
  }
  return { rates, skipped: [] };
}

export async function readRateFile(bytes: Buffer): Promise<RateFile> {
  const isXml = /^[\s\0\xef\xbb\xbf\xfe\xff]*</.test(bytes.subarray(0, 100).toString("latin1"));
  const file = isXml ? readBankOfRussia(bytes) : await readCsv(bytes);
  if (file.rates.length === 0) throw new FileFault("it has no rates");
  return file;
}
