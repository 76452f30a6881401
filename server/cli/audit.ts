import { audit } from "../core/admin/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { withDatabase } from "./offline.ts";

export async function runAudit(settings: Settings): Promise<void> {
  const findings = await withDatabase(settings, audit);
  for (const { rule, count, examples } of findings) {
    console.log(count === 0 ? `ok      ${rule}` : `BROKEN  ${rule} (${count})`);
    for (const example of examples) console.log(`          ${example}`);
  }
  const broken = findings.filter(({ count }) => count > 0).length;
  if (broken > 0) throw new OperatorError(`the audit failed: ${broken} of ${findings.length} invariants do not hold`);
  console.log(`All ${findings.length} invariants hold.`);
}
