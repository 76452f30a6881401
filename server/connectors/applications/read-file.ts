import { createHash } from "node:crypto";
import { type ByteChunks, streamXml, type XmlElement, XmlFault } from "../../../agent-protocol/xml/index.ts";
import { type Application, asRefusal, type IncomingFile, Refusal, refuse } from "../../core/admin/index.ts";
import { OperatorError } from "../../platform/errors.ts";
import { checkFileName, keyOf, readHeader } from "./header.ts";
import { countOf, holdsApplication, readApplication } from "./read-application.ts";
import { elementsAt } from "./read-fields.ts";

const HEADER = "ApplicationFile/FileHeader";
const APPLICATION = "ApplicationFile/ApplicationsList/Application";

/** For one application with all that is under it. The file may be of any size. */
const LIMITS = { maxDepth: 40, maxElements: 200_000, maxCharacters: 32 * 1024 * 1024 };

const recordsOf = (chunks: ByteChunks) => streamXml(chunks, [HEADER, APPLICATION], LIMITS);

/** Of what an element says, so it is the same in any encoding and layout. It is short, since one is kept for each application. */
const markOf = (json: string): number => createHash("sha256").update(json).digest().readUIntBE(0, 6);

function checkRoot(root: XmlElement): void {
  if (root.name !== "ApplicationFile") refuse("invalid", `the root element must be ApplicationFile, not ${root.name}`);
  const lists = elementsAt(root, "ApplicationsList");
  if (lists.length === 0) refuse("missing", "ApplicationsList is required");
  const stranger = lists.flatMap(({ children }) => children)[0] ?? root.children.find(holdsApplication);
  if (stranger) refuse("invalid", `${stranger.name} is out of place: applications go in ApplicationsList/Application`);
}

/** `marks` are from the first reading. What was checked must be what is posted, though the file may be written over. */
async function* applicationsIn(
  name: string,
  chunks: ByteChunks,
  institution: string,
  marks: readonly number[],
): AsyncGenerator<Application> {
  const changed = new OperatorError(`${name} has changed while it was being loaded`);
  let [position, count] = [0, 0];
  try {
    for await (const { element, path, line } of recordsOf(chunks)) {
      if (path !== APPLICATION) continue;
      const json = JSON.stringify(element);
      if (markOf(json) !== marks[count++]) throw changed;
      // A copy, since each of the parser's own texts keeps a whole piece of the file in memory.
      yield readApplication(JSON.parse(json) as XmlElement, {
        institution,
        line,
        nextPosition: () => ++position,
        timesAbove: 1,
      });
    }
  } catch (error) {
    throw error instanceof XmlFault ? changed : error;
  }
  if (count < marks.length) throw changed;
}

/** Reads the file through once, so that nothing is posted from one that is cut short. */
export async function readFile(name: string, open: () => ByteChunks): Promise<IncomingFile> {
  const [hash, marks, headers]: [ReturnType<typeof createHash>, number[], XmlElement[]] = [
    createHash("sha256"),
    [],
    [],
  ];
  const file: IncomingFile = {
    ...{ name, key: null, header: {}, digest: "", total: 0 },
    applications: () => applicationsIn(name, open(), file.header.Institution ?? "", marks),
  };
  try {
    for await (const { element, path } of recordsOf(open())) {
      if (path === APPLICATION) {
        const json = JSON.stringify(element);
        hash.update(json);
        marks.push(markOf(json));
        file.total += countOf(element);
      } else if (path !== HEADER) checkRoot(element);
      else if (headers.push(element) > 1) refuse("invalid", "FileHeader is given twice");
      else file.header = headerIfSound(element);
    }
    const header = readHeader(headers[0] ?? refuse("missing", "FileHeader is required"));
    checkFileName(name, header);
    return { ...file, key: keyOf(header), digest: hash.update(header.Institution).digest("hex") };
  } catch (error) {
    return { ...file, fault: error instanceof XmlFault ? new Refusal("file-broken", error.message) : asRefusal(error) };
  }
}

/** The response repeats it, also for a file that is broken further on. */
function headerIfSound(element: XmlElement): Record<string, string> {
  try {
    return readHeader(element);
  } catch (error) {
    asRefusal(error);
    return {};
  }
}
