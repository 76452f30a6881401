import type { Write } from "../../../platform/db/writes.ts";
import { type CataloguePlan, isOffered, letterTo, type Service } from "../../billpay/index.ts";
import { enqueue, NO_OUTBOX } from "../../events/index.ts";
import { agentsWithChanges, type PartyDeps, type PartyInput } from "../../merchants/index.ts";

/** A letter to each agent that a file switches a service on or off for, whether by its own list or by the catalogue. */
export async function serviceMail(
  deps: PartyDeps,
  listed: readonly PartyInput[],
  { services }: CataloguePlan,
): Promise<Write[]> {
  const offered = (ids: number[], all: Map<number, Service>): Service[] =>
    ids.flatMap((id) => all.get(id) ?? []).filter(isOffered);
  const onlyIn = (some: Service[], others: Service[]): Service[] =>
    some.filter(({ id }) => !others.some((other) => other.id === id));
  const lines = (heading: string, some: Service[]): string[] =>
    some.length > 0 ? [heading, ...some.map(({ code, name }) => `  ${code}: ${name}`)] : [];
  return (await agentsWithChanges(deps, listed)).flatMap(({ partyId, before, after }) => {
    if (after.emails.length === 0) return [];
    const [was, now] = [offered(before.services, services.before), offered(after.services, services.after)];
    const text = [
      ...lines("Подключены услуги:", onlyIn(now, was)),
      ...lines("Отключены услуги. Приостановите приём платежей по ним:", onlyIn(was, now)),
    ];
    const letter = letterTo(after.emails, "services-changed", "Изменился список услуг", text);
    return text.length > 0
      ? enqueue(NO_OUTBOX, { partyId, terminalId: 1, orderId: null }, letter, deps.clock.now())
      : [];
  });
}
