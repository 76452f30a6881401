import { applyParties, approveProduct } from "../core/admin/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { readJsonFile, refuseFile } from "../platform/files/json-file.ts";
import { linkNamesOf } from "./link-names.ts";
import { withDatabase } from "./offline.ts";

export async function apply(settings: Settings, file: string, { dryRun = false }: { dryRun?: boolean }): Promise<void> {
  const document = await readJsonFile(file);
  const linkNames = await linkNamesOf(settings);
  const result = await withDatabase(settings, (deps) => applyParties({ ...deps, linkNames }, document, { dryRun }));
  if ("problems" in result) throw refuseFile(file, result.problems);
  for (const change of result.changes) console.log(change);
  for (const { path, message } of result.warnings ?? []) console.log(`Warning: ${path}: ${message}`);
  const count = `${result.changes.length} change${result.changes.length === 1 ? "" : "s"}`;
  if (result.changes.length === 0) console.log("Nothing to change.");
  else console.log(dryRun ? `Dry run: ${count} not made.` : `${count} made.`);
}

export function approve(settings: Settings, code: string, { allContracts }: { allContracts?: boolean }): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const result = await approveProduct(deps, code, allContracts ? "all-contracts" : "new-contracts");
    if ("problems" in result) throw new OperatorError(result.problems.map(({ message }) => message).join("; "));
    console.log(result.changes.join("\n") || "Its newest version has that approval already.");
  });
}
