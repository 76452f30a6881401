import { spellingAmong } from "../../../platform/readers/index.ts";
import { CLIENT_KEYS, type Client, clientInput } from "../../merchants/index.ts";
import type { Entry } from "../setup/index.ts";
import type { ClientChange, ClientReference, Given, Subject } from "./application.ts";
import { textOf } from "./edits.ts";
import { institutionOf } from "./institution.ts";
import { refuse } from "./refusal.ts";
import { clientOf, findClient, type Step } from "./step.ts";

const keysIn = (given: Given): ClientReference =>
  Object.fromEntries(CLIENT_KEYS.flatMap((key) => (textOf(given, key) ? [[key, textOf(given, key)]] : [])));

/** One that comes with no number of its own goes by another of its keys, or else by its application's number. */
function startOfNew({ application }: Step, given: Given): Entry {
  const known = { ...application.client, ...keysIn(given) };
  const number = CLIENT_KEYS.map((key) => known[key]).find(Boolean) ?? application.number;
  return { ...known, number, shortName: known.shortName ?? textOf(given, "companyName") };
}

export function putClient(step: Step, given: Given, stored?: Client): Subject {
  const { drafts } = step;
  const { code, clientTypes } = institutionOf(step);
  const type = textOf(given, "type") ?? stored?.type;
  if (type === undefined) refuse("client-bad-type", `${given.placeOf("type")} is required`);
  if (type !== stored?.type && clientTypes.length > 0 && !spellingAmong(clientTypes, type))
    refuse("client-bad-type", `institution ${code} has no client type ${type}, only ${clientTypes.join(", ")}`);
  const client = step.edit(clientInput, stored ?? startOfNew(step, given), given, "client-invalid") as Client;
  if (stored && client.number !== stored.number)
    refuse("client-invalid", `${given.placeOf("number")} cannot be changed`);
  // Last comes the number, which may only stand in for one of the others.
  for (const key of textOf(given, "number") ? CLIENT_KEYS : CLIENT_KEYS.toReversed()) {
    const owner = findClient(drafts, { [key]: client[key] });
    if (owner && owner.number !== stored?.number)
      refuse(`client-${key}-taken`, `${given.placeOf(key)} ${client[key]} belongs to client ${owner.number}`);
  }
  drafts.set("client", client.number, client);
  return { client: client.number };
}

export function postClient(step: Step, { action, given }: ClientChange): Subject {
  const { drafts, application } = step;
  if (action === "update")
    return putClient(step, given, clientOf(step) ?? refuse("client-not-named", "it names no client to update"));
  if (action === "add" && application.client) refuse("client-named", "it adds a client, and so must not refer to one");
  const stored = action === "add" ? undefined : findClient(drafts, application.client ?? keysIn(given));
  return putClient(step, given, stored && application.client ? clientOf(step) : stored);
}
