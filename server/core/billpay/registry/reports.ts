import { and, eq, sql } from "drizzle-orm";
import { type RegistryReport, registryReports } from "../../../../drizzle/schema/index.ts";
import { after, doublingDelayMs, HOUR_MS, SECOND_MS } from "../../../platform/clock.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { byKey, newId, type RowKey } from "../../../platform/ids.ts";
import { workOnDue } from "../../../platform/jobs/due.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { RegistryDeps, RegistryLink } from "./port.ts";

type Subject = Pick<RegistryReport, "partyId" | "registry" | "subject">;

const context = ({ partyId, id }: RowKey): string => `registry-report:${partyId}:${id}`;

/** A second report on the same subject is dropped. */
export function queueReport({ keys, clock }: Platform, about: Subject, facts: object): Write {
  const [key, now] = [{ partyId: about.partyId, id: newId() }, clock.now()];
  const sealed = keys.encrypt("vault", JSON.stringify(facts), context(key));
  const row = { ...about, ...key, sealed, state: "pending" as const, tries: 0, createdAt: now, dueAt: now };
  return write(build.insert(registryReports).values(row).onConflictDoNothing());
}

export async function findReport(
  { db }: Platform,
  { partyId, registry, subject }: Subject,
): Promise<RegistryReport | undefined> {
  const isIt = and(
    eq(registryReports.partyId, partyId),
    eq(registryReports.registry, registry),
    eq(registryReports.subject, subject),
  );
  return (await db.orm.select().from(registryReports).where(isIt))[0];
}

async function send({ db, keys, clock, log }: Platform, link: RegistryLink, report: RegistryReport): Promise<void> {
  const facts = JSON.parse(keys.decrypt("vault", report.sealed, context(report))) as object;
  const said = await link.report(report.id, report.registry, facts);
  const now = clock.now();
  if (said && !said.isAccepted)
    log.error({ party: report.partyId, report: report.id }, "a state registry rejected a report");
  const change: Partial<RegistryReport> = said
    ? { state: said.isAccepted ? "accepted" : "rejected", answer: said.answer, answeredAt: now, dueAt: null }
    : { dueAt: after(now, doublingDelayMs(report.tries, HOUR_MS)) };
  await db.orm
    .update(registryReports)
    .set(change)
    .where(and(byKey(registryReports, report), eq(registryReports.state, "pending")));
}

/** There is no last try. Without a link, reports wait for one. True if it found any. */
export async function sendReports(deps: RegistryDeps): Promise<boolean> {
  const { registry } = deps;
  if (!registry) return false;
  const claim = {
    table: registryReports,
    key: registryReports.id,
    link: registryReports.registry,
    batchSize: 8,
    leaseMs: registry.timeoutMs + 5 * SECOND_MS,
  };
  return workOnDue(deps, { ...claim, alongWith: { tries: sql`${registryReports.tries} + 1` } }, (report) =>
    send(deps, registry, report),
  );
}
