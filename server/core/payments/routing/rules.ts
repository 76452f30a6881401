// Finds the rule that routes a payment: among its terminal's, then its merchant's, then the gateway's.

import type { RouteRecord } from "../../../../drizzle/schema/index.ts";
import { type GatewaySetting, gatewaySettingOf } from "../../../platform/config/gateway-settings.ts";
import type { Platform } from "../../../platform/platform.ts";
import { findNamed } from "../../../platform/readers/index.ts";
import { isTestParty } from "../../../platform/test-party.ts";
import {
  apartFromCard,
  appliesToAll,
  type Facts,
  gatewayRoutingRules,
  meets,
  type RoutingRule,
  type Terminal,
} from "../../merchants/index.ts";
import type { Acquirer } from "../acquirers/port.ts";
import type { AcquirerHealth } from "./acquirer-health.ts";
import { rank, strategyOf } from "./ranking.ts";

export const GATEWAY_ROUTING: GatewaySetting<RoutingRule[]> = {
  name: "routing",
  schema: gatewayRoutingRules,
  initial: [],
};

export interface RoutingDeps extends Platform {
  acquirerHealth: AcquirerHealth;
}

/** Where a payment goes, and why. */
export interface Choice {
  /** Best first. */
  acquirers: Acquirer[];
  route: RouteRecord;
}

export interface RoutingQuestion {
  terminal: Terminal;
  facts: Facts;
  /** The order's id. */
  seed: string;
  /** Those that the terminal may use, and that can take this payment. */
  able: readonly Acquirer[];
  /** Those of them that the gateway's rules choose among, where the card's BIN group names its links. */
  ofBinGroup?: readonly Acquirer[];
}

/** In the order of the names, and each once. */
export const acquirersNamed = (acquirers: readonly Acquirer[], names: readonly string[]): Acquirer[] => [
  ...new Set(names.flatMap((name) => findNamed(acquirers, name, (each) => each.name) ?? [])),
];

const applies = ({ when, unless }: RoutingRule, facts: Facts): boolean =>
  (!when || meets(when, facts)) && !(unless && meets(unless, facts));

/** Nothing if no rule applies. A rule that names no acquirer able to take the payment is passed over, unless it has the last word. */
export async function chooseByRules(deps: RoutingDeps, question: RoutingQuestion): Promise<Choice | undefined> {
  const { terminal, facts, seed, able, ofBinGroup = able } = question;
  if (isTestParty(terminal.partyId)) return undefined;
  const lists = [
    ["terminal", terminal.routing ?? [], able],
    ["merchant", terminal.merchant.routing ?? [], able],
    ["gateway", await gatewaySettingOf(deps, GATEWAY_ROUTING), ofBinGroup],
  ] as const;
  for (const [by, rules, usable] of lists) {
    for (const [index, rule] of rules.entries()) {
      if (!applies(rule, facts)) continue;
      const named = acquirersNamed(usable, rule.acquirers);
      if (named.length === 0 && (by === "gateway" || !appliesToAll(rule))) continue;
      const { acquirers, ranking, displaced } = rank(named, { health: deps.acquirerHealth, rule, facts, seed });
      const route: RouteRecord = {
        ...{ by, rule: index + 1, name: rule.name, strategy: strategyOf(rule), ranking },
        ...(rule.cascade && { cascade: true }),
        ...(displaced && { insteadOf: { acquirer: displaced } }),
      };
      return { acquirers, route };
    }
  }
  return undefined;
}

/** A terminal's rules and its merchant's, up to the one that has the last word. None if no rule has. */
export function rulesUpToLastWord({ routing = [], merchant }: Terminal): RoutingRule[] {
  const rules = [...routing, ...(merchant.routing ?? [])];
  return rules.slice(0, rules.findIndex(appliesToAll) + 1);
}

/** Those that the terminal's rules leave within reach. With `facts`, for that payment, with some card or other. */
export function acquirersWithin(terminal: Terminal, all: Acquirer[], facts?: Facts): Acquirer[] {
  const rules = rulesUpToLastWord(terminal);
  if (rules.length === 0) return all;
  const mayApply = (rule: RoutingRule): boolean =>
    !facts || applies({ ...rule, when: facts.method === "card" ? apartFromCard(rule.when) : rule.when }, facts);
  const names = rules.filter(mayApply).flatMap(({ acquirers }) => acquirers);
  return acquirersNamed(all, names);
}

/** The same choice, less the acquirers that fail the test. */
export function narrowed({ acquirers, route }: Choice, test: (acquirer: Acquirer) => boolean): Choice {
  const kept = acquirers.filter(test);
  const ranking = route.ranking?.filter(({ acquirer }) => kept.some(({ name }) => name === acquirer));
  return { acquirers: kept, route: { ...route, ranking } };
}

/** The same choice, with the acquirers that pass the test before the others. Those that are out stay last. */
export function preferring({ acquirers, route }: Choice, test: (acquirer: Acquirer) => boolean): Choice {
  const entryOf = ({ name }: Acquirer) => route.ranking?.find(({ acquirer }) => acquirer === name);
  const placeOf = (acquirer: Acquirer): number => (entryOf(acquirer)?.isOut ? 2 : 0) + (test(acquirer) ? 0 : 1);
  const sorted = acquirers.toSorted((a, b) => placeOf(a) - placeOf(b));
  if (sorted.every((acquirer, index) => acquirer === acquirers[index])) return { acquirers, route };
  return {
    acquirers: sorted,
    route: { ...route, ranking: route.ranking && sorted.flatMap((each) => entryOf(each) ?? []) },
  };
}
