// What may be stored of an agent's fields, and sent on to a provider.

import {
  namesCard,
  namesCardSecret,
  recordWithoutCardData,
  valueWithoutCardData,
  withoutCardData,
} from "../../vault/index.ts";
import type { Field, Service } from "../catalogue/index.ts";

const isNumber = (value: string): boolean => /^[\d\s-]+$/.test(value);

/** A number in a declared field says what is paid, so it stays whole even if it is a card's. It is stored encrypted. */
export const declaredToKeep = (value: string): string => (isNumber(value) ? value : withoutCardData(value));

export const withoutSecrets = (fields: readonly Field[]): Field[] =>
  fields.filter(({ name }) => !namesCardSecret(name));

function kept(fields: readonly Field[], isDeclared: (name: string) => boolean): Field[] {
  return withoutSecrets(fields).map(({ name, value, title, valueTitle }) => ({
    name: withoutCardData(name),
    value: isDeclared(name) ? declaredToKeep(value) : valueWithoutCardData(name, value),
    ...(title && { title: withoutCardData(title) }),
    ...(valueTitle && { valueTitle: withoutCardData(valueTitle) }),
  }));
}

const lists = (service: Service | undefined, name: string): boolean =>
  service?.fields.some(({ code }) => code === name) ?? false;

/** With no service, nothing is declared. */
export const fieldsToKeep = (fields: readonly Field[], service?: Service): Field[] =>
  kept(fields, (name) => lists(service, name));

/** A provider that asks for more data declares it too: by naming the field, or when that is plainly a card. */
export function suppliedToKeep(
  supplied: readonly Field[],
  service: Service | undefined,
  asked: readonly Field[],
): Field[] {
  const isAskedFor = (name: string): boolean => asked.some((field) => [field.name, field.value].includes(name));
  return kept(supplied, (name) => lists(service, name) || isAskedFor(name) || namesCard(name));
}

interface FreeForm {
  account: string;
  fields: Field[];
  details?: Record<string, string>;
  outlet?: Record<string, string>;
}

/** With no service it is being refused, and then not even its account is needed whole. */
export function requestToKeep<Request extends FreeForm>(request: Request, service?: Service): Request {
  const { account, fields, details, outlet } = request;
  return {
    ...request,
    account: service ? declaredToKeep(account) : withoutCardData(account),
    fields: fieldsToKeep(fields, service),
    details: details && recordWithoutCardData(details),
    outlet: outlet && recordWithoutCardData(outlet),
  };
}
