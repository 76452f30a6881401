import { z } from "zod";
import { type Seller, TAX_SYSTEMS } from "../../../../drizzle/schema/index.ts";
import { nameIn, plainText, shortCode } from "../../../platform/text.ts";
import { requisites, warningOfFaults } from "../institutions/index.ts";

/** Who a terminal's fiscal receipts are from. */
export const cashRegister: z.ZodType<Seller> = warningOfFaults(
  z.strictObject({
    id: shortCode,
    inn: requisites.inn,
    taxSystem: nameIn(TAX_SYSTEMS),
    place: plainText(256),
  }),
);
