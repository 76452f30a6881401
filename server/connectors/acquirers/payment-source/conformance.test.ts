import { describeConformance } from "../conformance/testing/index.ts";
import { openSource } from "./index.ts";
import { sourceDriver } from "./testing.ts";

// It needs no client to say what it can do.
describeConformance(sourceDriver(openSource(undefined, { source: "sberpay", currencies: [] })));
