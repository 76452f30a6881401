// Every scheme's account updater. Batches hold card numbers, so they stay in memory: one that a restart loses is sent again.
import { join } from "node:path";
import { Hono } from "hono";
import { z } from "zod";
import type { Issuer } from "../acquirers/issuer/issuer.ts";
import { openJournal } from "../journal.ts";
import { maskOf } from "../test-cards.ts";
import { input, switchesOf } from "../web/input.ts";
import { requireSignature } from "../web/signature.ts";
import { type Answer, answerTo } from "./answers.ts";

export const UPDATER = "updater";

const LISTED = 200;
const NO_FAULTS = {
  offline: false,
  slow: false,
  refuseMerchants: false,
  refuseBatches: false,
  loseReplies: false,
  forget: false,
  truncate: false,
  garble: false,
  repeat: false,
  contradict: false,
};
type Faults = typeof NO_FAULTS;

const member = { scheme: z.string(), merchant: z.string() };
const application = z.object({ ...member, participates: z.boolean(), appliedAt: z.iso.datetime() });
const inquiry = z.strictObject({ id: z.string(), number: z.string().regex(/^\d{12,19}$/), expiry: z.string() });
const batchInput = z.strictObject({ ...member, cards: z.array(inquiry) });
type Application = z.output<typeof application>;

interface Batch {
  scheme: string;
  merchant: string;
  masks: string[];
  /** Until they are acknowledged. */
  answers?: Answer[];
}

const keyOf = ({ scheme, merchant }: Pick<Batch, "scheme" | "merchant">): string => `${scheme} ${merchant}`;

function damaged(answers: Answer[], { truncate, garble, repeat, contradict }: Faults): Answer[] {
  const kept = (truncate ? answers.slice(0, -1) : answers).map((answer) =>
    garble && answer.number ? { ...answer, number: answer.number.slice(0, -1) } : answer,
  );
  return [...kept, ...(repeat ? kept : []), ...(contradict ? kept.map(({ id }) => ({ id, result: "C" })) : [])];
}

export async function openUpdater(
  folder: string,
  seed: string,
  issuer: Issuer,
): Promise<{ routes: Hono; close(): Promise<void> }> {
  const [members, batches, faults] = [new Map<string, Application>(), new Map<string, Batch>(), { ...NO_FAULTS }];
  function remember(given: Application): void {
    if (given.appliedAt >= (members.get(keyOf(given))?.appliedAt ?? "")) members.set(keyOf(given), given);
  }
  const journal = await openJournal(join(folder, "updater.jsonl"), remember);

  function take({ cards, ...from }: z.output<typeof batchInput>): Batch {
    const isMember = members.get(keyOf(from))?.participates;
    const answers = cards.map((card) => ({
      id: card.id,
      ...(isMember
        ? answerTo(seed, issuer.book.card, card, issuer.clock())
        : { result: "J", errorCode: "not-a-member" }),
    }));
    return { ...from, masks: cards.map(({ number }) => maskOf(number)), answers };
  }

  const api = new Hono()
    .use(requireSignature(seed, UPDATER), async (c, next) => {
      if (!faults.offline) await next();
      if (faults.offline || faults.loseReplies) c.res = c.json({ error: "The account updater is unavailable." }, 503);
    })
    .post("/registrations", async (c) => {
      const given = await input(c, application);
      if (faults.slow) return c.json({ status: "pending" });
      if (faults.refuseMerchants && given.participates)
        return c.json({ status: "refused", reason: "This merchant may not take part." });
      remember(given);
      await journal.append(given);
      return c.json({ status: "accepted" });
    })
    .put("/batches/:id", async (c) => {
      const [id, given] = [c.req.param("id"), await input(c, batchInput)];
      if (faults.refuseBatches) return c.json({ error: "The batch is refused." }, 422);
      if (!batches.get(id)?.answers && !faults.forget) batches.set(id, take(given));
      return c.json({});
    })
    .get("/batches/:id", (c) => {
      const id = c.req.param("id");
      const answers = batches.get(id)?.answers;
      if (!answers) return c.json({ error: "There is no such batch." }, 404);
      return c.json({ id, answers: faults.slow ? null : damaged(answers, faults) });
    })
    .delete("/batches/:id", (c) => {
      delete batches.get(c.req.param("id"))?.answers;
      return c.json({});
    });

  const routes = new Hono()
    .route("/api", api)
    .get("/book", (c) =>
      c.json({
        registrations: [...members.values()].slice(-LISTED),
        batches: [...batches]
          .slice(-LISTED)
          .map(([id, { answers, ...rest }]) => ({ id, ...rest, acknowledged: !answers })),
      }),
    )
    .post("/faults", async (c) => c.json(Object.assign(faults, await input(c, switchesOf(faults)))));
  return { routes, close: journal.close };
}
