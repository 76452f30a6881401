import { z } from "zod";
import { plainText, shortCode } from "../../../platform/text.ts";
import { type Limits, limitsSchema } from "../products/index.ts";

/** Whether what lies below it is also held to the limits above it. */
export const sharesLimits = z.boolean().default(true);

const store = z.strictObject({
  code: shortCode,
  name: plainText(200).optional(),
  /** Another store. By default it is straight under the company. */
  parent: shortCode.optional(),
  limits: limitsSchema.default({}),
  sharesLimits,
});
export type Store = z.output<typeof store>;

/** From the store up to the last one under the company. It stops short of going round a circle. */
function upFrom(stores: readonly Store[], code: string | undefined): Store[] {
  const chain: Store[] = [];
  for (let next = code; next !== undefined; next = chain.at(-1)?.parent) {
    const found = stores.find((each) => each.code === next);
    if (!found || chain.includes(found)) break;
    chain.push(found);
  }
  return chain;
}

export const storesSchema = z
  .array(store)
  .max(1000)
  .superRefine((stores, context) => {
    for (const [index, { code, parent }] of stores.entries()) {
      const fault = (field: string, message: string): void =>
        context.addIssue({ code: "custom", path: [index, field], message });
      if (stores.findIndex((each) => each.code === code) < index) fault("code", "repeats an earlier store's");
      else if (parent && !stores.some((each) => each.code === parent)) fault("parent", "names no store");
      else if (upFrom(stores, parent).some((each) => each.code === code)) fault("parent", "leads round in a circle");
    }
  });

export interface SharedLimits {
  /** `company`, `store:` and its code, or `own:` and a terminal's id. */
  owner: string;
  limits: Limits;
}

/** The limits above a terminal that it is held to and counted in, nearest first. */
export function limitsAbove(
  terminal: { store?: string; sharesLimits: boolean },
  stores: readonly Store[],
  ofCompany: Limits,
): SharedLimits[] {
  const chain = upFrom(stores, terminal.store);
  const levels = [
    ...chain.map(({ code, limits }) => ({ owner: `store:${code}`, limits })),
    { owner: "company", limits: ofCompany },
  ];
  const apart = [terminal, ...chain].findIndex((each) => !each.sharesLimits);
  return levels.slice(0, apart < 0 ? undefined : apart).filter(({ limits }) => Object.keys(limits).length > 0);
}
