// A scheme's, a bank's or a provider's clearing service, over our signed JSON. Files travel in numbered parts.

import { z } from "zod";
import { type ClearingLink, counterpartyCode, type DisputeLink } from "../../../core/finance/index.ts";
import { SECOND_MS } from "../../../platform/clock.ts";
import type { OutFile } from "../../../platform/files/disk.ts";
import { spellingAmong } from "../../../platform/readers/index.ts";
import { shortCode, wholeNumber } from "../../../platform/text.ts";
import { bodyOf, type EndpointSettings, endpointSettings, type JsonClient } from "../../signed-json/index.ts";
import { disputeLinkOver } from "./disputes.ts";

export interface ClearingSettings extends EndpointSettings {
  name: string;
  counterparties: string[];
  intervalSeconds: number;
}

export function clearingSettings(folder: string): z.ZodType<ClearingSettings> {
  return endpointSettings(folder, {
    name: shortCode,
    counterparties: z.array(counterpartyCode).min(1, "must list at least one"),
    intervalSeconds: wholeNumber(1, 86_400).default(60),
  });
}

const PART_LENGTH = 256 * 1024;
const MAX_PARTS = 100_000;
const anything = z.object({});
const listing = z.object({ ids: z.array(z.unknown()) });
/** Any id that can stand in a path. */
const fileId = z.union([z.string().regex(/^(?!\.+$)\P{Cs}{1,200}$/u), z.number().transform(String)]);
const part = z.object({ text: z.string(), last: z.boolean() });

const pathOf = (id: string): string => `/settlements/${encodeURIComponent(id)}`;

async function* partsOf({ content }: OutFile): AsyncGenerator<z.output<typeof part>> {
  let text = "";
  for await (const piece of content()) {
    for (text += piece; text.length > PART_LENGTH; text = text.slice(PART_LENGTH))
      yield { text: text.slice(0, PART_LENGTH), last: false };
  }
  yield { text, last: true };
}

export function openClearing(client: JsonClient, settings: ClearingSettings): ClearingLink & DisputeLink {
  const { name, counterparties, intervalSeconds } = settings;
  return {
    ...disputeLinkOver(client),
    name,
    intervalMs: intervalSeconds * SECOND_MS,
    serves: (counterparty) => spellingAmong(counterparties, counterparty) !== undefined,
    async present(file) {
      let number = 0;
      for await (const each of partsOf(file)) {
        const reply = await client.call("PUT", `/presentments/${file.name}/parts/${++number}`, anything, each);
        if (typeof reply !== "object") return reply && "refused";
      }
      return "taken";
    },
    async settlements() {
      const { ids = [] } = bodyOf(await client.call("GET", "/settlements", listing)) ?? {};
      return ids.flatMap((id) => fileId.safeParse(id).data ?? []);
    },
    async *read(id) {
      for (let number = 1; number <= MAX_PARTS; number++) {
        const got = bodyOf(await client.call("GET", `${pathOf(id)}/parts/${number}`, part));
        if (!got) throw new Error(`part ${number} of settlement file ${id} did not come`);
        yield Buffer.from(got.text);
        if (got.last) return;
      }
    },
    acknowledge: async (id) => void (await client.call("DELETE", pathOf(id), anything)),
  };
}
