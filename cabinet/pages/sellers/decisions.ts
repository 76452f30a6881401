// The operator's say over a seller.
import type { Payee, Seller } from "../../../server/routes/cabinet/contract.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { form, TEXT } from "../../forms/schemas.ts";
import { t } from "../../text/locale.svelte.ts";
import { payeeFactsOf } from "./words.ts";

/** `api` is its platform's. */
export function decisionsOn(api: string, seller: Seller, payee: Payee): Change[] {
  const [{ name, status }, path] = [seller, `${api}/sellers/${seller.id}`];
  const approving: Change = {
    label: t("Approve", "Одобрить"),
    path: `${path}/approve`,
    explain: t(
      `${name} can then be paid out to these details. Any change of them needs approval again.`,
      `Продавцу «${name}» можно будет платить по этим реквизитам. После их изменения снова потребуется одобрение.`,
    ),
    facts: payeeFactsOf(seller, payee),
    body: () => ({ digest: payee.digest }),
    done: () => t(`${name} is approved`, `Продавец «${name}» одобрен`),
  };
  const suspending: Change = {
    label: t("Suspend", "Приостановить"),
    path: `${path}/suspend`,
    explain: t(
      `${name} will get no new shares, transfers or payouts. The platform and the seller see the reason.`,
      `Продавец «${name}» перестанет получать новые доли, переводы и выплаты. Причину увидят площадка и продавец.`,
    ),
    schema: form({ reason: TEXT }),
    isDangerous: true,
    done: () => t(`${name} is suspended`, `Продавец «${name}» приостановлен`),
  };
  const resuming: Change = {
    label: t("Resume", "Возобновить"),
    path: `${path}/resume`,
    explain: t(`The suspension of ${name} ends.`, `Приостановка продавца «${name}» будет снята.`),
    done: () => t(`${name} is no longer suspended`, `Работа продавца «${name}» возобновлена`),
  };
  return { awaiting_approval: [approving, suspending], active: [suspending], suspended: [resuming] }[status];
}
