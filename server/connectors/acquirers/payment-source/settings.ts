import { z } from "zod";
import { currencyCode } from "../../../core/money/index.ts";
import { readWith, spellingAmong, textReader } from "../../../platform/readers/index.ts";
import { shortCode } from "../../../platform/text.ts";
import { type EndpointSettings, endpointSettings } from "../../signed-json/index.ts";

export interface SourceSettings extends EndpointSettings {
  source: string;
  presentation: "qr" | "redirect";
  currencies: string[];
  needsPayer: boolean;
}

const sourceName = readWith(
  shortCode.refine((name) => name !== "card" && name !== "payout", "is a reserved name"),
  textReader((name) => spellingAmong(["sbp", "card", "payout"], name)),
);

/** File paths count from `folder`. */
export function sourceSettings(folder: string): z.ZodType<SourceSettings> {
  return endpointSettings(folder, {
    source: sourceName,
    presentation: z.enum(["qr", "redirect"], 'must be "qr" or "redirect"').default("qr"),
    currencies: z.array(currencyCode).default([]),
    needsPayer: z.boolean().default(false),
  });
}
