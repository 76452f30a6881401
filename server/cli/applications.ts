import { basename } from "node:path";
import { way4Applications as format } from "../connectors/applications/index.ts";
import { type ApplicationFile, listOutcomes, loadApplications, markAnswered } from "../core/admin/index.ts";
import { SECOND_MS } from "../platform/clock.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { chunksOf, saveFile } from "../platform/files/disk.ts";
import type { Platform } from "../platform/platform.ts";
import { withDatabase } from "./offline.ts";
import { systemUser } from "./running-command.ts";

export interface ImportOptions {
  out: string;
  keepGoing?: boolean;
  answerDuplicates?: boolean;
}

const MAX_SHOWN = 20;

/** A line for each stage's end, and one a second on the way. */
function progressPrinter(): (file: ApplicationFile) => void {
  let printedMs = performance.now();
  return ({ state, done, total }) => {
    if (done < total && performance.now() - printedMs < SECOND_MS) return;
    printedMs = performance.now();
    console.log(`${state === "checking" ? "checked" : "loaded"}: ${done} of ${total}`);
  };
}

/** It quotes the file, so what could steer a terminal is taken out. */
async function printDeclined(platform: Platform, file: ApplicationFile): Promise<void> {
  const { rows, next } = await listOutcomes(platform, file, { limit: MAX_SHOWN, atFaultOnly: true });
  for (const { number, reason, detail } of rows)
    console.log(`${number || "(no number)"}: ${detail} (${format.codeOf(reason)})`.replace(/\p{Cc}/gu, " "));
  if (next) console.log("The response has the rest.");
}

export function importApplications(settings: Settings, path: string, options: ImportOptions): Promise<void> {
  const { out, keepGoing, answerDuplicates } = options;
  return withDatabase(settings, async (deps) => {
    const incoming = await format.read(basename(path), () => chunksOf(path));
    const file = await loadApplications(deps, incoming, {
      author: systemUser(),
      keepGoing,
      onProgress: progressPrinter(),
    });
    const { state, reason, detail, posted, total } = file;
    await printDeclined(deps, file);
    // A duplicate's response has the same name as the first one, and would take its place.
    if (reason !== "file-duplicate" || answerDuplicates)
      console.log(await saveFile(out, format.responseTo(deps, file)));
    await markAnswered(deps, file);
    if (state === "rejected") {
      const cure = keepGoing ? "" : "; correct them, or post any others with --keep-going";
      const cause = detail ?? `it has bad applications${cure}`;
      throw new OperatorError(`${path} was refused, and nothing was changed: ${cause}`);
    }
    console.log(`Applications posted: ${posted} of ${total}.`);
    if (posted < total) throw new OperatorError(`applications declined: ${total - posted}`);
  });
}

export function exportApplications(
  settings: Settings,
  { out, ...header }: { out: string; sender?: string; number?: string },
): Promise<void> {
  return withDatabase(settings, async (deps) => {
    console.log(await saveFile(out, format.exportOf(deps, { ...header, warn: console.error })));
  });
}
