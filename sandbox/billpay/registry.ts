// The operator's gateway to the state's registries. It keeps what it is told in memory.

import { Hono } from "hono";
import { z } from "zod";
import { keepLatest } from "../keep-latest.ts";
import { input, switchesOf } from "../web/input.ts";
import { requireSignature } from "../web/signature.ts";

export const REGISTRY = "registry";

const document = z.object({ kind: z.string(), number: z.string() });
const charge = z.strictObject({
  id: z.string(),
  amount: z.int().positive(),
  fields: z.record(z.string(), z.string()).default({}),
});
const report = z.looseObject({ amount: z.int().positive(), uin: z.string().optional(), cancelled: z.int().default(0) });

const MAX_KEPT = 10_000;

const FINE = {
  penalty_bill_date: "2026-11-02T09:30:00Z",
  purpose: "Штраф по административному правонарушению",
  penalty_administrator: "Демо Госавтоинспекция",
  ...{ recipient_name: "Демо Казначейство", recipient_inn: "7700000030", recipient_kpp: "770001001" },
  recipient_bank_name: "Демо Отделение Банка России",
  recipient_bank_bik: "004500000",
  recipient_bank_account: "03100643000000000004",
  recipient_kbk: "18811601123010001140",
  recipient_oktmo: "45000000",
  payer_status: "13",
  is_paid: "false",
  total_amount: "500.00",
};

export function registryRoutes(seed: string): Hono {
  const faults = { offline: false, reject: false };
  const charges = new Map<string, z.output<typeof charge>[]>();
  const checks = new Map<string, { isValid: boolean; wasAsked: boolean }>();
  const reports = new Map<string, z.output<typeof report>>();

  /** A document that ends in 1 has a fine, unless a tester has set its charges. */
  function chargesOf({ kind, number }: z.output<typeof document>): object[] {
    const usual = number.endsWith("1")
      ? [{ id: `188${number.replace(/\D/g, "0").padStart(17, "0")}`, amount: 500_00, fields: {} }]
      : [];
    const all = [...reports.values()];
    const undone = new Set(all.filter(({ cancelled }) => cancelled > 0).map(({ payment }) => payment));
    const paid = new Set(all.filter(({ payment }) => !undone.has(payment)).map(({ uin }) => uin));
    return (charges.get(`${kind}:${number}`) ?? usual)
      .filter(({ id }) => !paid.has(id))
      .map(({ fields, ...rest }) => ({
        ...rest,
        fields: Object.entries({ ...FINE, ...fields }).map(([name, value]) => ({ name, value })),
      }));
  }

  const api = new Hono()
    .use(requireSignature(seed, REGISTRY), async (c, next) =>
      faults.offline ? c.json({ error: "The registry is unavailable." }, 503) : next(),
    )
    .post("/charges", async (c) => c.json({ charges: chargesOf(await input(c, document)) }))
    .put("/document-checks/:id", async (c) => {
      keepLatest(checks, MAX_KEPT, c.req.param("id"), {
        isValid: !(await input(c, document)).number.endsWith("00"),
        wasAsked: false,
      });
      return c.json({ status: "pending" });
    })
    .get("/document-checks/:id", (c) => {
      const check = checks.get(c.req.param("id"));
      if (!check) return c.json({ error: "There is no such check." }, 404);
      const status = !check.wasAsked ? "pending" : check.isValid ? "valid" : "invalid";
      check.wasAsked = true;
      return c.json({ status });
    })
    .put("/reports/:registry/:id", async (c) => {
      const { registry, id } = c.req.param();
      const facts = await input(c, report);
      if (faults.reject) return c.json({ status: "rejected", reason: "Извещение не прошло контроль" });
      keepLatest(reports, MAX_KEPT, id, { ...facts, registry });
      return c.json({ status: "accepted", reference: `1${id.replace(/\D/g, "").padEnd(31, "0").slice(0, 31)}` });
    });

  return new Hono()
    .route("/api", api)
    .get("/reports", (c) => c.json([...reports.values()]))
    .post("/charges", async (c) => {
      const given = await input(c, document.extend({ charges: z.array(charge) }));
      return c.json(keepLatest(charges, MAX_KEPT, `${given.kind}:${given.number}`, given.charges));
    })
    .post("/faults", async (c) => c.json(Object.assign(faults, await input(c, switchesOf(faults)))));
}
