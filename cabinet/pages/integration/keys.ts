// What can be done with a terminal's credentials. `path` is the terminal's.
import type { Credential, Schema, TerminalPage } from "../../../server/routes/cabinet/contract.ts";
import type { Change, Step } from "../../forms/ask.svelte.ts";
import { choice, form, TEXT } from "../../forms/schemas.ts";
import { t } from "../../text/locale.svelte.ts";

export type Offer = TerminalPage["offers"][number];

const keyFields = ({ keyKinds }: Offer): Record<string, Schema> => ({
  ...(keyKinds.length > 1 && { keyKind: { ...choice(keyKinds), default: keyKinds[0] } }),
  ...(keyKinds.length > 0 && { publicKey: TEXT }),
});

const pointSteps = (): Step[] => [
  {
    title: t("Its key", "Ключ"),
    help: t(
      "A point is one connection of the agent's, such as a kiosk or its own server. We give it a number, and a key unless you paste one.",
      "Точка — одно подключение агента, например киоск или его сервер. Мы выдадим ей номер и ключ, если вы не укажете свой.",
    ),
    fields: ["keyKind", "publicKey"],
  },
  {
    title: t("Its requests", "Запросы"),
    help: t("All of this can be changed later.", "Всё это можно изменить позже."),
    fields: ["allowedIps", "callbackUrl", "ownIds", "sms"],
  },
];

export const issuing = (path: string, offer: Offer): Change => ({
  label: offer.protocol === "paylogic" ? t("Add a point", "Добавить точку") : t("Create keys", "Создать ключи"),
  path: `${path}/${offer.protocol}/issue`,
  schema: { ...offer.schema, properties: { ...offer.schema.properties, ...keyFields(offer) } },
  steps: offer.protocol === "paylogic" ? pointSteps() : undefined,
  body: ({ keyKind, publicKey, ...value }) => ({ keyKind, publicKey, value }),
});

export function changesTo(
  path: string,
  offer: Offer,
  { point, schema, value, version, overlapUntil }: Credential,
): Change[] {
  const step = (name: string): Pick<Change, "path" | "body"> => ({
    path: `${path}/${offer.protocol}/${name}`,
    body: (given) => ({ point, ...given }),
  });
  const endOverlap: Change = {
    ...step("end-overlap"),
    label: t("End the overlap", "Отключить прежний ключ"),
    explain: t("The old key stops working at once.", "Прежний ключ сразу перестанет действовать."),
    isDangerous: true,
  };
  return [
    {
      ...step("change"),
      label: t("Edit", "Настроить"),
      explain:
        offer.protocol === "api"
          ? t(
              "Webhooks need a secret. If the terminal has none, Rotate makes one.",
              "Для вебхуков нужен секрет. Если его нет, он появится при замене ключа.",
            )
          : undefined,
      schema,
      value,
      version,
      body: (given) => ({ point, value: given }),
    },
    {
      ...step("rotate"),
      label: t("Rotate", "Заменить ключ"),
      explain: t(
        "You get a new key, and the old one works beside it while you switch. If it has leaked, give it 0 hours.",
        "Вы получите новый ключ, а прежний будет действовать, пока вы переходите. Если он раскрыт, укажите 0 часов.",
      ),
      schema: form({ overlapHours: { type: "integer" } }, keyFields(offer)),
      value: { overlapHours: 24 },
    },
    ...(overlapUntil ? [endOverlap] : []),
    {
      ...step("revoke"),
      label: t("Revoke", "Отозвать"),
      explain: t(
        "Requests with these credentials are refused from now on, and their notifications stop.",
        "Запросы с этими ключами будут отклоняться, а уведомления прекратятся.",
      ),
      isDangerous: true,
    },
  ];
}
