import { type Address, addressesSchema, addressSchema } from "../../merchants/index.ts";
import type { AddressChange, Subject } from "./application.ts";
import { textOf, valueAt, withField } from "./edits.ts";
import { refuse } from "./refusal.ts";
import { clientOf, contractOf, fieldsOf, type Step, setFields } from "./step.ts";

function changed(step: Step, addresses: readonly Address[], { action, given }: AddressChange): Address[] {
  const type = textOf(given, "type") ?? refuse("missing", `${given.placeOf("type")} is required`);
  const stored = addresses.find((each) => each.type === type);
  if (stored && action === "add") refuse("address-type-taken", `there is an address of type ${type} already`);
  if (!stored && !action.startsWith("add")) refuse("address-unknown", `there is no address of type ${type}`);
  const start = { ...stored, ...((action === "enable" || action === "disable") && { enabled: action === "enable" }) };
  const address = step.edit(addressSchema, start, given, "invalid");
  const all = addressesSchema.safeParse(
    stored ? addresses.map((each) => (each === stored ? address : each)) : [...addresses, address],
  );
  return all.data ?? refuse("invalid", `its addresses ${all.error?.issues[0]?.message}`);
}

export function postAddress(step: Step, change: AddressChange): Subject {
  const { drafts } = step;
  if (change.of === "client") {
    const client = clientOf(step) ?? refuse("address-no-owner", "it names no client");
    drafts.set("client", client.number, { ...client, addresses: changed(step, client.addresses ?? [], change) });
    return { client: client.number };
  }
  const subject = contractOf(step, "address-no-owner");
  const fields = fieldsOf(drafts, subject);
  const addresses = changed(step, (valueAt(fields, "profile.addresses") ?? []) as Address[], change);
  setFields(drafts, subject, withField(fields, "profile.addresses", addresses));
  return subject;
}
