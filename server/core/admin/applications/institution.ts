import { spellingAmong } from "../../../platform/readers/index.ts";
import { DEFAULT_INSTITUTION, type InstitutionInput, institutionInput } from "../../merchants/index.ts";
import { refuse } from "./refusal.ts";
import type { Step } from "./step.ts";

const UNLISTED = institutionInput.parse({ code: DEFAULT_INSTITUTION, name: DEFAULT_INSTITUTION });

/** The head office need not be listed, unless another institution is the head. */
export function institutionOf({ drafts, application: { institution: code } }: Step): InstitutionInput {
  const listed = drafts.get("institution", spellingAmong([...drafts.labelled("institutions")], code) ?? code);
  if (listed) return listed;
  const hasHead = [...drafts.labelled("institutions")].some((each) => drafts.get("institution", each)?.headOffice);
  if (code !== DEFAULT_INSTITUTION || hasHead) refuse("unknown-institution", `there is no institution ${code}`);
  return UNLISTED;
}

/** Only an application with no parent needs one, and only where the institution lists any. */
export function checkDepartment({ code, departments }: InstitutionInput, department: string | undefined): void {
  if (departments.length === 0) return;
  const choices = departments.join(", ");
  if (department === undefined) refuse("no-department", `it names no department; institution ${code} has ${choices}`);
  if (!spellingAmong(departments, department))
    refuse("bad-department", `institution ${code} has no department ${department}, only ${choices}`);
}
