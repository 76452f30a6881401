export type { RegistryReport } from "../../../../drizzle/schema/index.ts";
export { payerIdentifierOf, readPayerDocument } from "./documents.ts";
export type { PayerDocument, RegistryDeps, RegistryLink, StateCharge } from "./port.ts";
export { findReport, queueReport, sendReports } from "./reports.ts";
