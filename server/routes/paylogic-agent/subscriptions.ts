import { z } from "zod";
import { element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  amountBoundsOf,
  type CheckResult,
  changeTerms,
  checkAccount,
  endSubscription,
  type Field,
  fieldValue,
  type Service,
  type Subscription,
  subscribe,
  subscriptionsOf,
  type Terms,
  termsOf,
  usableService,
} from "../../core/billpay/index.ts";
import { cutTo, plainText } from "../../platform/text.ts";
import { codesOf } from "./check-codes.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import type { Point, SingleOperation } from "./point.ts";
import { moduleOperation, refusal, result, subscriber, writeFields } from "./subscription-module.ts";
import { accountIn, flag, int4, read, writeTime } from "./wire.ts";

const topUpFields = z.object({ sum: int4, threshold: int4 });
const ofOne = subscriber.extend({ subscription: int4.optional() });

/** None of these says anything against the account. */
const HARMLESS: CheckResult["outcome"][] = ["ok", "no-debt", "not-offered", "undecided"];

function readTopUp(service: Service, fields: Field[]): Pick<Terms, "topUp"> | XmlElement {
  const [sum, threshold] = [fieldValue(fields, "sum"), fieldValue(fields, "threshold")];
  if (!service.capabilities.includes(threshold ? "autopayments" : "subscriptions"))
    return refusal("cannot-subscribe", threshold ? "у услуги нет автопополнения" : "услуга не выставляет счета");
  if (!threshold) return {};
  const given = read({ sum, threshold }, topUpFields);
  if ("cause" in given) return refusal("unreadable", given.cause);
  const { least, most } = amountBoundsOf(service);
  if (given.value.sum < least || given.value.sum > most)
    return refusal("cannot-subscribe", `sum: должно быть от ${least} до ${most}`);
  return { topUp: { amount: String(given.value.sum), threshold: String(given.value.threshold) } };
}

/** `kept` is the account to go on with if the attributes name none. */
async function examine(
  deps: PaylogicAgentDeps,
  point: Point,
  given: { service: number; fields: Field[] },
  kept?: (service: Service) => Field | undefined,
): Promise<{ service: Service; account: Field; fields: Field[]; about: Field[] } | XmlElement> {
  const service = await usableService(deps, point.agent, given.service);
  if ("failure" in service) return refusal("cannot-subscribe", service.cause);
  if (!service.capabilities.some((name) => name !== "templates"))
    return refusal("cannot-subscribe", "у услуги нет подписок");
  const account = accountIn(service, given.fields) ?? kept?.(service);
  if (!account) return refusal("unreadable", "ни в одном атрибуте не указан лицевой счёт");
  const fields = given.fields.includes(account)
    ? given.fields
    : [account, ...given.fields.filter(({ name }) => name !== account.name)];
  const checked = await checkAccount(deps, point, service, { function: "check", account: account.value, fields });
  if (!HARMLESS.includes(checked.outcome)) return refusal("cannot-subscribe", codesOf(checked).text);
  return { service, account, fields, about: checked.outcome === "ok" ? checked.data.fields : [] };
}

async function readTerms(
  ...request: Parameters<typeof examine>
): Promise<{ terms: Terms; service: Service } | XmlElement> {
  const examined = await examine(...request);
  if ("children" in examined) return examined;
  const { service, account, fields } = examined;
  const topUp = readTopUp(service, fields);
  return "children" in topUp ? topUp : { service, terms: { account: account.value, fields, ...topUp } };
}

const named = ({ number }: Pick<Subscription, "number">): XmlElement => element("subscription", { id: number });

async function subscriptionsNamed(
  deps: PaylogicAgentDeps,
  point: Point,
  given: z.output<typeof ofOne>,
): Promise<Subscription[] | XmlElement> {
  const { identifier, service, subscription: number } = given;
  const all = (await subscriptionsOf(deps, point, identifier)).filter(({ serviceId }) => serviceId === service);
  const found = all.filter((each) => number === undefined || each.number === number);
  if (found.length > 0) return found;
  return number === undefined ? result("no-subscriber") : result("not-theirs", [named({ number })]);
}

export const verifySubscriber: SingleOperation = moduleOperation(
  z.object({ service: int4 }),
  async (deps, point, given) => {
    const examined = await examine(deps, point, given);
    if ("children" in examined) return examined;
    const { account, fields, about } = examined;
    const candidate = element("candidate", { Name: fieldValue(about, "fio") ?? account.value }, [
      element("subscription_info", {}, writeFields(fields)),
      element("addinfo", {}, writeFields(about)),
    ]);
    return result("ok", [candidate]);
  },
);

export const subscription: SingleOperation = moduleOperation(
  subscriber.extend({ name: plainText(100).optional(), "notification-method": flag }),
  async (deps, point, given) => {
    const pushed = given["notification-method"];
    if (pushed && !point.settings.billsUrl)
      return refusal("cannot-subscribe", "у точки не задан billsUrl для отправки счетов");
    const wanted = await readTerms(deps, point, given);
    if ("children" in wanted) return wanted;
    const { service, terms } = wanted;
    const name = given.name ?? cutTo(service.name, 100);
    const created = await subscribe(deps, point, {
      subscriber: given.identifier,
      serviceId: service.id,
      name,
      terms,
      pushed,
    });
    return created ? result("ok", [named(created)]) : result("already-subscribed");
  },
);

export const unsubscribe: SingleOperation = moduleOperation(ofOne, async (deps, point, given) => {
  const found = await subscriptionsNamed(deps, point, given);
  if ("children" in found) return found;
  for (const each of found) await endSubscription(deps, each);
  return result("ok", found.map(named));
});

export const changeSubscription: SingleOperation = moduleOperation(
  ofOne.extend({ name: plainText(100).optional() }),
  async (deps, point, given) => {
    const found = await subscriptionsNamed(deps, point, given);
    if ("children" in found) return found;
    const [current, another] = found;
    if (!current || another) return refusal("not-theirs", "у абонента несколько подписок, укажите одну в subscription");
    const before = termsOf(deps, current);
    const wanted =
      given.fields.length > 0
        ? await readTerms(deps, point, given, (service) => accountIn(service, before.fields))
        : { terms: before };
    if ("children" in wanted) return wanted;
    const outcome = await changeTerms(deps, current, wanted.terms, given.name);
    return result(
      ({ changed: "ok", ended: "no-subscriber", "repeats-another": "already-subscribed" } as const)[outcome],
    );
  },
);

export const getSubscriptions: SingleOperation = moduleOperation(
  subscriber.partial({ service: true }),
  async (deps, point, { identifier, service }) => {
    const found = (await subscriptionsOf(deps, point, identifier)).filter(
      ({ serviceId }) => service === undefined || serviceId === service,
    );
    const listed = found.map((each) => {
      const { number: id, serviceId, name, createdAt, lastBillAt } = each;
      const times = {
        dset: writeTime(createdAt, deps.timeZone),
        dlastbill: lastBillAt && writeTime(lastBillAt, deps.timeZone),
      };
      // The vendor's table and its example differ in the case of this name.
      return element(
        "subscription",
        { id, service: serviceId, name, Name: name, ...times },
        writeFields(termsOf(deps, each).fields),
      );
    });
    return listed.length > 0 ? result("ok", [element("subscriptions", {}, listed)]) : result("no-data");
  },
);
