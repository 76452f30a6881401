import {
  actionsOn,
  addEvidence,
  answerDispute,
  type EvidenceRefusal,
  evidenceOf,
  findDispute,
  listDisputes,
  MAX_EVIDENCE_BYTES,
  MAX_EVIDENCE_FILES,
  messagesOf,
  type Dispute as StoredDispute,
  textOf,
} from "../../../core/finance/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { MAX_BODY_BYTES } from "../../http/body.ts";
import { named } from "../lookup.ts";
import { type Context, type Operation, operation, type Success } from "../operation.ts";
import { listOf, presentPage } from "../paging.ts";
import { type Failure, fail, invalid } from "../problems.ts";
import { presentDispute, presentEvidence } from "./present.ts";
import type { DisputeInFull } from "./schemas.ts";
import * as schemas from "./schemas.ts";

const namedDispute = (context: Context<unknown>): Promise<StoredDispute | Failure> =>
  named(context, "dsp", (key) => findDispute(context.deps, key));

async function current(context: Context<unknown>): Promise<Success<DisputeInFull> | Failure> {
  const [{ deps }, stored] = [context, await namedDispute(context)];
  if ("problem" in stored) return stored;
  const messages = (await messagesOf(deps, stored)).map((message) => ({
    ...{ type: message.type, status: message.state, text: textOf(deps, message) ?? null, rejection: message.rejection },
    ...{ sentAt: message.sentAt?.toISOString() ?? null, rejectedAt: message.rejectedAt?.toISOString() ?? null },
    createdAt: message.createdAt.toISOString(),
  }));
  return {
    body: { ...presentDispute(stored), messages, evidence: (await evidenceOf(deps, stored)).map(presentEvidence) },
  };
}

const list = operation({
  id: "listDisputes",
  method: "get",
  path: "/v1/disputes",
  summary: "List disputes",
  input: schemas.listDisputes,
  output: listOf(schemas.dispute),
  async run({ deps, terminal: { partyId }, input }) {
    const filter = { orderId: readPublicId("pay", input.paymentId), state: input.status };
    return presentPage(await listDisputes(deps, { ...input, partyId }, filter), presentDispute);
  },
});

const get = operation({
  id: "getDispute",
  method: "get",
  path: "/v1/disputes/{id}",
  summary: "Get a dispute",
  output: schemas.disputeInFull,
  run: current,
});

const EVIDENCE_REFUSALS: Record<EvidenceRefusal, Failure> = {
  "not-waiting": fail("answer_not_allowed", "Evidence is taken only while the dispute needs a response"),
  "too-many": fail("answer_not_allowed", `A dispute takes at most ${MAX_EVIDENCE_FILES} files`),
  "unknown-format": invalid("content", "must be a PDF, JPEG, PNG or TIFF file"),
  "too-large": invalid("content", "must be a file of at most 5 MiB"),
};

const attach = operation({
  id: "addEvidence",
  method: "post",
  path: "/v1/disputes/{id}/evidence",
  summary: "Add a file of evidence",
  description: "It goes to the scheme with your next answer.",
  input: schemas.addEvidence,
  maxBodyBytes: 2 * MAX_EVIDENCE_BYTES + MAX_BODY_BYTES,
  output: schemas.evidence,
  statuses: [[201, "Added"]],
  async run(context) {
    const [{ deps, input, operationId: id }, stored] = [context, await namedDispute(context)];
    if ("problem" in stored) return stored;
    const added = await addEvidence(deps, stored, {
      id,
      name: input.name,
      content: Buffer.from(input.content, "base64"),
    });
    return typeof added === "string" ? EVIDENCE_REFUSALS[added] : { body: presentEvidence(added) };
  },
});

const answer = operation({
  id: "answerDispute",
  method: "post",
  path: "/v1/disputes/{id}/answer",
  summary: "Answer a dispute",
  description: "An answer moves no money. The scheme's financial documents do, and each has an event.",
  input: schemas.answerDispute,
  output: schemas.disputeInFull,
  async run(context) {
    const [{ deps, input, operationId: id }, stored] = [context, await namedDispute(context)];
    if ("problem" in stored) return stored;
    const result = await answerDispute(deps, stored, { id, ...input });
    if (result === "too-late") return fail("answer_not_allowed", "Its deadline has passed");
    const open = actionsOn(stored).join(", ") || "no answer";
    return result === "answered" ? current(context) : fail("answer_not_allowed", `It takes ${open} now`);
  },
});

export const DISPUTE_OPERATIONS: readonly Operation[] = [list, get, attach, answer];
