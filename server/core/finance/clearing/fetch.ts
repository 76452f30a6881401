import { createHash } from "node:crypto";
import { errorMessage } from "../../../platform/errors.ts";
import { FileFault } from "../../../platform/files/table-file/index.ts";
import { noteMended, setAside } from "../../events/index.ts";
import type { AcquiringDeps } from "../../payments/index.ts";
import { loadSettlementFile } from "./load.ts";
import { matchSuspense } from "./match.ts";
import type { ClearingLink } from "./port.ts";

const MAX_KEPT_BYTES = 32 * 1024 * 1024;
const MAX_PAGES = 100;

/** Nothing if it is too large to keep. A load stops at the first fault, so the file is read again. */
async function wholeText(link: ClearingLink, id: string): Promise<string | undefined> {
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const part of link.read(id)) {
    bytes += part.length;
    if (bytes > MAX_KEPT_BYTES) return undefined;
    parts.push(part);
  }
  return Buffer.concat(parts).toString();
}

/** Its sender may still be writing it. */
const isCutShort = (text: string): boolean => /\bheader\b/i.test(text) && !/\btrailer\b/i.test(text);

/** True if the file is posted or set aside whole, and so may be acknowledged. */
async function keep(platform: AcquiringDeps, link: ClearingLink, id: string): Promise<boolean> {
  const key = `${link.name} settlement ${id}`;
  const about = { kind: "refused-settlement-file", counterparty: link.name, reference: id, type: "file" } as const;
  try {
    await loadSettlementFile(platform, link.read(id), link.serves);
  } catch (err) {
    if (!(err instanceof FileFault)) throw err;
    const [content, cause] = [await wholeText(link, id), err.message];
    if (content === undefined) {
      await setAside(platform, { ...about, key, cause, content: "The file is too large to keep. Its sender has it." });
      return false;
    }
    // A sender may use an id again, and only the same text is the same file.
    const own = isCutShort(content) ? key : `${key} ${createHash("sha256").update(content).digest("hex")}`;
    const { isOverdue } = await setAside(platform, { ...about, key: own, cause, content });
    return isOverdue || !isCutShort(content);
  }
  await matchSuspense(platform);
  await noteMended(platform, key);
  return true;
}

/** Page after page until nothing new comes. A file that fails holds up no other. */
export async function fetchSettlements(platform: AcquiringDeps, link: ClearingLink): Promise<void> {
  const seen = new Set<string>();
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const fresh = (await link.settlements()).filter((id) => !seen.has(id));
    if (fresh.length === 0) return;
    for (const id of fresh) {
      seen.add(id);
      try {
        if (await keep(platform, link, id)) await link.acknowledge(id);
      } catch (err) {
        platform.log.warn({ link: link.name, file: id, cause: errorMessage(err) }, "a settlement file was not fetched");
      }
    }
  }
}
