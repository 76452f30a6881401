// What the catalogue says of a service for this protocol alone: its kiosk form and its scenario.
import { z } from "zod";
import { parseXml, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import type { ProtocolSettings } from "../../core/merchants/index.ts";
import { plainText, shortCode, wholeNumber } from "../../platform/text.ts";
import { PROTOCOL } from "./settings.ts";

/** The text is already decoded, so whatever encoding it declares no longer applies. */
const parseText = (text: string): ReturnType<typeof parseXml> =>
  parseXml(Buffer.from(text.replace(/^\s*<\?xml[^>]*>/, "")));

export function elementIn(text: string): XmlElement {
  const parsed = parseText(text);
  if ("problem" in parsed) throw new Error(`stored XML cannot be read: ${parsed.problem}`);
  return parsed.root;
}

const xmlText = (root: string): z.ZodString =>
  z.string().superRefine((text, context) => {
    const parsed = parseText(text);
    if ("problem" in parsed) context.addIssue(`must be XML (${parsed.problem})`);
    else if (parsed.root.name !== root) context.addIssue(`must be a <${root}> element`);
  });

const service = z.strictObject({
  handler: z.enum(["Mobile", "UniversalProvider", "AdvancedProvider"]).optional(),
  receipt: plainText(100).optional(),
  form: xmlText("form").optional(),
  scenarioCode: wholeNumber(1, 2 ** 31 - 1).optional(),
  scenario: xmlText("scenario").optional(),
  /** By locale. */
  scenarios: z.record(shortCode, xmlText("scenario")).default({}),
});

export const PAYLOGIC_SERVICE_SETTINGS: ProtocolSettings<z.output<typeof service>> = {
  name: "paylogic-service",
  owner: "service",
  field: PROTOCOL,
  input: service,
  stored: service,
};
