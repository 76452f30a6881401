// The import rules of docs/internals/architecture.md. Tests and their helpers may import anything.
const OURS = "^(agent-protocol|bench|cabinet|chaos|checkout|client|drizzle|sandbox|server|widget)/";

const CITUS_RIG = "^chaos/rig/citus\\.ts$";

/** Files under `from` may import, of our own code, only themselves and `allowed`. */
const only = (name, from, allowed) => ({
  name,
  severity: "error",
  from: { path: from },
  to: { path: OURS, pathNot: [from, ...allowed] },
});

const never = (name, from, to) => ({ name, severity: "error", from, to });

const PLATFORM = "^server/platform/";
const CORE_INDEX = "^server/core/[^/]+/index\\.ts$";
const NUMBER_READER = "^server/platform/readers/numbers\\.ts$";
const DATE_READER = "^server/platform/readers/dates\\.ts$";
const PAGE_CONTRACT = "^server/routes/checkout/contract\\.ts$";
const CODECS = "^server/connectors/.+/codec/index\\.ts$";

/** The core's modules. Each may use only those before it. */
const MODULES = "money ledger vault merchants events payments recurring billpay finance admin".split(" ");
const inOrder = MODULES.map((name, index) =>
  never(
    `${name}-uses-only-earlier-modules`,
    { path: `^server/core/${name}/` },
    { path: "^server/core/", pathNot: `^server/core/(${MODULES.slice(0, index + 1).join("|")})/` },
  ),
);

module.exports = {
  forbidden: [
    only("schema-stands-alone", "^drizzle/", []),
    only("platform-knows-no-payments", PLATFORM, ["^drizzle/"]),
    only("core-knows-no-wire", "^server/core/", [PLATFORM, "^drizzle/"]),
    only("connectors-fill-ports", "^server/connectors/", [PLATFORM, CORE_INDEX, "^agent-protocol/(xml/)?index\\.ts$"]),
    only("codecs-stand-alone", "^server/connectors/acquirers/iso8583/codec/", []),
    only("smpp-codec-stands-alone", "^server/connectors/messaging/smpp/codec/", []),
    only("routes-call-the-core", "^server/routes/", [PLATFORM, CORE_INDEX, "^agent-protocol/"]),
    only("agent-protocol-stands-alone", "^agent-protocol/", []),
    never(
      "client-needs-only-the-api-types",
      { path: "^client/" },
      { pathNot: "^client/", dependencyTypesNot: ["core", "type-only"] },
    ),
    only("sandbox-shares-only-codecs", "^sandbox/", [CODECS, "^agent-protocol/index\\.ts$"]),
    only("chaos-stays-outside-the-core", "^chaos/", [
      PLATFORM,
      PAGE_CONTRACT,
      "^server/cli/",
      "^server/routes/v1/contract\\.ts$",
      CODECS,
      "^agent-protocol/index\\.ts$",
      "^sandbox/",
    ]),
    only("bench-stays-outside-the-core", "^bench/", [
      PLATFORM,
      PAGE_CONTRACT,
      "^agent-protocol/",
      "^sandbox/",
      CITUS_RIG,
    ]),
    never("nothing-needs-bench", { pathNot: "^bench/" }, { path: "^bench/" }),
    never("nothing-needs-chaos", { pathNot: "^chaos/" }, { path: "^chaos/", pathNot: CITUS_RIG }),
    only("checkout-knows-only-its-contracts", "^checkout/", [PAGE_CONTRACT, "^widget/messages\\.ts$"]),
    only("cabinet-knows-only-its-contract", "^cabinet/", [
      "^server/routes/cabinet/contract\\.ts$",
      NUMBER_READER,
      DATE_READER,
    ]),
    never("widget-has-no-dependencies", { path: "^widget/" }, { pathNot: "^widget/" }),
    never("number-reader-fits-a-page", { path: NUMBER_READER }, {}),
    never("date-reader-fits-a-page", { path: DATE_READER }, { pathNot: NUMBER_READER }),
    never("contract-is-types-only", { path: PAGE_CONTRACT }, {}),
    ...inOrder,
    never(
      "core-modules-meet-at-their-index",
      { path: "^server/core/([^/]+)/" },
      { path: "^server/core/", pathNot: ["^server/core/$1/", CORE_INDEX] },
    ),
    never("core-knows-no-http", { path: "^server/core/" }, { path: "node_modules/(hono|@hono|undici)/" }),
    never(
      "parties-addresses-go-through-the-guard",
      { path: "^server/(core|routes)/" },
      { path: "node_modules/undici/|^(node:)?(http|https|http2|dns|dgram)$", dependencyTypesNot: ["type-only"] },
    ),
    never("routes-write-no-sql", { path: "^server/routes/" }, { path: "node_modules/(drizzle-orm|postgres)/" }),
    // A part that is loaded on demand runs after its loader has, so it may use what that loader is used by.
    never("no-circles", {}, { circular: true, viaOnly: { dependencyTypesNot: ["dynamic-import"] } }),
    never("no-unresolved-imports", { pathNot: "^bin/" }, { couldNotResolve: true }),
    never(
      "server-needs-no-dev-packages",
      { path: "^(agent-protocol|client|drizzle|sandbox|server)/" },
      { dependencyTypes: ["npm-dev", "npm-no-pkg"], dependencyTypesNot: ["npm"] },
    ),
  ],
  options: {
    exclude: { path: ["\\.test\\.ts$", "/testing(/|\\.ts$)", "^dist/"] },
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "require", "node", "default"] },
  },
};
