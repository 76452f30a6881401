import { Argument, Command, Option } from "commander";
import type { Settings } from "../platform/config/settings.ts";
import { loadSettings } from "../platform/config/settings-file.ts";
import { errorCode, errorMessage, NeedsAPerson, OperatorError } from "../platform/errors.ts";
import { VERSION } from "../platform/version.ts";
import { addAgentCommands } from "./agent-commands.ts";
import { addApplicationCommands } from "./application-commands.ts";
import { addBackOfficeCommands } from "./back-office-commands.ts";
import { addCaseCommands } from "./case-commands.ts";
import { addDatabaseCommands } from "./db-commands.ts";
import { addErasureCommands } from "./erasure-commands.ts";
import { forgottenFolderWarning } from "./forgotten-folder.ts";
import { addGoingLiveCommands } from "./going-live-commands.ts";
import { addKeyCommands } from "./key-commands.ts";
import { setRunningCommand } from "./running-command.ts";
import { addSellerCommands } from "./seller-commands.ts";
import type { StopOptions } from "./stop-list.ts";
import type { KeyOptions } from "./terminal-keys.ts";
import type { create } from "./users.ts";

let folderWarning: string | undefined;

function settings(): Settings {
  const isForSandbox = program.args[0] === "sandbox" || program.args.includes("--sandbox");
  if (!isForSandbox) folderWarning = forgottenFolderWarning(process.env, process.cwd());
  return loadSettings(process.env);
}

// Each command loads its own code when it runs, so that `--help` and the small commands start quickly.
const program = new Command("sluice")
  .description(
    "A self-hosted payment gateway and hosted checkout. Settings come from the environment, then from sluice.env in the data folder.",
  )
  .version(VERSION);

program
  .command("serve")
  .description("run the gateway")
  .option("--sandbox", "also run the sandbox's banks and demo shop, with nothing to configure")
  .option("--history", "with --sandbox and a new data folder: first fill a month of demo history")
  .action(async (options: { sandbox?: boolean; history?: boolean }) =>
    (await import("./serve.ts")).serve(settings(), options),
  );

addGoingLiveCommands(program, settings);

program
  .command("sandbox")
  .description("run the sandbox alone, on PORT")
  .action(async () => (await import("./serve.ts")).serveSandboxAlone(settings()));

program
  .command("apply")
  .description(
    "create or update institutions, tariffs, products, routing, services, clients, merchants and agents: all of the file, or none",
  )
  .argument("<file>", "a JSON parties file")
  .option("--dry-run", "print the changes without making them")
  .action(async (file: string, options: { dryRun?: boolean }) =>
    (await import("./apply.ts")).apply(settings(), file, options),
  );

program
  .command("audit")
  .description("recompute every invariant from the stored rows; exit 0 only if all hold")
  .action(async () => (await import("./audit.ts")).runAudit(settings()));

const stopList = program
  .command("stop-list")
  .description("cards, accounts, merchants and agents that may take no part in a payment");
for (const change of ["add", "remove"] as const) {
  const command = stopList
    .command(change)
    .description(`${change} a merchant, an agent, or a card or a subscriber's account read from standard input`)
    .addArgument(new Argument("<kind>").choices(["card", "account", "merchant", "agent"]))
    .option("--agent <code>", "the agent")
    .option("--merchant <number>", "the merchant, or the one whose payment is named")
    .option("--payment <id>", "take the card from this payment instead")
    .action(async (kind: string, options: StopOptions) =>
      (await import("./stop-list.ts")).changeStopList(settings(), change, kind, options),
    );
  if (change === "add") command.option("--reason <text>", "a note for the list");
}
stopList
  .command("show")
  .description("print the list")
  .action(async () => (await import("./stop-list.ts")).showStopList(settings()));

const terminal = program.command("terminal").description("terminals");
terminal
  .command("keys")
  .description("make a terminal's first keys for a protocol, and print them once")
  .requiredOption("--merchant <number>", "the merchant")
  .requiredOption("--terminal <number>", "the terminal")
  .addOption(
    new Option("--protocol <name>", "the cabinet makes the others'").choices(["api", "vseplatezhi"]).default("api"),
  )
  .action(async (options: KeyOptions) => (await import("./terminal-keys.ts")).issueKeys(settings(), options));
terminal
  .command("test-key")
  .description("make a key to the native API's test mode, and print it once")
  .requiredOption("--merchant <number>", "the merchant")
  .requiredOption("--terminal <number>", "the terminal")
  .action(async (options: KeyOptions) => (await import("./terminal-keys.ts")).printTestKey(settings(), options));
terminal
  .command("find")
  .description("find the one terminal that a bank's ids, or our own numbers, identify")
  .option("--acquirer <code>", "the acquiring institution")
  .option("--merchant <id>", "a merchant's number or ISO 8583 id")
  .option("--terminal <id>", "a terminal's number or ISO 8583 id")
  .action(async (ids: Record<string, string>) => (await import("./find-terminal.ts")).findTerminal(settings(), ids));

program
  .command("psp")
  .description("the Pay-logic widget protocol")
  .command("keygen")
  .description("make a merchant's RSA key pair")
  .requiredOption("--out <folder>", "where to write private.pem and public.pem")
  .action(async (options: { out: string }) => (await import("./keygen.ts")).generateKeys(options));

addKeyCommands(program, settings);

const user = program.command("user").description("users of the cabinet");
user
  .command("create")
  .description("make a user, whose password is read from standard input")
  .argument("<email>", "what they sign in with")
  .addOption(
    new Option("--role <role>", "what they may do")
      .choices(["operator", "owner", "finance", "read-only", "seller"])
      .makeOptionMandatory(),
  )
  .option("--merchant <number>", "the party of anyone but an operator")
  .option("--agent <code>", "or the agent")
  .option("--seller <seller>", "for the role seller: which of the merchant's, by its id or its reference")
  .action(async (email: string, options: Parameters<typeof create>[2]) =>
    (await import("./users.ts")).create(settings(), email, options),
  );
user
  .command("reset")
  .description("give a user a new password, read from standard input, and switch their TOTP off")
  .argument("<email>", "the user")
  .action(async (email: string) => (await import("./users.ts")).reset(settings(), email));

program.hook("preAction", (_, command) => {
  const words = [command.parent === program ? [] : [command.parent?.name() ?? ""], command.name()].flat();
  setRunningCommand(words, command.args, command.opts());
});

addAgentCommands(program, settings);
addApplicationCommands(program, settings);
addBackOfficeCommands(program, settings);
addCaseCommands(program, settings);
addDatabaseCommands(program, settings);
addErasureCommands(program, settings);
addSellerCommands(program, settings);

// The console hides a failed write, and half a report would pass for a whole one. A reader that stops early is no failure.
process.stdout.on("error", (error) => {
  if (errorCode(error) === "EPIPE" || process.exitCode) return;
  console.error(`sluice: the output could not be written: ${error.message}`);
  process.exitCode = 1;
});
process.stderr.on("error", () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (!process.exitCode)
    console.error(`sluice: ${error instanceof OperatorError ? error.message : errorMessage(error)}`);
  process.exitCode ||= error instanceof NeedsAPerson ? NeedsAPerson.EXIT_CODE : 1;
}
// It comes last, where a long output cannot hide it.
if (folderWarning) console.error(`sluice: ${folderWarning}`);
