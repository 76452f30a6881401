// Lists, newest first. The database narrows a list down, and what only a presented object can tell is checked here.
import { z } from "zod";
import { after } from "../../platform/clock.ts";
import type { Page, PageRequest } from "../../platform/db/paging.ts";
import type { Context } from "./endpoint.ts";
import { integer, time, uuid } from "./fields.ts";

type Bound = "gte" | "gt" | "lte" | "lt";

export function periodFields<Name extends string>(name: Name) {
  const fields = ["gte", "gt", "lte", "lt"].map((bound) => [`${name}.${bound}`, time.optional()]);
  return Object.fromEntries(fields) as Record<`${Name}.${Bound}`, ReturnType<typeof time.optional>>;
}

/** A client in JavaScript that has no cursor yet may put `undefined` in the query. */
const cursor = z.preprocess(
  (given) => (given === "undefined" || given === "null" ? undefined : given),
  uuid.optional(),
);

export const listFields = {
  ...periodFields("created_at"),
  limit: integer(1, 100).default(10),
  cursor,
};

function extreme(pick: typeof Math.max, times: (Date | undefined)[]): Date | undefined {
  const given = times.flatMap((each) => each?.getTime() ?? []);
  return given.length > 0 ? new Date(pick(...given)) : undefined;
}

export const latestOf = (...times: (Date | undefined)[]): Date | undefined => extreme(Math.max, times);
export const earliestOf = (...times: (Date | undefined)[]): Date | undefined => extreme(Math.min, times);

/** As the core takes it: from one instant, and before another. Stored times are in whole milliseconds. */
export function periodOf<Name extends string>(
  query: Partial<Record<`${NoInfer<Name>}.${Bound}`, Date>>,
  name: Name,
): { from?: Date; before?: Date } {
  const at = (bound: Bound): Date | undefined => query[`${name}.${bound}`];
  const justAfter = (instant: Date | undefined): Date | undefined => instant && after(instant, 1);
  return { from: latestOf(at("gte"), justAfter(at("gt"))), before: earliestOf(at("lt"), justAfter(at("lte"))) };
}

export function createdIn(query: Partial<Record<`created_at.${Bound}`, Date>>): {
  createdFrom?: Date;
  createdBefore?: Date;
} {
  const { from, before } = periodOf(query, "created_at");
  return { createdFrom: from, createdBefore: before };
}

const BATCH = 250;
const MAX_BATCHES = 20;

/**
 * `present` gives an item for each row, or nothing for one that does not belong. If very few belong, a page may be short and still
 * have a `next_cursor`.
 */
export async function presentList<Row extends { id: string }>(
  { terminal: { partyId }, input }: Context<{ limit: number; cursor?: string }>,
  read: (page: PageRequest) => Promise<Page<Row>>,
  present: (rows: Row[]) => Promise<(object | undefined)[]>,
): Promise<object> {
  const found: { id: string; item: object }[] = [];
  let { cursor } = input;
  for (let batch = 0; batch < MAX_BATCHES && found.length <= input.limit; batch++) {
    const { rows, next } = await read({ partyId, cursor, limit: batch === 0 ? input.limit + 1 : BATCH });
    const items = await present(rows);
    found.push(...rows.flatMap(({ id }, index) => (items[index] ? { id, item: items[index] } : [])));
    cursor = next;
    if (!next) break;
  }
  const shown = found.slice(0, input.limit);
  return {
    type: "list",
    items: shown.map(({ item }) => item),
    next_cursor: found.length > input.limit ? shown.at(-1)?.id : cursor,
  };
}
