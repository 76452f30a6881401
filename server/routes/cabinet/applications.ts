import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import {
  type ApplicationFile,
  findFile,
  isAtWork,
  isInterrupted,
  listFiles,
  listOutcomes,
  loadApplications,
  markAnswered,
  type Reason,
} from "../../core/admin/index.ts";
import { SECOND_MS } from "../../platform/clock.ts";
import { plainText } from "../../platform/text.ts";
import { fail } from "../v1/index.ts";
import type { ApplicationFileRow, ApplicationRow } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { download } from "./present.ts";
import { cursorLike, fileContent, idIn, listOf, PAGE_SIZE, type Route, route, UPLOAD, UUID } from "./route.ts";

/** A file that takes longer goes on loading after the answer, and the page follows it. */
const PATIENCE_MS = 2 * SECOND_MS;

function stateOf(deps: CabinetDeps, file: ApplicationFile): ApplicationFileRow["state"] {
  if (isInterrupted(deps, file)) return "interrupted";
  return file.state === "loaded" && file.posted < file.total ? "partly-loaded" : file.state;
}

function presentFile(deps: CabinetDeps, file: ApplicationFile): ApplicationFileRow {
  const { id, name, total, done, posted, author, reason, detail, createdAt } = file;
  const code = reason ? deps.formats.applications.codeOf(reason as Reason) : null;
  return {
    id,
    name,
    state: stateOf(deps, file),
    total,
    done,
    posted,
    author,
    code,
    detail,
    at: createdAt.toISOString(),
  };
}

export const APPLICATION_ROUTES: Route[] = [
  route("operator", {
    at: "GET /application-files",
    input: z.strictObject({ cursor: cursorLike(UUID) }),
    run: async ({ deps, input }) =>
      listOf(await listFiles(deps, PAGE_SIZE, input.cursor), (file) => presentFile(deps, file)),
  }),
  route("operator", {
    ...{ at: "POST /application-files", action: "load applications", ...UPLOAD },
    input: z.strictObject({ name: plainText(200), content: fileContent, keepGoing: z.boolean().default(false) }),
    async run({ deps, login, note, input: { name, content, keepGoing } }) {
      const bytes = Buffer.from(content, "base64");
      const incoming = await deps.formats.applications.read(name, () => [bytes]);
      const loading = loadApplications(deps, incoming, { author: login.user.email, keepGoing }).then(async (file) => {
        // The response can be downloaded from here on.
        await markAnswered(deps, file);
        return file;
      });
      const file = await Promise.race([loading, sleep(PATIENCE_MS, undefined, { ref: false })]);
      if (!file)
        loading.catch((err: unknown) => deps.log.error({ err, name }, "a file of applications was interrupted"));
      note(file ? `${file.state}, ${file.posted} of ${file.total} posted` : "still loading");
      return { file: file ? presentFile(deps, file) : null };
    },
  }),
  route("operator", {
    at: "GET /application-files/:id",
    async run({ deps, params }) {
      const file = await findFile(deps, idIn(params.id));
      return file ? presentFile(deps, file) : fail("not_found");
    },
  }),
  route("operator", {
    at: "GET /application-files/:id/applications",
    input: z.strictObject({ cursor: cursorLike(/^\d{1,9}$/), status: z.literal("declined").optional() }),
    async run({ deps, params, input: { cursor, status } }) {
      const file = await findFile(deps, idIn(params.id));
      if (!file) return fail("not_found");
      return listOf(
        await listOutcomes(deps, file, { limit: PAGE_SIZE, cursor, declinedOnly: status !== undefined }),
        ({ fileId, position, reason, ...row }): ApplicationRow => ({
          ...row,
          code: deps.formats.applications.codeOf(reason),
        }),
      );
    },
  }),
  route("operator", {
    at: "GET /application-files/:id/response",
    async run({ deps, params }) {
      const file = await findFile(deps, idIn(params.id));
      return file && !isAtWork(file)
        ? download(deps, deps.formats.applications.responseTo(deps, file))
        : fail("not_found");
    },
  }),
  route("operator", {
    at: "GET /applications.xml",
    run: async ({ deps }) => download(deps, deps.formats.applications.exportOf(deps)),
  }),
];
