// What the operator's other systems know of a contract. It is kept and given back, and no payment depends on it.
import { z } from "zod";
import { plainText } from "../../../platform/text.ts";
import { smallDecimalText } from "../../money/index.ts";
import { addressesSchema, noteFields } from "../clients/index.ts";

const common = {
  comment: plainText(255).optional(),
  stateReason: plainText(255).optional(),
  riskFactor: smallDecimalText("").optional(),
  ...noteFields,
  addresses: addressesSchema.optional(),
};

export const merchantProfile = z.strictObject({
  /** Theirs, where it is not digits and so cannot be the merchant's number. */
  contractNumber: plainText(64).optional(),
  ...common,
});

export const terminalProfile = z.strictObject({
  name: plainText(200).optional(),
  deviceType: plainText(64).optional(),
  location: plainText(255).optional(),
  ...common,
});
