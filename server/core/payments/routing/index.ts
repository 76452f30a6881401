export { binGroupInput, loadBinGroups, planBinGroups } from "./bin-groups.ts";
export { ROUTING_DIGITS, routeOf } from "./route.ts";
