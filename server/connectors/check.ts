// Tries each link of the links file with its credentials. Nothing that is sent here moves money or changes anything.
import { randomBytes, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { SECOND_MS, systemClock } from "../platform/clock.ts";
import { errorMessage } from "../platform/errors.ts";
import { createLog, type Log } from "../platform/log.ts";
import { type BankSettings, openBank } from "./acquirers/banks.ts";
import type { Iso8583Settings } from "./acquirers/iso8583/index.ts";
import { openSession } from "./acquirers/iso8583/session.ts";
import type { Links } from "./links.ts";
import { checkMail } from "./messaging/mail/index.ts";
import { createJsonClient, type EndpointSettings } from "./signed-json/index.ts";
import { type DirectoryServerSettings, openDirectoryServer } from "./three-ds/index.ts";

export interface Finding {
  /** Left out if the link works. */
  failure?: string;
  /** What a working link could not prove. */
  note?: string;
}

export interface LinkCheck extends Finding {
  kind: string;
  name: string;
}

const CAUSES: readonly (readonly [cause: string, signs: RegExp])[] = [
  ["TLS", /certificate|altnames|\bSSL|\bTLS|STARTTLS/i],
  ["credentials", /password|terminalKey|secret|login|sign-on|HTTP 40[13]|\b53[045]\b/i],
  ["address", /ENOTFOUND|EAI_AGAIN|ECONN|UNREACH|time.?out|timed out|no answer|closed|HTTP (3\d\d|40[45])|not JSON/i],
];

function findingOf(message: string | null | undefined): Finding {
  if (!message) return {};
  const [cause = "answer"] = CAUSES.find(([, signs]) => signs.test(message)) ?? [];
  // OpenSSL wraps its reason in codes and the names of its source files.
  const text = /SSL routines:[^:]*:([^:]+)/.exec(message)?.[1] ?? message.replace(/\s+/g, " ").trim();
  return { failure: `${cause}: ${text}` };
}

/** A link that keeps a connection tells the cause of a failure only to its log. */
function listeningLog(): { log: Log; firstError(): string | undefined } {
  const errors: string[] = [];
  const line = z.object({ err: z.object({ message: z.string() }) });
  const write = (text: string): void => void errors.push(line.safeParse(JSON.parse(text)).data?.err.message ?? "");
  return { log: createLog("warn", { write }), firstError: () => errors.find(Boolean) };
}

const quiet = () => ({ clock: systemClock, log: createLog("silent") });

async function checkBank(settings: BankSettings): Promise<Finding> {
  const bank = openBank(quiet(), settings);
  return findingOf(await bank.check?.().finally(bank.close));
}

async function checkIssuer(settings: Iso8583Settings, defaultTimeoutMs: number): Promise<Finding> {
  const { log, firstError } = listeningLog();
  const session = openSession(settings, settings.timeoutMs ?? defaultTimeoutMs, { clock: systemClock, log }, () => {});
  await session.firstTry;
  const failure = session.current()
    ? undefined
    : (firstError() ?? "the host refused our sign-on, or did not answer it");
  await session.close();
  return findingOf(failure);
}

const CARD_RANGES_WAIT_MS = 30 * SECOND_MS;

async function checkDirectoryServer(settings: DirectoryServerSettings): Promise<Finding> {
  const { log, firstError } = listeningLog();
  const server = openDirectoryServer({ clock: systemClock, log }, settings);
  await Promise.race([server.firstTry, sleep(CARD_RANGES_WAIT_MS, undefined, { ref: false })]);
  const failure = server.isUp() ? undefined : (firstError() ?? "no answer to our request for card ranges");
  await server.close();
  return findingOf(failure);
}

async function ask(settings: EndpointSettings, path: string): Promise<{ isAnswered: boolean; error: string | null }> {
  const client = createJsonClient(quiet(), "check", settings);
  const reply = await client.call("GET", path, z.object({}));
  await client.close();
  return { isAnswered: typeof reply === "object", error: client.health().error };
}

/**
 * Asks about something that does not exist. A wrong address would say "not found" too, so the question is asked again with a wrong
 * secret, which only the right address refuses. An interface that `hasNoGet` may turn both away before it reads the signature.
 */
async function checkEndpoint(settings: EndpointSettings, path: string, hasNoGet = false): Promise<Finding> {
  const { isAnswered, error } = await ask(settings, path);
  if (error === "HTTP 401" || error === "HTTP 403") return findingOf(`the secret was refused (${error})`);
  if (error && !(hasNoGet && error === "HTTP 405")) return findingOf(error);
  const forged = await ask({ ...settings, secret: randomBytes(32).toString("hex") }, path);
  if (forged.error === "HTTP 401" || forged.error === "HTTP 403") return {};
  if (isAnswered) return { note: "it also answers a wrong secret" };
  if (hasNoGet) return { note: "its secret cannot be tried without sending something" };
  return { failure: "address: it answers HTTP 404 even to a wrong secret, so the url's path is probably wrong" };
}

/** In the order of the file's lists. */
export function checkLinks(links: Links, issuerTimeoutMs: number): Promise<LinkCheck[]> {
  const id = randomUUID();
  const each = <Link>(kind: string, list: readonly (Link | undefined)[], check: (link: Link) => Promise<Finding>) =>
    list
      .flatMap((link) => (link ? [link] : []))
      .map(async (link): Promise<LinkCheck> => {
        const { name, source } = link as { name?: string; source?: string };
        const finding = await check(link).catch((error: unknown) => findingOf(errorMessage(error)));
        return { kind, name: name ?? source ?? "", ...finding };
      });
  return Promise.all([
    ...each("acquirer", links.acquirers, checkBank),
    ...each("issuer", links.issuers, (link) => checkIssuer(link, issuerTimeoutMs)),
    ...each("directory server", links.directoryServers, checkDirectoryServer),
    ...each("source", links.sources, (link) => checkEndpoint(link, `/payments/${id}`)),
    ...each("provider", links.providers, (link) => checkEndpoint(link, `/payments/${id}`)),
    ...each("clearing", links.clearing, (link) => checkEndpoint(link, "/settlements")),
    ...each("updater", links.updaters, (link) => checkEndpoint(link, `/batches/${id}`)),
    ...each("registry", [links.registry], (link) => checkEndpoint(link, `/document-checks/${id}`)),
    ...each("fiscal", [links.fiscal], (link) => checkEndpoint(link, `/receipts/${id}-1`, true)),
    ...each("sms", [links.sms], (link) => checkEndpoint(link, `/messages/${id}`, true)),
    ...each("mail", [links.mail], (link) => checkMail(link).then(() => ({}))),
  ]);
}
