import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { type Links, namesIn, parseLinks } from "../connectors/links.ts";
import { applyParties, createUser, findUser, hashUserPassword } from "../core/admin/index.ts";
import { allPartyIds, DEFAULT_INSTITUTION, type PartyDeps } from "../core/merchants/index.ts";
import { databaseFolder, isSandboxFolder } from "../platform/config/data-folder.ts";
import { masterKeysOf } from "../platform/config/master-keys.ts";
import { lastingPath } from "../platform/config/secret-files.ts";
import type { SECRET_SETTINGS, Settings } from "../platform/config/settings.ts";
import { settingsFileIn, settingsText } from "../platform/config/settings-file.ts";
import { errorMessage, OperatorError } from "../platform/errors.ts";
import { writeDurably } from "../platform/files/disk.ts";
import { refuseFile } from "../platform/files/json-file.ts";
import { claimMode } from "../platform/platform.ts";
import { type Answers, askForSetup, type InitOptions } from "./init-questions.ts";
import { withDatabase } from "./offline.ts";
import { makeKeys } from "./terminal-keys.ts";

const MERCHANT = "1001";
const TERMINAL = "1";

const linksFileIn = (folder: string): string => join(folder, "links.json");

function refuseUsedFolder({ SLUICE_DATA_DIR: folder, SLUICE_LINKS }: Settings): void {
  const advice = "To set up a new gateway, set SLUICE_DATA_DIR to another folder";
  if (isSandboxFolder(folder)) throw new OperatorError(`${folder} is a sandbox's data folder. ${advice}`);
  const taken = [settingsFileIn(folder), linksFileIn(folder), databaseFolder(folder)].find((path) => existsSync(path));
  if (taken) {
    const mending = existsSync(linksFileIn(folder)) ? `To correct a link, edit ${linksFileIn(folder)}. ` : "";
    throw new OperatorError(`${taken} exists, and init overwrites nothing. ${mending}${advice}`);
  }
  if (SLUICE_LINKS) throw new OperatorError("SLUICE_LINKS is set, and would hide the links file that init writes");
}

/** A secret that came from a file stays there. */
function secretOf(settings: Settings, name: (typeof SECRET_SETTINGS)[number]): Record<string, string | undefined> {
  const file = settings[`${name}_FILE`];
  return file ? { [`${name}_FILE`]: lastingPath(file) } : { [name]: settings[name] };
}

function masterKeyVariables(settings: Settings): Record<string, string | undefined> {
  const { SLUICE_HSM_MODULE, SLUICE_HSM_TOKEN, SLUICE_HSM_KEY } = settings;
  return SLUICE_HSM_KEY
    ? { SLUICE_HSM_MODULE, SLUICE_HSM_TOKEN, SLUICE_HSM_KEY, ...secretOf(settings, "SLUICE_HSM_PIN") }
    : secretOf(settings, "SLUICE_MASTER_KEY");
}

function variablesOf(settings: Settings, { publicUrl, place }: Answers) {
  const isBehindLocalProxy = publicUrl.startsWith("https:") && settings.HOST === "127.0.0.1";
  return {
    ...masterKeyVariables(settings),
    SLUICE_PUBLIC_URL: publicUrl,
    SLUICE_TIME_ZONE: place?.timeZone,
    SLUICE_LINKS: linksFileIn(settings.SLUICE_DATA_DIR),
    ...secretOf(settings, "DATABASE_URL"),
    // A year for refunds, and a month to spare.
    SLUICE_CARD_RETENTION_DAYS: String(settings.SLUICE_CARD_RETENTION_DAYS ?? 400),
    // Without this every payer would seem to come from the proxy, and one's declines would count against all.
    SLUICE_TRUSTED_PROXIES: isBehindLocalProxy ? "127.0.0.1" : undefined,
  };
}

/** It gives the shop's keys. */
async function makeShop(
  deps: PartyDeps,
  links: Links,
  shop: NonNullable<Answers["shop"]>,
  { place, receipts }: Answers,
): Promise<string[]> {
  const [currency, cashRegister] = [place?.currency ?? "RUB", receipts?.cashRegister];
  const merchant = { number: MERCHANT, name: shop.name, mcc: shop.mcc, currency, tariff: "standard" };
  const applied = await applyParties(
    { ...deps, linkNames: namesIn(links) },
    {
      ...(place && { institutions: [{ code: DEFAULT_INSTITUTION, name: "Sluice", currency }] }),
      tariffs: [{ code: "standard", percent: shop.feePercent }],
      merchants: [{ ...merchant, terminals: [{ number: TERMINAL, cashRegister }] }],
    },
  );
  if ("problems" in applied) throw refuseFile("the shop", applied.problems);
  return makeKeys(deps, { merchant: MERCHANT, terminal: TERMINAL, protocol: "api" });
}

async function fillDatabase(deps: PartyDeps, links: Links, answers: Answers): Promise<string[]> {
  const { shop, operator } = answers;
  await claimMode(deps.db, "live");
  const keys = shop ? await makeShop(deps, links, shop, answers) : [];
  const user = { email: operator.email, role: "operator", ofParty: null, isPasswordTemporary: false } as const;
  await createUser(deps, user, await hashUserPassword(operator.password));
  return keys;
}

function linksDocumentOf({ account, shop, provider, sms, receipts }: Answers): object {
  return {
    ...(account && {
      acquirers: [{ ...account, ...receipts?.ofAccount, ...(shop?.isPaidDirect && { merchant: MERCHANT }) }],
    }),
    ...(provider && { providers: [provider] }),
    ...(sms && { sms }),
    ...(receipts?.fiscal && { fiscal: receipts.fiscal }),
  };
}

function nextSteps({ publicUrl, account, provider, sms }: Answers): string[] {
  const services = provider?.name === "vseplatezhi" ? " --service CODE" : "";
  const steps = [
    ["sluice links check", "tries each link's address and credentials"],
    ["sluice serve", `runs the gateway, which must be reachable at ${publicUrl}`],
    ...(account ? [["sluice links check --pay", "walks you through a small real payment and its refund"]] : []),
    ...(provider
      ? [
          ["sluice apply FILE", "adds your agents, as docs/operate/provider-hosts.md shows"],
          [`sluice provider import ${provider.name}${services} --agent CODE`, "gives them the provider's services"],
        ]
      : []),
    ...(sms ? [["sluice sms send PHONE TEXT", "sends a trial message"]] : []),
  ];
  const width = Math.max(...steps.map(([command = ""]) => command.length));
  // Whoever ran this through npx has no `sluice` on their PATH.
  const runner = process.env.npm_command === "exec" ? "npx " : "";
  return steps.map(
    ([command = "", purpose], index) => `  ${index + 1}. ${runner}${command.padEnd(width)}   ${purpose}`,
  );
}

function aboutMasterKey({ SLUICE_HSM_KEY, SLUICE_MASTER_KEY_FILE }: Settings): string {
  if (SLUICE_HSM_KEY) return "The settings. Back up the master key by your HSM's own means";
  return SLUICE_MASTER_KEY_FILE
    ? "The settings. Keep a copy of the master key's file apart from your backups"
    : "The settings and the master key. Keep a copy apart from your backups";
}

/** For the banks that are told the address in their own cabinets. */
const CALLBACK_ADVICE: Record<string, string> = {
  yookassa: "In YooKassa's cabinet, set the address for HTTP notifications to",
  stripe: "Stripe's webhook, whose signing secret is webhookSecret in the links file, must go to",
};

function summary(settings: Settings, answers: Answers, keys: string[]): string {
  const folder = settings.SLUICE_DATA_DIR;
  const { publicUrl, account, shop, operator } = answers;
  const ofShop = `
${shop?.name} is merchant ${MERCHANT}, with terminal ${TERMINAL}. Its keys for the API are shown only now:

${keys.map((line) => `  ${line}`).join("\n")}

The shop calls the API with the first. The second is not for a webhook endpoint, which gets a secret of its own.
`;
  const where = process.env.SLUICE_DATA_DIR ? `, with SLUICE_DATA_DIR=${folder} set in each terminal` : "";
  const lead = CALLBACK_ADVICE[account?.type ?? ""] ?? "If the bank asks where to send its callbacks:";
  const ofBank = `
${lead} ${publicUrl}/acquirers/${account?.name}/callback`;
  return `
Sluice is set up.

  ${settingsFileIn(folder)}
      ${aboutMasterKey(settings)}: nothing can be decrypted without it.
  ${linksFileIn(folder)}
      Each link's address and credentials.
${shop ? ofShop : ""}
Next${where}:
${nextSteps(answers).join("\n")}

${operator.email} signs in at ${publicUrl}/cabinet.${account ? ofBank : ""}`;
}

export async function init(settings: Settings, options: InitOptions): Promise<void> {
  const hasKey = settings.SLUICE_MASTER_KEY ?? settings.SLUICE_HSM_KEY;
  const given = hasKey ? settings : { ...settings, SLUICE_MASTER_KEY: randomBytes(32).toString("base64") };
  const folder = given.SLUICE_DATA_DIR;
  refuseUsedFolder(given);
  // An HSM that cannot be used is found out before the questions.
  await (await masterKeysOf(given)).current.unwrap([]);
  const answers = await askForSetup(given, options);
  const document = linksDocumentOf(answers);
  const [links, variables] = [parseLinks(linksFileIn(folder), document), variablesOf(given, answers)];
  // Again, because the questions may have taken a long time.
  refuseUsedFolder(given);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  // The key is on disk before anything is encrypted with it.
  const privately = { flag: "wx", mode: 0o600, flush: true };
  await writeDurably(settingsFileIn(folder), settingsText(variables), privately);
  await writeDurably(linksFileIn(folder), `${JSON.stringify(document, null, 2)}\n`, privately);
  let isKeyInUse = false;
  try {
    const keys = await withDatabase(given, async (deps) => {
      if ((await allPartyIds(deps)).length > 0 || (await findUser(deps, { email: answers.operator.email })))
        throw new OperatorError("the database is in use already, and init overwrites nothing");
      isKeyInUse = given.DATABASE_URL !== undefined;
      return fillDatabase(deps, links, answers);
    });
    console.log(summary(given, answers, keys));
  } catch (error) {
    if (isKeyInUse)
      throw new OperatorError(`${errorMessage(error)}. The database now needs the key in ${settingsFileIn(folder)}`);
    // All three are this command's own, so it can simply be run again.
    for (const path of [settingsFileIn(folder), linksFileIn(folder), databaseFolder(folder)])
      await rm(path, { recursive: true, force: true });
    throw error;
  }
}
