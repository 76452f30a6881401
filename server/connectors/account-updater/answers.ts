import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Answer } from "../../core/recurring/index.ts";
import { isCardNumber, maskIfCard } from "../../core/vault/index.ts";
import { shortCode } from "../../platform/text.ts";

const expiry = z
  .string()
  .regex(/^20\d\d-(0[1-9]|1[0-2])$/)
  .transform((text) => ({ expiryYear: Number(text.slice(0, 4)), expiryMonth: Number(text.slice(5)) }));

const named = z.object({ id: z.string() });
const answer: z.ZodType<Answer> = z.discriminatedUnion("result", [
  z.object({ result: z.literal("A"), number: z.string().refine(isCardNumber), expiry }),
  z.object({ result: z.literal("E"), expiry }),
  z.object({ result: z.literal("J"), errorCode: shortCode.transform(maskIfCard).catch("unspecified") }),
  z.object({ result: z.enum(["V", "C", "S", "U", "Q"]) }),
]);

/** An answer that is given twice counts once. A card with a damaged answer, or with two that differ, has none. */
export function soundAnswers(given: readonly unknown[]): Map<string, Answer> {
  const [answers, doubted] = [new Map<string, Answer>(), new Set<string>()];
  for (const each of given) {
    const [id, read] = [named.safeParse(each).data?.id, answer.safeParse(each).data];
    if (id === undefined) continue;
    if (read && isDeepStrictEqual(read, answers.get(id) ?? read)) answers.set(id, read);
    else doubted.add(id);
  }
  for (const id of doubted) answers.delete(id);
  return answers;
}
