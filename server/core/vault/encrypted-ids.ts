// A party's own id must come back exactly as it was given, and may be a card's number or only look like one. So it is
// stored as its mask and then itself, encrypted. The same id always gives the same text, which keeps it unique
// and lets it be looked up. That takes the fingerprints' key, which never changes.
import type { Platform } from "../../platform/platform.ts";
import { maskOf } from "./card.ts";
import { replaceCardNumbers } from "./free-text.ts";

type Keys = Pick<Platform, "keys">;

const TAG_BYTES = 8;
const SEALED = /\d{6}\*+\d{4}~([0-9a-f]+)~/g;

const tagOf = ({ keys }: Keys, partyId: number, written: string): Buffer =>
  keys.mac("fingerprints", `id-tag:${partyId}:${written}`).subarray(0, TAG_BYTES);

/** Its own inverse. A number with its separators is shorter than the 32 bytes of the pad. */
function crypt({ keys }: Keys, tag: Buffer, bytes: Buffer): Buffer {
  const pad = keys.mac("fingerprints", `id-pad:${tag.toString("hex")}`);
  return Buffer.from(bytes.map((byte, index) => byte ^ (pad[index] ?? 0)));
}

/** Any other id stays as it is. */
export function encryptId(deps: Keys, partyId: number, id: string): string {
  return replaceCardNumbers(id, (written) => {
    const tag = tagOf(deps, partyId, written);
    const sealed = Buffer.concat([tag, crypt(deps, tag, Buffer.from(written))]);
    return `${maskOf(written.replace(/\D/g, ""))}~${sealed.toString("hex")}~`;
  });
}

/** For JSON on its way to the party whose ids it holds. Another party's do not open. */
export function decryptIds<Json>(deps: Keys, partyId: number, json: Json): Json {
  const text = JSON.stringify(json);
  if (!text?.includes("~")) return json;
  const opened = text.replace(SEALED, (whole, hex: string) => {
    const sealed = Buffer.from(hex, "hex");
    const tag = sealed.subarray(0, TAG_BYTES);
    const written = crypt(deps, tag, sealed.subarray(TAG_BYTES)).toString();
    return tagOf(deps, partyId, written).equals(tag) ? JSON.stringify(written).slice(1, -1) : whole;
  });
  return JSON.parse(opened) as Json;
}

/** For anyone else, who is shown only the mask. */
export const maskedId = (id: string): string => id.replace(SEALED, (whole) => whole.slice(0, whole.indexOf("~")));
