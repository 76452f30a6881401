import { type KeyObject, sign, verify } from "node:crypto";
import { promisify } from "node:util";
import { findTerminal, type PartyDeps, protocolSettingsOf, type Terminal } from "../../core/merchants/index.ts";
import { publicKeyOf } from "../../platform/crypto/pem.ts";
import { signingKeyOf } from "../../platform/crypto/signing-keys.ts";
import type { Platform } from "../../platform/platform.ts";
import { versionsOf } from "../http/overlap.ts";
import { PSP_SETTINGS, type PspSettings, pointKey } from "./settings.ts";

export interface Point {
  terminal: Terminal;
  settings: PspSettings;
}

export async function findPoint(deps: PartyDeps, number: string | undefined): Promise<Point | undefined> {
  const terminal = number && /^\d{1,10}$/.test(number) ? await findTerminal(deps, pointKey(Number(number))) : undefined;
  const settings = terminal && protocolSettingsOf(terminal, PSP_SETTINGS);
  return terminal && settings && { terminal, settings };
}

export const ourKeyFor = (platform: Platform, { terminal, settings }: Point): Promise<KeyObject> =>
  signingKeyOf(platform, terminal.partyId, pointKey(settings.point));

/** The method, the path with its query, and the body, with nothing between them. */
export const signedText = (method: string, path: string, body: Buffer | string): Buffer =>
  Buffer.concat([Buffer.from(method + path), Buffer.from(body)]);

/** Off the main thread: an RSA signature takes about a millisecond. */
export async function signFor(platform: Platform, point: Point, text: Buffer): Promise<string> {
  return (await promisify(sign)("sha256", text, await ourKeyFor(platform, point))).toString("base64");
}

export function isSignedByPoint({ settings }: Point, text: Buffer, signature: string, now: Date): boolean {
  return versionsOf(settings, now).some((each) =>
    verify("sha256", text, publicKeyOf(each, each.publicKey), Buffer.from(signature, "base64")),
  );
}
