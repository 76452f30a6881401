// What is shown of a login and can be done with it: a party's user, an operator or a seller's.
import type { Entry, Schema, User } from "../../../server/routes/cabinet/contract.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { choice, FLAG, form } from "../../forms/schemas.ts";
import { login } from "../../login.svelte.ts";
import type { Column } from "../../parts/columns.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";

function handingOver(
  required: Record<string, Schema> = {},
  value: Entry = {},
): Pick<Change, "schema" | "value" | "done"> {
  const byMail = login.me?.sendsMail ?? false;
  return {
    schema: form(required, byMail ? { byMail: FLAG } : {}),
    value: { ...value, byMail },
    done: ({ mailedTo }) => t(`A link has gone to ${mailedTo}`, `Ссылка отправлена на ${mailedTo}`),
  };
}

/** `owner` is the path of whoever the user will belong to. */
export const inviting = (owner: string, required: Record<string, Schema>, value: Entry): Omit<Change, "label"> => ({
  path: `${owner}/users`,
  explain: t(
    "They choose a password at a mailed link. If none goes, you get a temporary password to pass on.",
    "Пользователь задаст пароль по ссылке из письма. Если письмо не уйдёт, вы получите временный пароль, чтобы передать его.",
  ),
  ...handingOver(required, value),
});

/** With no `roles`, the user's stays as it is. */
export const changesToUser = (
  api: string,
  { id, email, role, isActive, version }: User,
  roles?: string[],
): Change[] => [
  {
    label: t("Change access", "Изменить доступ"),
    path: `${api}/users/${id}`,
    explain: email,
    schema: form(roles ? { role: choice(roles) } : {}, { isActive: FLAG }),
    value: roles ? { role, isActive } : { isActive },
    version,
  },
  {
    label: t("Reset login", "Сбросить вход"),
    path: `${api}/users/${id}/reset`,
    explain: t(
      `The password and codes of ${email} stop working. If no link goes by mail, you get a temporary password to pass on.`,
      `Пароль и коды ${email} перестанут действовать. Если ссылка не уйдёт по почте, вы получите временный пароль, чтобы передать его.`,
    ),
    ...handingOver(),
    isDangerous: true,
  },
];

export const userColumns = (): Column<User>[] => [
  { title: t("Email", "Почта"), text: (user) => user.email },
  { title: t("Role", "Роль"), text: (user) => word(user.role) },
  { title: t("Codes", "Коды"), text: (user) => (user.hasTotp ? t("On", "Включены") : t("Not set up", "Не настроены")) },
  { title: t("State", "Состояние"), status: (user) => (user.isActive ? "active" : "inactive") },
];
