import { z } from "zod";
import { plainText } from "../../../platform/text.ts";
import { accountFields } from "../bank-api/index.ts";

export const tbankSettings = (folder: string) =>
  z.strictObject({
    ...accountFields(folder),
    type: z.literal("tbank"),
    terminalKey: plainText(20),
    password: plainText(200),
  });

export type TbankSettings = z.output<ReturnType<typeof tbankSettings>>;
