// Runs the manual's examples as a reader would paste them, and pays wherever the text says to open an address.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect } from "vitest";
import { CARDS, openPage } from "../../server/testing/payer.ts";
import { ROOT } from "./sluice-process.ts";

export async function blocksOf(page, language) {
  const text = await readFile(join(ROOT, page), "utf8");
  return [...text.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, code]) => code);
}

export async function giveCard(address, card) {
  const page = openPage(address);
  const { intent, instalments } = (await page.boot()).view;
  await (intent === "payout" ? page.receive(card) : page.enter(card, { offer: instalments?.offers[0].seal }));
}

export async function paste(cwd, script, card = CARDS.visa, pay = giveCard) {
  const shell = spawn("bash", ["-e", "-o", "pipefail", "-c", script], { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(shell, "exit");
  const lines = [];
  for await (const line of createInterface({ input: shell.stdout })) {
    const address = /(^|at )(http\S+\/pay\/\S+)$/.exec(line)?.[2];
    if (address) await pay(address, card).then(() => shell.stdin.end("\n"));
    else lines.push(line);
  }
  expect(await exited).toEqual([0, null]);
  return lines.join("\n");
}
