import { z } from "zod";
import { contractOf, fieldOf, findContract } from "../../core/parties/index.ts";
import {
  applyParties,
  changeParties,
  entriesOf,
  LISTS,
  type ListName,
  listParties,
  partiesFile,
  storedParty,
} from "../../core/setup/index.ts";
import { isSameName } from "../../platform/readers/index.ts";
import { plainText } from "../../platform/text.ts";
import type { RouteDeps } from "../http/deps.ts";
import { fail, invalid } from "../v1/index.ts";
import type { Editable, Schema } from "./contract.ts";
import { editParty, entry, isFailure, narrowed, only, overlaid, resultOf, schemaOf } from "./forms.ts";
import { presentFunds } from "./money.ts";
import { presentParty } from "./present.ts";
import { cursorLike, listOf, PAGE_SIZE, partyRoute, type Route, route } from "./route.ts";

const KINDS = { merchant: { list: "merchants", key: "number" }, agent: { list: "agents", key: "code" } } as const;
const partyKind = z.enum(["merchant", "agent"]);

const entrySchema = ({ protocolBlocks }: RouteDeps, list: string): Schema =>
  schemaOf(partiesFile(protocolBlocks)).properties?.[list]?.items ?? {};

/** Terminals and credentials have pages of their own. */
function partySchema(deps: RouteDeps, kind: keyof typeof KINDS, isNew: boolean): Schema {
  const apart = ["terminals", "terminal", ...deps.protocolBlocks.map(fieldOf), ...(isNew ? [] : [KINDS[kind].key])];
  return narrowed(entrySchema(deps, KINDS[kind].list), (name) => !apart.includes(name));
}

const listNamed = (name: string | undefined): ListName | undefined => LISTS.find((list) => list === name);

export const SETTINGS_ROUTES: Route[] = [
  route("operator", {
    at: "GET /parties",
    input: z.strictObject({
      cursor: cursorLike(/^\d{1,9}$/),
      kind: partyKind.optional(),
      search: plainText(200).trim().optional(),
    }),
    run: async ({ deps, input }) =>
      listOf(await listParties(deps, { ...input, limit: PAGE_SIZE }), async (id) => {
        const party = await contractOf(deps, id);
        return { ...(await presentParty(deps, party)), funds: await presentFunds(deps, party) };
      }),
  }),
  route("operator", {
    at: "GET /new-party",
    input: z.strictObject({ kind: partyKind }),
    run: async ({ deps, input }) => partySchema(deps, input.kind, true),
  }),
  route("operator", {
    at: "POST /parties",
    action: "create party",
    input: z.strictObject({ kind: partyKind, value: entry }),
    async run(context) {
      const [{ deps }, { kind, value }] = [context, context.input];
      const [{ list, key }, fields] = [KINDS[kind], overlaid({}, value, partySchema(deps, kind, true))];
      if (isFailure(fields)) return fields;
      const find = () => findContract(deps, kind, plainText(50).catch("").parse(value[key]));
      let isTaken = false;
      const applied = await changeParties(deps, async () => {
        isTaken = (await find()) !== undefined;
        return isTaken ? {} : { [list]: [fields] };
      });
      const result = isTaken ? invalid(key, `belongs to another ${kind}`) : resultOf(context, applied);
      return isFailure(result) ? result : { id: (await find())?.partyId, warnings: result.warnings };
    },
  }),
  partyRoute("read", { at: "GET /", run: ({ deps, party }) => presentParty(deps, party) }),
  partyRoute("operator", {
    at: "GET /contract",
    async run({ deps, party }): Promise<Editable> {
      const { kind, fields } = await storedParty(deps, party.partyId);
      return { schema: partySchema(deps, kind, false), value: only(fields, (name) => name !== KINDS[kind].key) };
    },
  }),
  partyRoute("operator", {
    at: "POST /contract",
    action: "change contract",
    input: entry,
    maxBodyBytes: 1024 * 1024,
    run: (context) =>
      editParty(context, (stored) => {
        const fields = overlaid(stored.fields, context.input, partySchema(context.deps, stored.kind, false));
        return isFailure(fields) ? fields : { fields };
      }),
  }),
  route("operator", {
    at: "GET /settings/:list",
    async run({ deps, params }) {
      const list = listNamed(params.list);
      return list ? { schema: entrySchema(deps, list), entries: await entriesOf(deps, list) } : fail("not_found");
    },
  }),
  route("operator", {
    at: "POST /settings/:list",
    action: "change settings",
    input: z.strictObject({ isNew: z.boolean(), value: entry }),
    maxBodyBytes: 1024 * 1024,
    async run(context) {
      const [{ deps }, list, { isNew, value }] = [context, listNamed(context.params.list), context.input];
      if (!list) return fail("not_found");
      const key = "id" in (entrySchema(deps, list).properties ?? {}) ? "id" : "code";
      const isTaken = (await entriesOf(deps, list)).some((each) => isSameName(String(each[key]), String(value[key])));
      return isNew && isTaken
        ? invalid(key, "is in use already")
        : resultOf(context, await applyParties(deps, { [list]: [value] }));
    },
  }),
];
