import type { Command } from "commander";
import type { Settings } from "../platform/config/settings.ts";
import type { InitOptions } from "./init-questions.ts";
import type { CheckOptions } from "./links-check.ts";

const SECRETS = `
A flag can be read by other users of the machine. So a secret that no flag gives is taken from
SLUICE_BANK_PASSWORD, SLUICE_CALLBACK_KEY, SLUICE_OPERATOR_PASSWORD, SLUICE_PROVIDER_PASSWORD,
SLUICE_PROVIDER_PASSPHRASE, SLUICE_REGISTER_PASSWORD or SLUICE_SMS_PASSWORD, or else asked for.`;

export function addGoingLiveCommands(program: Command, settings: () => Settings): void {
  program
    .command("init")
    .description(
      "set up a live gateway with a bank and a shop, a provider of bill payments, or both; it asks for what no flag gives",
    )
    .option("--public-url <address>", "where payers and the bank reach the gateway")
    .option(
      "--bank <type>",
      "tbank, rbs for Alfa-Bank and others, yookassa, stripe, or none for an agent network with only a provider",
    )
    .option("--bank-url <address>", "the bank's API")
    .option("--bank-login <text>", "T-Bank's terminal key, the API user name at an RBS bank, or YooKassa's shopId")
    .option("--bank-password <text>", "its password or secret key")
    .option("--callback-key <text>", "at an RBS bank or Stripe: the key that signs callbacks")
    .option("--currency <code>", "at Stripe: the shop's currency, such as USD")
    .option("--time-zone <name>", "at Stripe: the shop's time zone, such as Europe/Berlin; by default this machine's")
    .option("--ca <file>", "a certificate authority to trust for the bank, beside the usual ones")
    .option("--paid-to <whom>", "whom the bank pays: shop, or operator")
    .option("--fee <percent>", "what the operator charges the shop, if the bank pays the operator")
    .option("--shop <name>", "the shop's name, as payers will see it")
    .option("--mcc <code>", "its merchant category code")
    .option("--operator <email>", "the first user of the cabinet")
    .option("--operator-password <text>", "their password")
    .option("--inn <number>", "the shop's INN, if it makes fiscal receipts")
    .option("--tax-system <name>", "general, simplified-income, simplified-profit, agricultural or patent")
    .option("--site <address>", "its site, as its cash register was registered with it")
    .option("--seller-email <email>", "the address from which buyers get their receipts")
    .option("--register-url <address>", "the API of ATOL Online, Evotor or Ferma, unless the bank has the register")
    .option("--register-login <text>", "your login there")
    .option("--register-password <text>", "its password")
    .option("--register-group <code>", "your group of registers")
    .option(
      "--yookassa-register <kind>",
      "with no --register-url at YooKassa: yookassa for its own receipt service, or connected for a register of yours",
    )
    .option("--provider <type>", "a host of bill payments whose agent you are: paylogic or vseplatezhi")
    .option("--provider-url <address>", "its address")
    .option("--provider-point <text>", "your point there: its number at Pay-logic, or its code at VsePlatezhi")
    .option("--provider-key <file>", "the private key that signs your requests, in PEM")
    .option(
      "--provider-host-key <file>",
      "at Pay-logic: the host's public key or certificate, which checks its answers",
    )
    .option("--provider-login <text>", "your login there")
    .option("--provider-password <text>", "its password")
    .option("--provider-certificate <file>", "your client certificate with its key, in PKCS#12 or PEM")
    .option("--provider-passphrase <text>", "that of a PKCS#12 file")
    .option("--provider-ca <file>", "a certificate authority to trust for the host, beside the usual ones")
    .option("--sms <address>", "an SMS centre that speaks SMPP: host:port, or smpps://host:port for TLS")
    .option("--sms-login <text>", "your system_id there")
    .option("--sms-password <text>", "its password")
    .option("--sms-from <sender>", "the name or number that messages come from")
    .option("--sms-ca <file>", "a certificate authority to trust for the SMS centre, beside the usual ones")
    .addHelpText("after", SECRETS)
    .action(async (options: InitOptions) => (await import("./init.ts")).init(settings(), options));

  program
    .command("links")
    .description("the links file")
    .command("check")
    .description("try each link's address, TLS and credentials, moving no money; exit 0 only if all work")
    .option("--pay", "then walk through a small real payment and its refund, on the running gateway")
    .option(
      "--amount <amount>",
      "of that payment, in the shop's currency; by default 10.00, or 1000 if that has no cents",
    )
    .option("--receipt-to <contact>", "where its fiscal receipt goes, if the terminal needs one")
    .option("--vat <rate>", "the VAT rate on that receipt, such as 22 or none")
    .addHelpText("after", "\n--pay takes a terminal's secret key from SLUICE_SECRET_KEY, or else asks for it.")
    .action(async (options: CheckOptions) => (await import("./links-check.ts")).check(settings(), options));

  program
    .command("sms")
    .description("the link to an SMS centre")
    .command("send")
    .description("send one message now, to try the link")
    .argument("<phone>", "such as +79131234567")
    .argument("<text>", "what it says")
    .action(async (phone: string, text: string) => (await import("./sms-send.ts")).sendSms(settings(), phone, text));
}
