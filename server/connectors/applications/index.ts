// OpenWay's Way4 XML applications, format 2.0.
import type { ApplicationFormat } from "../../core/admin/index.ts";
import { codeOf } from "./codes.ts";
import { exportOf } from "./export.ts";
import { readFile } from "./read-file.ts";
import { responseTo } from "./response.ts";

export const way4Applications: ApplicationFormat = { read: readFile, codeOf, responseTo, exportOf };
