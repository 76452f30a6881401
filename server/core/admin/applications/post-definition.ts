import { z } from "zod";
import { plainWords, withProblemsOf } from "../../../platform/files/json-file.ts";
import { groupBy } from "../../../platform/group-by.ts";
import { readDocument, spellingAmong } from "../../../platform/readers/index.ts";
import { institutionInput, productInput, tariffInput } from "../../merchants/index.ts";
import type { DefinitionChange, Subject } from "./application.ts";
import type { Kinds } from "./drafts.ts";
import { refuse } from "./refusal.ts";
import type { Step } from "./step.ts";

const definitions = z.strictObject({
  tariffs: z.array(tariffInput).default([]),
  products: z.array(productInput).default([]),
  institutions: z.array(institutionInput).default([]),
});

export function postDefinition({ drafts, remark }: Step, { lists }: DefinitionChange): Subject {
  const { value, problems } = readDocument(definitions, lists);
  const { data, error } = definitions.safeParse(value, { error: plainWords });
  if (error || problems.length > 0)
    refuse(
      "invalid",
      withProblemsOf(problems, error)
        .map(({ path, message }) => `${path} ${message}`)
        .join("; "),
    );
  function define<Kind extends "tariff" | "product" | "institution">(
    kind: Kind,
    code: string,
    value: Kinds[Kind],
  ): void {
    const own = spellingAmong([...drafts.labelled(`${kind}s`)], code);
    if (own && drafts.get(kind, own)) remark(`The ${kind} ${own} exists already, and was left as it is`);
    else drafts.set(kind, code, value);
  }
  for (const [code, versions] of groupBy(data.tariffs, (tariff) => tariff.code)) define("tariff", code, versions);
  for (const { code, approval, ...terms } of data.products)
    define("product", code, [{ code, version: 1, approval, terms, approvedAt: null }]);
  for (const institution of data.institutions) define("institution", institution.code, institution);
  return {};
}
