import type { AcquiringDeps } from "../../core/payments/index.ts";
import type { HttpDeps } from "../http/deps.ts";
export type SourceDeps = HttpDeps & AcquiringDeps;
