// Turns the services that a provider's host offers into entries of a parties file.

import { RE2JS } from "re2js";
import { givenFields } from "../../../platform/given-fields.ts";
import { cutTo, shortCode } from "../../../platform/text.ts";
import { type Recipient, requisites } from "../../merchants/index.ts";
import { formatAmount } from "../../money/index.ts";
import type { Folder, Lists } from "./catalogue.ts";
import { type FieldRule, fieldRuleSchema } from "./fields.ts";
import { catalogueId, providerCodeOf, type Service } from "./service.ts";

/** A field that does not say whether it is required is so if its pattern refuses an empty value. */
export type HostField = Pick<FieldRule, "code" | "name"> & Partial<FieldRule>;

/** Whatever the host does not say is left out, and then stays as it is in our catalogue. */
export interface HostService {
  code: string;
  name: string;
  leastMinor?: bigint;
  mostMinor?: bigint;
  /** The account first. */
  fields?: HostField[];
  recipient?: Pick<Recipient, "name" | "inn" | "support">;
  info?: string;
  order?: number;
  /** The names of the folders that it lies in, outermost first. */
  folders?: string[];
}

export interface HostCatalogue {
  currency: string;
  services: HostService[];
  /** Those of the codes asked about that the host does not offer us. */
  missing: string[];
  /** Those that it could not describe just now. */
  unavailable?: string[];
}

export interface ImportPlan {
  /** Each with its id and the fields to lay over the stored entry, if there is one. */
  services: (Partial<Service> & { id: number })[];
  folders: Folder[];
  warnings: string[];
}

/** One line of at most that many characters, or nothing for a blank. */
const tidy = (text: string | undefined, maxLength: number): string | undefined =>
  cutTo((text ?? "").replace(/[\p{Cc}\s]+/gu, " ").trim(), maxLength) || undefined;

function ruleOf(field: HostField, isAccount: boolean, warn: (problem: string) => void): FieldRule[] {
  if (!shortCode.safeParse(field.code).success) {
    warn(`its field ${JSON.stringify(field.code)} has a name that the catalogue cannot hold, and is not checked`);
    return [];
  }
  const pattern = fieldRuleSchema.shape.pattern.safeParse(field.pattern || undefined).data;
  if (field.pattern && !pattern) warn(`the pattern of its field ${field.code} is not RE2, so only the host checks it`);
  const required = isAccount || (field.required ?? (pattern !== undefined && !RE2JS.compile(pattern).testExact("")));
  const rule = {
    ...{ ...field, pattern, required, name: tidy(field.name, 200) ?? field.code },
    ...{ comment: tidy(field.comment, 500), example: tidy(field.example, 100) },
    maxLength: fieldRuleSchema.shape.maxLength.safeParse(field.maxLength).data,
  };
  return [fieldRuleSchema.parse(givenFields(rule))];
}

/** The fields that follow the host at each import. All the others are the operator's. */
function hostsFields(
  offered: HostService,
  stored: Service | undefined,
  currency: string,
  warn: (problem: string) => void,
): Partial<Service> {
  const { leastMinor, mostMinor, recipient = {} } = offered;
  const amount = (minor?: bigint): string | undefined => (minor ? formatAmount(minor, currency) : undefined);
  const fields = (offered.fields ?? []).flatMap((field, index) => ruleOf(field, index === 0, warn));
  const told = {
    ...{ name: tidy(recipient.name, 200), support: tidy(recipient.support, 100) },
    inn: requisites.inn.safeParse(recipient.inn).data,
  };
  return givenFields({
    name: tidy(offered.name, 200) ?? offered.code,
    minAmount: amount(leastMinor),
    maxAmount: amount(mostMinor),
    fields: fields.length > 0 ? fields : undefined,
    recipient: { ...stored?.recipient, ...givenFields(told) },
    info: tidy(offered.info, 1000),
  });
}

/** Why our catalogue cannot hold it. */
function obstacleTo({ code, fields, leastMinor = 0n, mostMinor }: HostService): string | undefined {
  if (tidy(code, 100) !== code) return "its code cannot be kept as it is";
  if (fields?.[0] && !shortCode.safeParse(fields[0].code).success) return "its account's field has an unusable name";
  return mostMinor && leastMinor > mostMinor ? "its least amount is above its greatest" : undefined;
}

/** Gives out ids that are free: the one wished for if it can, or else one above all that are taken or wished for. */
function idGiver(taken: readonly { id: number }[], wishes: readonly number[] = []): (wish?: number) => number {
  const used = new Set(taken.map(({ id }) => id));
  let last = [...used, ...wishes].reduce((highest, id) => Math.max(highest, id), 0);
  return (wish) => {
    const id = wish && !used.has(wish) ? wish : ++last;
    used.add(id);
    return id;
  };
}

/** Finds the folder with that path of names, and adds to `made` what is missing of it. */
function folderFinder(stored: readonly Folder[], made: Folder[]): (path?: readonly string[]) => number | undefined {
  const giveId = idGiver(stored);
  const keyOf = ({ parent, name }: Pick<Folder, "parent" | "name">): string => `${parent}/${name}`;
  const known = new Map(stored.map((folder) => [keyOf(folder), folder.id]));
  return (path = []) => {
    let parent: number | undefined;
    for (const name of path.flatMap((each) => tidy(each, 200) ?? [])) {
      const key = keyOf({ parent, name });
      const id = known.get(key) ?? giveId();
      if (!known.has(key)) made.push(givenFields({ id, name, names: {}, order: 0, parent }));
      known.set(key, id);
      parent = id;
    }
    return parent;
  };
}

/** A service is known again by its provider and the provider's code, so the operator may change its own code and folder. */
export function planImport(
  stored: Lists,
  provider: string,
  { currency, services, missing, unavailable = [] }: HostCatalogue,
): ImportPlan {
  const plan: ImportPlan = { services: [], folders: [], warnings: [] };
  const ours = stored.services.filter((service) => service.provider === provider);
  const wishOf = ({ code }: HostService): number | undefined => catalogueId.max(1e9).safeParse(Number(code)).data;
  const giveId = idGiver(
    stored.services,
    services.flatMap((offered) => wishOf(offered) ?? []),
  );
  const folderAt = folderFinder(stored.folders, plan.folders);
  const codes = new Set(stored.services.map(({ code }) => code.toLowerCase()));

  function newService(offered: HostService): ImportPlan["services"][number] {
    const id = giveId(wishOf(offered));
    // A code of digits alone could be taken for the id of another service.
    const wished = [...(/^\d+$/.test(offered.code) ? [] : [offered.code]), `${provider}-${offered.code}`];
    const code = wished.find((each) => shortCode.safeParse(each).success && !codes.has(each.toLowerCase())) ?? `s${id}`;
    codes.add(code.toLowerCase());
    const { order, folders } = offered;
    return givenFields({
      id,
      code,
      provider,
      providerCode: offered.code,
      currency,
      order,
      folder: folderAt(folders),
    });
  }

  for (const offered of services) {
    const warn = (problem: string): void => void plan.warnings.push(`the host's service ${offered.code}: ${problem}`);
    const obstacle = obstacleTo(offered);
    if (obstacle) {
      warn(`it is left out, because ${obstacle}`);
      continue;
    }
    const known = ours.filter((service) => providerCodeOf(service) === offered.code);
    if (known.length === 0)
      plan.services.push({ ...newService(offered), ...hostsFields(offered, undefined, currency, warn) });
    for (const service of known) {
      if (service.state === "suspended") warn(`it is offered, but our service ${service.id} stays suspended`);
      plan.services.push({ id: service.id, ...hostsFields(offered, service, currency, warn) });
    }
  }
  for (const service of ours.filter((each) => each.state === "active" && missing.includes(providerCodeOf(each)))) {
    plan.warnings.push(`the host no longer offers ${providerCodeOf(service)}, so service ${service.id} is suspended`);
    plan.services.push({ id: service.id, state: "suspended" });
  }
  for (const code of unavailable)
    plan.warnings.push(`the host's service ${code} is unavailable now, so it is left as it is`);
  return plan;
}
