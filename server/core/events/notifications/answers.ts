// What a receiver last answered. It is the receiver's text and may hold anything, so it is sealed.
import type { notifications } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";

type Notification = typeof notifications.$inferSelect;

const KEPT_BYTES = 1000;

export function encryptAnswer({ keys }: Platform, { id }: Notification, said: Buffer | undefined): Buffer | null {
  return said?.length ? keys.encrypt("secrets", said.toString("utf8", 0, KEPT_BYTES), `answer:${id}`) : null;
}

export function answerTo({ keys }: Platform, { id, sealedAnswer }: Notification): string | null {
  return sealedAnswer && keys.decrypt("secrets", sealedAnswer, `answer:${id}`);
}
