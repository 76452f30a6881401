// A cloud service in front of cash registers: a queue of documents, each taken once for its group and `external_id`.
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { openJournal } from "../../journal.ts";
import { derive } from "../../secrets.ts";
import { DRIVE_NUMBER, faultIn, type Registered } from "../register.ts";
import { asPrinted, type Content, type Version } from "./documents.ts";

export interface Failure {
  code: number;
  text: string;
  type: "system" | "driver" | "agent" | "timeout";
}

export interface Entry {
  uuid: string;
  login: string;
  version: Version;
  group: string;
  operation: string;
  externalId: string;
  content: Content;
  result: Registered | { status: "failed"; error: Failure };
}

export interface AtolService {
  /** Any login exists, and has this password. */
  passwordOf(login: string): string;
  find(uuid: string): Entry | undefined;
  /** `isRepeat` says that the group had that `externalId` already, and this is the earlier entry. */
  take(document: Omit<Entry, "uuid" | "result">, failure?: Failure): Promise<{ entry: Entry; isRepeat: boolean }>;
  /** Oldest first. */
  entries(): Entry[];
  close(): Promise<void>;
}

const MOSCOW_OFFSET_MS = 3 * 3600_000;

export const moscowTime = (): string => `${new Date(Date.now() + MOSCOW_OFFSET_MS).toISOString().slice(0, 19)}+03:00`;

/** A correction of format 1.05 has no lines to check. */
function faultOfRegister({ group, operation, content }: Omit<Entry, "uuid" | "result">): Failure | undefined {
  const printed = asPrinted(group, operation, content);
  if (!("items" in content)) return undefined;
  if (Math.round(content.total * 100) !== printed.total)
    return { code: 66, text: "Чек оплачен не полностью", type: "driver" };
  if (content.items.some((item) => "mark_code" in item) && !content.timezone)
    return { code: 2007, text: "Документ некорректен: нет часовой зоны", type: "agent" };
  const text = faultIn(printed);
  return text ? { code: 2007, text: `Документ некорректен: ${text}`, type: "agent" } : undefined;
}

export async function openAtolService(folder: string, seed: string): Promise<AtolService> {
  const [byUuid, byExternalId] = [new Map<string, Entry>(), new Map<string, Entry>()];
  const keyOf = ({ group, externalId }: Pick<Entry, "group" | "externalId">): string => `${group} ${externalId}`;
  function remember(entry: Entry): void {
    byUuid.set(entry.uuid, entry);
    byExternalId.set(keyOf(entry), entry);
  }
  const journal = await openJournal(join(folder, "atol.jsonl"), remember);
  const register = (uuid: string): Registered => ({
    ...{ status: "registered", driveNumber: DRIVE_NUMBER, documentNumber: byUuid.size + 1 },
    ...{ sign: String(derive(seed, "atol sign", uuid).readUInt32BE()), registeredAt: moscowTime() },
  });

  return {
    passwordOf: (login) => derive(seed, "atol", login).toString("hex", 0, 8),
    find: (uuid) => byUuid.get(uuid),
    async take(document, failure) {
      const earlier = byExternalId.get(keyOf(document));
      if (earlier) return journal.flushed().then(() => ({ entry: earlier, isRepeat: true }));
      const [uuid, error] = [randomUUID(), failure ?? faultOfRegister(document)];
      const entry: Entry = { ...document, uuid, result: error ? { status: "failed", error } : register(uuid) };
      remember(entry);
      await journal.append(entry);
      return { entry, isRepeat: false };
    },
    entries: () => [...byUuid.values()],
    close: journal.close,
  };
}
