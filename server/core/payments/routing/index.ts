export type { RouteRecord, RoutingStrategy } from "../../../../drizzle/schema/index.ts";
export { type AcquirerHealth, createAcquirerHealth } from "./acquirer-health.ts";
export type { Route } from "./bin-groups.ts";
export { binGroupInput, listRoutes, loadBinGroups, planBinGroups } from "./bin-groups.ts";
export { type BinDetails, binDetailsOf, binTableOf, type CardType, cardColumnsOf } from "./bin-table.ts";
export { type BinRow, hasBinTable, replaceBinTable } from "./bin-table-store.ts";
export { chooseCardLinks, withoutRules } from "./card-links.ts";
export { fallbacksAfter, isTechnicalDecline, rankedFrom, routeAfter } from "./cascade.ts";
export { cardFactsOf, factsOf } from "./facts.ts";
export { gainsSince } from "./gains.ts";
export { ROUTING_DIGITS } from "./range-index.ts";
export { routeOf, routesOf } from "./route.ts";
export {
  acquirersNamed,
  acquirersWithin,
  type Choice,
  chooseByRules,
  GATEWAY_ROUTING,
  narrowed,
  preferring,
  rulesUpToLastWord,
} from "./rules.ts";
