// Payouts, bank statements, demands and corrections.
import { Argument, type Command, Option } from "commander";
import type { Assignment } from "../core/finance/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import type { ProposalOptions, Signature } from "./corrections.ts";
import type { PartyOptions } from "./named.ts";
import type { PayNowOptions } from "./payouts.ts";

export const ofParty = (command: Command): Command =>
  command.option("--merchant <number>", "the merchant").option("--agent <code>", "or the agent");

function addPayoutCommands(payout: Command, settings: () => Settings): void {
  const load = () => import("./payouts.ts");
  const batchName = "the batch's name, or the number of a payout in it";
  payout
    .command("show")
    .description("print as CSV the latest batches and all late ones, or one batch's payouts, with their stages")
    .argument("[batch]", batchName)
    .action(async (batch: string | undefined) => (await load()).show(settings(), batch));
  payout
    .command("files")
    .description("write a batch's files for the bank")
    .argument("<batch>", batchName)
    .requiredOption("--out <folder>", "where to write them")
    .action(async (batch: string, { out }: { out: string }) => (await load()).writeFiles(settings(), batch, out));
  payout
    .command("hand-over")
    .description("note that you have given a batch to the bank")
    .argument("<batch>", batchName)
    .action(async (batch: string) => (await load()).handOver(settings(), batch));
  payout
    .command("confirm")
    .description("note that the bank has paid a batch, where no statement can be loaded to show that")
    .argument("<batch>", batchName)
    .action(async (batch: string) => (await load()).confirm(settings(), batch));
  ofParty(payout.command("now"))
    .description("pay a party out now, in a batch of its own")
    .requiredOption("--reference <text>", "your name for this order; the same one again changes nothing")
    .option("--amount <amount>", "such as 1250.50; by default all that is available")
    .option("--rewards", "pay an agent's rewards, out of its deposit")
    .addOption(
      new Option("--seller <seller>", "pay one of the merchant's sellers, by its id or reference").conflicts([
        "agent",
        "rewards",
      ]),
    )
    .option("--out <folder>", "also write the batch's files there")
    .action(async (options: PayNowOptions) => (await load()).now(settings(), options));
}

function addStatementCommands(statement: Command, settings: () => Settings): void {
  const load = () => import("./bank-statements.ts");
  statement
    .command("load")
    .description("load a statement, and book the lines that match; a line that was loaded before changes nothing")
    .argument("<file>", "in the 1C client-bank format, often named kl_to_1c.txt")
    .action(async (file: string) => (await load()).load(settings(), file));
  statement
    .command("show")
    .description("print as CSV the lines that did not match, newest first")
    .option("--all", "also those that are matched or dismissed")
    .action(async (options: { all?: boolean }) => (await load()).show(settings(), options));
  statement
    .command("match")
    .description("try the unmatched lines again, as after adding someone's bank details")
    .action(async () => (await load()).match(settings()));
  const kinds: Assignment["as"][] = ["payout", "deposit", "fees", "cover", "transfer", "bank-fee"];
  statement
    .command("assign")
    .description("say what a line is, and book it")
    .argument("<line>", "its number")
    .addArgument(new Argument("<as>", "its direction tells a payout from a return, and so on").choices(kinds))
    .argument("[whose]", "the payout's number, or the code of the agent, the merchant or the counterparty")
    .addOption(new Option("--booked", "it has been booked by hand, so only tie it to that").conflicts("new"))
    .option("--new", "book it, although something like it has been booked by hand")
    .action(
      async (line: string, as: Assignment["as"], subject: string | undefined, options: { booked?: true; new?: true }) =>
        (await load()).assign(settings(), line, { as, subject, isBooked: options.new ? false : options.booked }),
    );
  statement
    .command("dismiss")
    .description("leave out lines that are none of the gateway's, such as taxes or wages")
    .argument("<lines...>", "their numbers")
    .requiredOption("--reason <text>", "why")
    .action(async (lines: string[], { reason }: { reason: string }) =>
      (await load()).dismiss(settings(), lines, reason),
    );
}

function addDemandCommands(demand: Command, settings: () => Settings): void {
  const load = () => import("./demands.ts");
  ofParty(demand.command("issue"))
    .description("ask a party to pay in what its balance is below zero")
    .action(async (options: PartyOptions) => (await load()).issue(settings(), options));
  ofParty(demand.command("withdraw"))
    .description("take back a party's open demand; its debt stays")
    .requiredOption("--reason <text>", "why; the party sees it")
    .action(async (options: PartyOptions & { reason: string }) => (await load()).withdraw(settings(), options));
  demand
    .command("show")
    .description("print the open demands as CSV")
    .action(async () => (await load()).show(settings()));
}

function addCorrectionCommands(correction: Command, settings: () => Settings): void {
  const load = () => import("./corrections.ts");
  const signed = (name: string): Command =>
    correction
      .command(name)
      .requiredOption("--operator <email>", "you, as a user of the cabinet; your password is read from standard input")
      .option("--code <digits>", "your app's code, if you use one");
  ofParty(signed("propose"))
    .description("ask for an entry in a party's ledger, or with no party in the operator's own")
    .argument("<amount>", "such as 1250.50")
    .requiredOption("--debit <account>", "the account that it is taken from")
    .requiredOption("--credit <account>", "the account that it goes to")
    .requiredOption("--reason <text>", "why; a party sees it in its statement")
    .option("--currency <code>", "by default the party's, or the head office's")
    .action(async (amount: string, options: ProposalOptions) => (await load()).propose(settings(), amount, options));
  const decisions = [
    ["approve", "approved", "post an entry that another operator has asked for"],
    ["reject", "rejected", "refuse an entry that waits, or take back your own"],
  ] as const;
  for (const [name, state, description] of decisions)
    signed(name)
      .description(description)
      .argument("<number>", "the correction's number")
      .action(async (number: string, options: Signature) => (await load()).decide(settings(), number, state, options));
  correction
    .command("show")
    .description("print as CSV those that wait for approval, newest first")
    .option("--all", "also those that are decided")
    .action(async (options: { all?: boolean }) => (await load()).show(settings(), options));
}

export function addBooksCommands(program: Command, settings: () => Settings): void {
  addPayoutCommands(program.command("payout").description("payouts to bank accounts, and their batches"), settings);
  addStatementCommands(program.command("statement").description("the statements of the operator's bank"), settings);
  addDemandCommands(program.command("demand").description("demands for a negative balance"), settings);
  addCorrectionCommands(
    program.command("correction").description("correcting entries, which take two operators"),
    settings,
  );
}
