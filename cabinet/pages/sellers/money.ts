// What a platform can do with a seller's money.
import type { Entry, SellerRow, SellerTransfer } from "../../../server/routes/cabinet/contract.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { amountText, choice, form, formatted, TEXT, withMinorAmount } from "../../forms/schemas.ts";
import type { Scope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { askingForPayout } from "../money/payouts.ts";

function cardOutcome({ money }: Scope, { status, amount }: Entry): string {
  const sum = money(Number(amount));
  if (status === "succeeded") return t(`${sum} has gone to the card`, `На карту выплачено ${sum}`);
  return status === "pending" || status === "processing"
    ? t(`The payout of ${sum} waits for the bank's answer`, `Выплата ${sum} ждёт ответа банка`)
    : t(
        "The bank declined the payout. The money stays the seller's.",
        "Банк отклонил выплату. Деньги остались у продавца.",
      );
}

export function payoutsTo(scope: Scope, seller: SellerRow): Change[] {
  const [{ api, currency, isTest, money }, { id, name, status, funds, bankAccount, payoutCard }] = [scope, seller];
  if (status !== "active" || funds.available <= 0) return [];
  const available = `${t("Available", "Доступно")}: ${money(funds.available)}.`;
  const offered: (Change | false | null)[] = [
    !isTest &&
      bankAccount &&
      askingForPayout(scope, `${name}, ${t("account", "счёт")} …${bankAccount.account}. ${available}`, id),
    payoutCard && {
      label: t("Pay out to the card", "Выплатить на карту"),
      path: `${api}/sellers/${id}/card-payouts`,
      explain: `${name}, ${payoutCard.mask}. ${available} ${t(
        "The money goes at once, and the seller pays the fee on top of it.",
        "Деньги уйдут сразу, комиссию сверх суммы платит продавец.",
      )}`,
      schema: form({ amount: formatted("amount") }),
      body: (value) => withMinorAmount(value, currency, funds.available),
      done: (answer) => cardOutcome(scope, answer),
    },
  ];
  return offered.filter((change) => !!change);
}

function transferOutcome({ money }: Scope, name: string, { direction, amount }: Entry): string {
  const sum = money(Number(amount));
  return direction === "to_seller"
    ? t(`${sum} has gone to ${name}`, `Продавцу «${name}» переведено ${sum}`)
    : t(`${sum} has been taken from ${name}`, `У продавца «${name}» списано ${sum}`);
}

export const transferring = (scope: Scope, { id, name }: SellerRow): Change => ({
  label: t("Transfer", "Перевести"),
  path: `${scope.api}/transfers`,
  explain: `${name}. ${t(
    "Such as a bonus or a fine. Whoever gives the money must have it available. The seller sees the description.",
    "Например, бонус или штраф. У того, кто отдаёт деньги, они должны быть доступны. Продавец увидит описание.",
  )}`,
  schema: form({ direction: choice(["to_seller", "from_seller"]), amount: formatted("amount") }, { description: TEXT }),
  value: { direction: "to_seller" },
  body: (value) => ({ ...withMinorAmount(value, scope.currency), sellerId: id }),
  done: (answer) => transferOutcome(scope, name, answer),
});

export function reversing(scope: Scope, name: string, { id, amount, reversed }: SellerTransfer): Change {
  const left = amount - reversed;
  return {
    label: t("Reverse", "Отменить"),
    title: t("Reverse the transfer", "Отменить перевод"),
    path: `${scope.api}/transfers/${id}/reversals`,
    explain: `${name}. ${t("At most", "Не больше")} ${scope.money(left)}`,
    schema: form({ amount: formatted("amount") }, { description: TEXT }),
    value: { amount: amountText(left, scope.currency) },
    body: (value) => withMinorAmount(value, scope.currency, left),
    done: (answer) => transferOutcome(scope, name, answer),
  };
}

export const releasing = (
  { api, money }: Scope,
  paymentId: string,
  { sellerId, sellerName: name, held }: { sellerId: string; sellerName?: string; held: number },
): Change => ({
  label: t("Release", "Передать продавцу"),
  path: `${api}/payments/${paymentId}/release`,
  explain: t(
    `${money(held)} becomes the money of ${name}, and can then be paid out. This cannot be undone.`,
    `Продавец «${name}» получит ${money(held)}, и эти деньги можно будет выплатить. Это необратимо.`,
  ),
  body: () => ({ sellerId }),
  done: () => t(`The share of ${name} is released`, `Доля передана продавцу «${name}»`),
});
