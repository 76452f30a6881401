// The `sluice` command and the package's exports as lines of a surface.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Command } from "commander";
import ts from "typescript";
import { vi } from "vitest";
import { createPaylogicClient, createVsePlatezhiClient } from "../../../agent-protocol/index.ts";
import { createClient } from "../../../client/index.ts";
import { packageRoot } from "../../platform/package-root.ts";
import { agentKey } from "../vseplatezhi-agent.ts";

const inputOf = (isRequired, choices) => [
  ...(isRequired ? ["required"] : []),
  ...(choices?.map((choice) => `=${choice}`) ?? ["string"]),
];

function* commandOf(place, command) {
  yield [place, []];
  for (const [index, { required, argChoices }] of command.registeredArguments.entries())
    yield [`${place}.${index + 1}`, inputOf(required, argChoices)];
  for (const option of command.options) {
    const isRequired = option.mandatory && option.defaultValue === undefined;
    const words = option.required || option.optional ? inputOf(isRequired, option.argChoices) : ["switch"];
    for (const flag of [option.long, option.short].filter(Boolean)) yield [`${place}.${flag}`, words];
  }
  for (const each of command.commands) yield* commandOf(`${place} ${each.name()}`, each);
}

/** The command's module runs it when loaded, so it is caught just before that. */
export async function commands() {
  const run = vi.spyOn(Command.prototype, "parseAsync").mockResolvedValue(undefined);
  try {
    await import("../../cli/main.ts");
    return [...commandOf("takes sluice", run.mock.contexts[0])];
  } finally {
    run.mockRestore();
  }
}

/** Read from the source, since types leave no trace at run time. */
function namesIn(file) {
  const { statements } = ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest);
  return statements.flatMap((statement) => {
    const { exportClause, moduleSpecifier, modifiers, declarationList } = statement;
    if (ts.isExportDeclaration(statement))
      return exportClause?.elements.map(({ name }) => name.text) ?? namesIn(join(dirname(file), moduleSpecifier.text));
    if (!modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) return [];
    return (declarationList?.declarations ?? [statement]).map(({ name }) => name.text);
  });
}

export function packageExports() {
  const { name, exports, bin } = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8"));
  const modules = Object.entries(exports).flatMap(([path, built]) => {
    const [place, source] = [`export ${name}${path.slice(1)}`, built.replace(/^\.\/dist\/(.*)\.js$/, "$1.ts")];
    const names = source.endsWith(".ts") ? namesIn(join(packageRoot, source)) : [];
    return [place, ...names.map((each) => `${place} ${each}`)];
  });
  return [...modules, ...Object.keys(bin).map((each) => `export bin ${each}`)].map((place) => [place, []]);
}

const methodsOf = (place, value) =>
  typeof value === "function"
    ? [[place, []]]
    : Object.entries(value).flatMap(([name, each]) => methodsOf(`${place}.${name}`, each));

export async function clientMethods(url) {
  const agents = {
    paylogic: createPaylogicClient({ url, point: 1 }),
    vseplatezhi: createVsePlatezhiClient({ url, login: "a", password: "b", privateKey: agentKey() }),
  };
  await Promise.all(Object.values(agents).map((client) => client.close()));
  return Object.entries({ client: createClient({ url, secretKey: "sk_a" }), ...agents }).flatMap(([name, client]) =>
    methodsOf(`method ${name}`, client),
  );
}
