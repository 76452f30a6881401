import { z } from "zod";
import { element, textElements, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { findOutlet, type Outlet, saveOutlet } from "../../core/billpay/index.ts";
import { type Answer, ok, refuse } from "./answer.ts";
import type { Caller, Operation } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { first, flag, oneOf, readForm, text, textIn } from "./wire.ts";

const digits = (count: string): z.ZodString =>
  z.string().regex(new RegExp(`^(${count.replace(/\d+/g, "\\d{$&}")})$`), `Число цифр: ${count.replace("|", " или ")}`);
const paymentType = oneOf("CASH", "CASHLESS", "MIXED");

const pointForm = z.object({
  ...{ name: text(255), paymentType, region: text(122), city: text(122), street: text(122), house: text(7) },
  ...{ index: digits("6"), oktmo: digits("8"), fias: text(255), agentPointType: oneOf("БК", "БП", "К") },
  ...{ contactlessTechnologies: flag, qrCode: flag, cardPayment: flag, isSubAgent: flag },
});

const subAgentForm = z
  .object({ name: text(255), inn: digits("10|12"), ogrn: digits("13").optional(), ogrnip: digits("15").optional() })
  .refine(({ inn, ogrn }) => inn.length !== 10 || ogrn, { path: ["ogrn"], error: "Обязательно при ИНН из 10 цифр" })
  .refine(({ inn, ogrnip }) => inn.length !== 12 || ogrnip, {
    path: ["ogrnip"],
    error: "Обязательно при ИНН из 12 цифр",
  });

/** One that the operator has listed needs no row, until the agent changes it. */
export async function pointNamed(
  deps: VsePlatezhiAgentDeps,
  { agent, access, protocol }: Caller,
  code = "",
): Promise<Outlet | undefined> {
  const key = { partyId: agent.partyId, protocol, code };
  const found = await findOutlet(deps, key);
  if (!access.pointCodes.includes(code)) return found?.details.fias ? found : undefined;
  return found ?? { ...key, active: true, details: { name: agent.name, paymentType: "MIXED" } };
}

/** The guide requires every field, so what is not known of a point is empty, or false. */
function describe({ code: guid, active, details }: Outlet): Answer {
  const { name, paymentType, region, city, street, house, index, oktmo, fias } = details;
  const { agentPointType, contactlessTechnologies = "false", qrCode = "false" } = details;
  const { cardPayment = "false", isSubAgent = "false" } = details;
  const group = (tag: string, fields: Record<string, string | undefined>): XmlElement =>
    element(
      tag,
      {},
      Object.entries(fields).map(([field, value = ""]) => element(field, {}, value)),
    );
  const address = [region, city, street, house].filter(Boolean).join(", ");
  const subAgent = {
    name: details.subAgentName,
    inn: details.subAgentInn,
    ogrn: details.subAgentOgrn,
    ogrnip: details.subAgentOgrnip,
  };
  return ok(
    element("pointCode", {}, [
      ...textElements({ guid, name, paymentType, active }),
      group("address", { address, index, oktmo, fias }),
      group("additionalParams", { agentPointType, contactlessTechnologies, qrCode, cardPayment, isSubAgent }),
      group("subAgent", subAgent),
    ]),
  );
}

async function save(deps: VsePlatezhiAgentDeps, outlet: Outlet): Promise<Answer> {
  await saveOutlet(deps, outlet);
  return describe(outlet);
}

export const createPoint: Operation = async (deps, caller, request) => {
  const asked = first(request, "createPointCode");
  const valueFor = (name: string): string | undefined =>
    textIn(name, asked, first(asked, "address"), first(asked, "additionalParams"));
  const own = readForm(pointForm, valueFor);
  const sub = flag.safeParse(valueFor("isSubAgent")).data
    ? readForm(subAgentForm, (name) => textIn(name, first(asked, "subAgent")))
    : undefined;
  if (sub && "code" in sub) {
    const ofSubAgent = (sub.errors ?? []).map((error) => ({ ...error, field: `subAgent.${error.field}` }));
    return { ...sub, errors: [...(("code" in own && own.errors) || []), ...ofSubAgent] };
  }
  if ("code" in own) return own;
  const { name: subAgentName, inn: subAgentInn, ogrn: subAgentOgrn, ogrnip: subAgentOgrnip } = sub?.form ?? {};
  const given = Object.entries({ ...own.form, subAgentName, subAgentInn, subAgentOgrn, subAgentOgrnip });
  const details = Object.fromEntries(
    given.flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
  const { partyId } = caller.agent;
  let code: string;
  do code = `id${String(await deps.counters.next(`outlets:${partyId}`)).padStart(5, "0")}`;
  while (caller.access.pointCodes.includes(code));
  return save(deps, { partyId, protocol: caller.protocol, code, active: true, details });
};

const changeForm = z.object({ guid: text(100), paymentType: paymentType.optional(), active: flag.optional() });

export const changePoint: Operation = async (deps, caller, request) => {
  const asked = readForm(changeForm, (name) => textIn(name, first(request, "changePointCode")));
  if ("code" in asked) return asked;
  const point = await pointNamed(deps, caller, asked.form.guid);
  if (!point) return refuse("no-point");
  const { active = point.active, paymentType = point.details.paymentType ?? "MIXED" } = asked.form;
  return save(deps, { ...point, active, details: { ...point.details, paymentType } });
};

export const pointInfo: Operation = async (deps, caller, request) => {
  const point = await pointNamed(deps, caller, textIn("PointCodeID", request));
  return point ? describe(point) : refuse("no-point");
};
