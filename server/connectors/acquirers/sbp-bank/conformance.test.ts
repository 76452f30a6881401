import { describeConformance } from "../conformance/testing/index.ts";
import { sourceDriver } from "../payment-source/testing.ts";
import { openSbpBank } from "./index.ts";

// It needs no client to say what it can do.
describeConformance(sourceDriver(openSbpBank({}, undefined, { source: "sbp" })));
