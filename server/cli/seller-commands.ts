// The operator's commands for a platform's sellers.
import type { Command } from "commander";
import type { Settings } from "../platform/config/settings.ts";
import type { SellerOptions } from "./sellers.ts";

export function addSellerCommands(program: Command, settings: () => Settings): void {
  const load = () => import("./sellers.ts");
  const seller = program.command("seller").description("the sellers of a marketplace");
  const onSeller = (name: string, description: string): Command =>
    seller
      .command(name)
      .description(description)
      .argument("<seller>", "its id, which starts with sel_, or the platform's reference for it")
      .requiredOption("--merchant <number>", "its platform");
  seller
    .command("show")
    .description("print as CSV the sellers that await approval, with their bank details")
    .action(async () => (await load()).show(settings()));
  onSeller("approve", "let a seller be paid out to its present account and card")
    .option("--digest <digest>", 'as "seller show" printed it; refuses if the details have changed since')
    .action(async (name: string, options: SellerOptions) => (await load()).approve(settings(), name, options));
  onSeller("suspend", "stop a seller's new shares, transfers and payouts")
    .requiredOption("--reason <text>", "why; the platform and the seller see it")
    .action(async (name: string, options: SellerOptions & { reason: string }) =>
      (await load()).suspend(settings(), name, options),
    );
  onSeller("resume", "end a seller's suspension").action(async (name: string, options: SellerOptions) =>
    (await load()).resume(settings(), name, options),
  );
}
