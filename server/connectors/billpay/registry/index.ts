// One JSON interface of our own to the operator's gateway to the state's registries. docs/reference/registries.md describes it.
import { z } from "zod";
import { type RegistryLink, requisites } from "../../../core/billpay/index.ts";
import { SECOND_MS } from "../../../platform/clock.ts";
import { plainText, wholeNumber } from "../../../platform/text.ts";
import {
  bodyOf,
  type EndpointSettings,
  endpointSettings,
  fieldsSchema,
  type JsonClient,
  remark,
} from "../../signed-json/index.ts";

export interface RegistrySettings extends EndpointSettings {
  chargesIntervalSeconds: number;
}

/** File paths count from `folder`. */
export function registrySettings(folder: string): z.ZodType<RegistrySettings> {
  return endpointSettings(folder, { chargesIntervalSeconds: wholeNumber(1, 604_800).default(21_600) });
}

/** An agent pays to these as it is given them, so a malformed one is never passed on. */
const FORMS = new Map([
  ["recipient_inn", requisites.inn],
  ["recipient_bank_bik", requisites.bik],
  ["recipient_bank_account", requisites.account],
]);

const charge = z
  .object({ id: z.string().regex(/^\w{20,25}$/), amount: z.int().positive(), fields: fieldsSchema })
  .refine(
    ({ fields }) => fields.every(({ name, value }) => FORMS.get(name)?.safeParse(value).success ?? true),
    "has a malformed INN, BIK or account",
  )
  .transform(({ amount, ...rest }) => ({ ...rest, amountMinor: BigInt(amount) }));
const charges = z.object({ charges: z.array(z.unknown()).max(500) });
const verdict = z.object({ status: z.enum(["valid", "invalid", "pending"]), comment: remark });
const receipt = z.union([
  z.object({ status: z.literal("accepted"), reference: plainText(100) }),
  z.object({ status: z.literal("rejected"), reason: plainText(500).catch("причина не указана") }),
  z.object({ status: z.literal("pending") }),
]);

export function openRegistry(
  client: JsonClient,
  { timeoutMs, chargesIntervalSeconds }: RegistrySettings,
): RegistryLink {
  return {
    timeoutMs,
    chargesIntervalMs: chargesIntervalSeconds * SECOND_MS,
    async charges(document) {
      const answer = bodyOf(await client.call("POST", "/charges", charges, document));
      if (!answer) return undefined;
      const { entries, skipped } = client.readEach("/charges", charge, answer.charges);
      return { charges: entries, skipped };
    },
    async checkDocument(id, person) {
      const reply = await client.call("PUT", `/document-checks/${id}`, verdict, person);
      return reply === "not-found" ? undefined : reply;
    },
    async verdictOn(id) {
      const reply = await client.call("GET", `/document-checks/${id}`, verdict);
      return reply === "refused" ? undefined : reply;
    },
    async report(id, registry, facts) {
      const said = bodyOf(await client.call("PUT", `/reports/${registry}/${id}`, receipt, facts));
      if (said?.status === "accepted") return { isAccepted: true, answer: said.reference };
      return said?.status === "rejected" ? { isAccepted: false, answer: said.reason } : undefined;
    },
  };
}
