import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import { currencyOf, parseAmount } from "../../core/money/index.ts";
import { chargeInTurn } from "../../core/recurring/index.ts";
import { SECOND_MS, wallClock } from "../../platform/clock.ts";
import { type Answer, failureOf, statusElements } from "./codes.ts";
import type { ChronopayDeps } from "./deps.ts";
import { missing, onlyChild, type Request, valueIn } from "./request.ts";
import { PROTOCOL } from "./settings.ts";

/** The guide has no currency in a rebill. One that a client sends all the same must be the one that would be charged. */
function namesOtherCurrency(elements: XmlElement[], currency: string): boolean {
  const names = [currency, currencyOf(currency).number];
  return elements
    .filter(({ name }) => name.toLowerCase() === "currency")
    .some(({ text, children }) => children.length > 0 || !names.includes(text.toUpperCase()));
}

function readAmount(root: XmlElement, currency: string): bigint | Answer {
  const money = onlyChild(root, "Money");
  const text = valueIn(money, "amount");
  if (!money || text === undefined) return missing("Money/amount");
  if (namesOtherCurrency([...root.children, ...money.children], currency))
    return { code: "440", cause: `currency must be ${currency}, the merchant's currency` };
  // Even zeros are refused: 1.000 is a thousand where a point groups digits.
  const { exponent } = currencyOf(currency);
  if ((text.split(".")[1]?.length ?? 0) > exponent)
    return { code: "440", cause: `an amount in ${currency} has at most ${exponent} decimals` };
  return parseAmount(text, currency) || { code: "440", cause: "amount must be above zero, such as 99 or 99.00" };
}

export async function rebill(
  deps: ChronopayDeps,
  { root, terminal, settings, customer, mandate }: Request,
): Promise<Answer> {
  const amountMinor = readAmount(root, terminal.merchant.currency);
  if (typeof amountMinor !== "bigint") return amountMinor;

  const result = await chargeInTurn(deps, mandate, {
    protocol: PROTOCOL,
    amountMinor,
    windowMs: settings.retryWindowSeconds * SECOND_MS,
  });
  if (result.outcome === "running") return { code: "424" };
  if (result.outcome === "mandate-ended") return { code: "422", cause: `the mandate is ${mandate.state}` };
  const { document } = result;
  if (document.state !== "approved") return failureOf(document);
  const elements = {
    Transaction: document.number.toString(),
    ...statusElements("000"),
    date: wallClock(document.createdAt, deps.timeZone).date,
    Customer: customer,
    descriptor: "batch",
    authcode: document.authCode ?? "",
  };
  return { code: "000", elements };
}
