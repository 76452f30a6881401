import { z } from "zod";
import { plainText } from "../../../platform/text.ts";
import { accountFields } from "../bank-api/index.ts";

export const rbsSettings = (folder: string) =>
  z.strictObject({
    ...accountFields(folder),
    type: z.literal("rbs"),
    userName: plainText(100),
    password: plainText(200),
    callbackKey: plainText(200).optional(),
  });

export type RbsSettings = z.output<ReturnType<typeof rbsSettings>>;
