import type { Entry, PaymentPage, PaymentRow, ReceiptLine } from "../../../server/routes/cabinet/contract.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { amountText, FLAG, form, formatted, withMinorAmount } from "../../forms/schemas.ts";
import { formatMoney } from "../../text/format.ts";
import { t } from "../../text/locale.svelte.ts";
import { picking } from "../receipts/changes.ts";
import { decisionsOn } from "../risk/review.ts";
import type { Part } from "../sellers/splits.ts";
import { partsOfCapture, partsOfRefund, splitting } from "../sellers/splitting.ts";

/** What was really charged, once anything was. An instalment plan's first payment stands for the whole purchase. */
export const shownAmount = ({ amount, amountCaptured, instalmentPlanId }: PaymentRow): number =>
  amountCaptured > 0 && !instalmentPlanId ? amountCaptured : amount;

function refundOutcome({ status, amount, currency }: Entry): string {
  const sum = formatMoney(Number(amount), String(currency));
  return status === "succeeded"
    ? t(`${sum} has gone back to the payer`, `Плательщику возвращено ${sum}`)
    : t(`The refund of ${sum} waits for the bank's answer`, `Возврат ${sum} ждёт ответа банка`);
}

function withPlanWarning(change: Change): Change {
  const warning = t(
    "This is one payment of an instalment plan. If all of its first one goes back, the plan closes and the debt is given up. To refund the purchase, use Instalments.",
    "Это один платёж рассрочки. Если первый платёж вернётся целиком, рассрочка закроется, а долг будет прощён. Вернуть покупку можно в разделе «Рассрочки».",
  );
  return { ...change, explain: `${warning} ${change.explain}` };
}

export function changesTo(
  { payment, fiscal, isReversible, isCardErased, division }: Omit<PaymentPage, "timeline" | "isBookable">,
  api: string,
  isPlatform = false,
): Change[] {
  if (payment.review?.status === "pending") return decisionsOn(payment, api);
  const { id, currency, amountCapturable, amountRefundable, isPayout } = payment;
  /** Where the payment has receipt lines, its amount comes of those that are picked. With `parts`, the form asks whose money it is. */
  function upTo(
    minor: number,
    step: string,
    parts: Part[] | false,
    lines: ReceiptLine[] = [],
    more = {},
  ): Omit<Change, "label"> {
    const common = {
      path: `${api}/payments/${id}/${step}`,
      explain: `${t("At most", "Не больше")} ${formatMoney(minor, currency)}`,
    };
    if (parts) {
      const given = { parts, currency, most: minor, ...(step === "capture" && { api }) };
      return { ...common, schema: form({}, more), ...splitting(given, lines) };
    }
    return lines.length > 0
      ? { ...common, schema: form({}, more), ...picking(lines) }
      : {
          ...common,
          schema: form({ amount: formatted("amount") }, more),
          value: { amount: amountText(minor, currency) },
          body: (value) => withMinorAmount(value, currency),
        };
  }
  const [toSellers, fromSellers] = [
    isPlatform && !payment.conversion && partsOfCapture(division, currency),
    partsOfRefund(division),
  ];
  const capture = upTo(amountCapturable, "capture", toSellers, fiscal?.capturable, {
    final: { ...FLAG, default: true },
  });
  const mayCancel = payment.status === "pending" || amountCapturable > 0 || (isReversible && !isCardErased);
  const offered: (Change | false)[] = [
    amountCapturable > 0 && {
      label: t("Capture", "Списать"),
      ...capture,
      body: (value) => ({ ...(capture.body?.(value) as object), final: value.final ?? true }),
    },
    amountRefundable > 0 &&
      !isCardErased && {
        label: t("Refund", "Вернуть"),
        ...upTo(amountRefundable, "refunds", fromSellers.length > 0 && fromSellers, fiscal?.refundable),
        done: refundOutcome,
      },
    mayCancel && {
      label: t("Cancel the payment", "Отменить платёж"),
      path: `${api}/payments/${id}/cancel`,
      explain: t(
        "What is held or was just paid goes back to the payer. This cannot be undone.",
        "Заблокированные или только что списанные средства вернутся плательщику. Это необратимо.",
      ),
      isDangerous: true,
    },
  ];
  const changes = isPayout ? [] : offered.filter((change) => !!change);
  return payment.instalmentPlanId ? changes.map(withPlanWarning) : changes;
}
