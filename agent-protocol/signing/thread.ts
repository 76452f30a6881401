// What each of the signing threads runs.
import type { GostPrivateKey, GostPublicKey } from "./keys.ts";
import { type SignatureOrder, signGost, verifyGost } from "./signature.ts";

export type Task =
  | { action: "sign"; key: GostPrivateKey; data: Uint8Array; order: SignatureOrder | undefined }
  | { action: "verify"; key: GostPublicKey; data: Uint8Array; signature: Uint8Array };

export type Result = Uint8Array | SignatureOrder | undefined;

export default function perform(task: Task): Result {
  if (task.action === "verify") return verifyGost(task.key, task.data, task.signature);
  return new Uint8Array(signGost(task.key, task.data, task.order));
}
