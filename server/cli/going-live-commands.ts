import type { Command } from "commander";
import type { Settings } from "../platform/config/settings.ts";
import type { InitOptions } from "./init-questions.ts";
import type { CheckOptions } from "./links-check.ts";

const SECRETS = `
A flag can be read by other users of the machine. So a secret that no flag gives is taken from
SLUICE_BANK_PASSWORD, SLUICE_CALLBACK_KEY or SLUICE_OPERATOR_PASSWORD, or else asked for.`;

export function addGoingLiveCommands(program: Command, settings: () => Settings): void {
  program
    .command("init")
    .description("set up a live gateway with one bank, one shop and its first operator; it asks for what no flag gives")
    .option("--public-url <address>", "where payers and the bank reach the gateway")
    .option("--bank <type>", "tbank, or rbs for Alfa-Bank and others")
    .option("--bank-url <address>", "the bank's API")
    .option("--bank-login <text>", "T-Bank's terminal key, or the API user name at an RBS bank")
    .option("--bank-password <text>", "its password")
    .option("--callback-key <text>", "at an RBS bank: the key that signs callbacks")
    .option("--ca <file>", "a certificate authority to trust for the bank, beside the usual ones")
    .option("--paid-to <whom>", "whom the bank pays: shop, or operator")
    .option("--fee <percent>", "what the operator charges the shop, if the bank pays the operator")
    .option("--shop <name>", "the shop's name, as payers will see it")
    .option("--mcc <code>", "its merchant category code")
    .option("--operator <email>", "the first user of the cabinet")
    .option("--operator-password <text>", "their password")
    .addHelpText("after", SECRETS)
    .action(async (options: InitOptions) => (await import("./init.ts")).init(settings(), options));

  program
    .command("links")
    .description("the links file")
    .command("check")
    .description("try each link's address, TLS and credentials, moving no money; exit 0 only if all work")
    .option("--pay", "then walk through a small real payment and its refund, on the running gateway")
    .option("--amount <amount>", "of that payment", "10.00")
    .addHelpText("after", "\n--pay takes a terminal's secret key from SLUICE_SECRET_KEY, or else asks for it.")
    .action(async (options: CheckOptions) => (await import("./links-check.ts")).check(settings(), options));
}
