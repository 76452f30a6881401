// What the issuer, the bank and the provider have in their own books, in the words of a settlement file.
import type { Book as BankBook } from "../../acquirers/bank/book.ts";
import type { Book as IssuerBook } from "../../acquirers/issuer/book.ts";
import type { Book as ProviderBook } from "../../billpay/provider/book.ts";
import { PROVIDER } from "../../billpay/provider/catalogue.ts";

export interface Books {
  issuer: IssuerBook;
  bank: BankBook;
  provider: ProviderBook;
}

/** In minor units. Above zero, it is owed to the acquirer. */
export interface Detail {
  type: string;
  reference: string;
  currency: string;
  amount: number;
  fee: number;
}

/** A line of a presentment. Its amount is left out on purpose: the answer comes from the books. */
export type Item = Record<"type" | "reference" | "currency" | "rrn" | "stan", string>;

export const CARD_SCHEMES = ["mir", "visa", "mastercard"];
export const PROVIDER_CODE = `provider.${PROVIDER}`;

const CARD_PERCENT = 1;
const BANK_PERCENT = 0.4;

const percentOf = (amount: number, percent: number): number =>
  -Math.sign(amount) * Math.round((Math.abs(amount) * percent) / 100);

/** Finds a presented item by its RRN and STAN. Interchange goes back with the money, and a payout has none. */
export function cardFinder({ issuer }: Books): (item: Item) => (Detail & { cardId?: string }) | undefined {
  const traceOf = ({ rrn, key }: { rrn: string; key: string }): string => rrn + key.slice(4, 10);
  const approved = issuer.transactions().filter(({ authCode }) => authCode);
  const known = new Map([
    ...approved.map((each) => [traceOf(each), { amount: each.amount, cardId: each.cardId }] as const),
    ...issuer
      .advices()
      .filter(({ refusal }) => !refusal)
      .map((each) => {
        const found = {
          amount: each.amount - (each.replacementAmount ?? 0),
          cardId: issuer.find(each.originalKey)?.cardId,
        };
        return [traceOf(each), found] as const;
      }),
  ] as [string, { amount: number; cardId?: string }][]);
  return ({ type, reference, currency, rrn, stan }) => {
    const found = known.get(rrn + stan);
    const amount = (found?.amount ?? 0) * (type === "sale" || type === "refund-reversal" ? 1 : -1);
    return (
      found && {
        type,
        reference,
        currency,
        amount,
        fee: type === "payout" ? 0 : percentOf(amount, CARD_PERCENT),
        cardId: found.cardId,
      }
    );
  };
}

/** All that a bank or a provider has done, presented or not. */
export function ownDetails({ bank, provider }: Books, counterparty: string): Detail[] {
  if (counterparty === PROVIDER_CODE) {
    return [...provider.payments.values()]
      .filter(({ status, isAlwaysSettled }) => status === "succeeded" || (status === "refused" && isAlwaysSettled))
      .flatMap(({ id: reference, amount, fee, cancelled }) => [
        { type: "bill", reference, currency: "RUB", amount: -(amount + fee), fee: 0 },
        {
          type: "bill-cancel",
          reference,
          currency: "RUB",
          amount: cancelled === amount ? amount + fee : cancelled,
          fee: 0,
        },
      ])
      .filter(({ amount }) => amount !== 0);
  }
  const paid = bank.payments().filter(({ source, state }) => source === counterparty && state === "paid");
  const refunded = bank.refunds().filter(({ source, status }) => source === counterparty && status === "succeeded");
  return [
    ...paid.map(({ id, currency, received }) => ({
      type: "sale",
      reference: id,
      currency,
      amount: received,
      fee: percentOf(received, BANK_PERCENT),
    })),
    ...refunded.map(({ id, source, paymentId, amount }) => {
      const currency = bank.payment(source, paymentId)?.currency ?? "RUB";
      return { type: "refund", reference: id, currency, amount: -amount, fee: 0 };
    }),
  ];
}
