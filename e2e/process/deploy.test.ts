// Each file in deploy/ is checked by the program that it is for. Only paths, ports and names are changed.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, readdir, readFile, utimes, writeFile } from "node:fs/promises";
import { createServer } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { Agent, fetch as fetchWith } from "undici";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { findDeployPrograms } from "../../scripts/deploy-programs.js";
import { newUser, PASSWORD } from "../../server/testing/cabinet.ts";
import { emptyDatabase } from "../../server/testing/database.ts";
import { useGateway } from "../../server/testing/gateway.ts";
import { CARDS, CVC } from "../../server/testing/payer.ts";
import { scratchFolder } from "../support/scratch.ts";
import { ROOT, sluice } from "../support/sluice-process.ts";

let programs;
beforeAll(() => {
  programs = findDeployPrograms();
}, 300_000);
const gateway = useGateway({ SLUICE_METRICS_PORT: "0", SLUICE_TRUSTED_PROXIES: "127.0.0.1" });

const shipped = (name) => join(ROOT, "deploy", name);
const textOf = (name) => readFile(shipped(name), "utf8");
/** It throws, with what the program said, unless that exits with 0. */
const run = (program, ...args) => promisify(execFile)(program, args);

async function dashboardQueries() {
  const { panels, templating } = JSON.parse(await textOf("grafana-dashboard.json"));
  const ofVariables = templating.list.flatMap(({ query }) => /^label_values\((\w+),/.exec(query)?.[1] ?? []);
  return [...panels.flatMap(({ targets = [] }) => targets.map(({ expr }) => expr)), ...ofVariables].map((query) =>
    query.replaceAll("$__rate_interval", "5m").replaceAll("$job", "sluice"),
  );
}

test("promtool takes the rules, and each fires in a test of its own", async () => {
  expect((await run(programs.promtool, "check", "rules", shipped("alerts.yml"))).stdout).toContain("SUCCESS");
  expect((await run(programs.promtool, "test", "rules", shipped("alerts.test.yml"))).stdout).toContain("SUCCESS");
  const namesIn = async (file, pattern) => [...(await textOf(file)).matchAll(pattern)].map(([, name]) => name).sort();
  expect(await namesIn("alerts.test.yml", /alertname: (\w+)\n/g)).toEqual(await namesIn("alerts.yml", /alert: (\w+)/g));
});

test("promtool parses every query of the dashboard", async () => {
  const rules = (await dashboardQueries()).map((expr, index) => ({ record: `query${index}`, expr }));
  const file = join(await scratchFolder(), "queries.json");
  await writeFile(file, JSON.stringify({ groups: [{ name: "dashboard", rules }] }));
  expect((await run(programs.promtool, "check", "rules", file)).stdout).toContain(`${rules.length} rules found`);
});

test("a gateway serves every metric and label that the rules and the dashboard name", async () => {
  const shop = await gateway.shop();
  for (const card of [CARDS.visa, CARDS.noFunds]) await shop.paid({}, card);
  const { url } = gateway.logLines.map((line) => JSON.parse(line)).find(({ msg }) => msg === "serving metrics");
  const served = (await (await fetch(url)).text()).split("\n");
  const ofRules = [...(await textOf("alerts.yml")).matchAll(/expr:(.*?)\n +for:/gs)].map(([, query]) => query);

  const wanted = [...ofRules, ...(await dashboardQueries())].flatMap((query) => {
    const groups = [...query.matchAll(/by \((.*?)\)/g)].flatMap(([, labels]) => labels.split(", "));
    // A metric's name has an underscore, as some functions' have. Prometheus itself adds `up`, `job` and `instance`.
    return [...query.matchAll(/\b([a-z]+_\w+)\b(?!\()(?:\{(.*?)\})?/g)].map(([, name, selector = ""]) => {
      const matched = [...selector.matchAll(/(\w+)(="[^"]*"|[=!]~|!=)/g)].map(([whole, label, rest]) =>
        rest.startsWith('="') ? whole : `${label}=`,
      );
      return {
        name,
        labels: [...matched, ...groups.map((label) => `${label}=`)].filter((each) => !each.startsWith("job=")),
      };
    });
  });
  expect(wanted.length).toBeGreaterThan(ofRules.length);
  const isServed = ({ name, labels }) =>
    served.some((line) => line.split(/[{ ]/)[0] === name && labels.every((label) => line.includes(label)));
  expect(wanted.filter((each) => !isServed(each))).toEqual([]);
});

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

async function startNginx() {
  const [folder, [plainPort, tlsPort, downPort]] = [await scratchFolder(), await freePorts(3)];
  await writeFile(join(folder, "fullchain.pem"), gateway.setup.tls.cert);
  await writeFile(join(folder, "privkey.pem"), gateway.setup.tls.key);
  const site = (await textOf("nginx.conf"))
    // The first node is down, so the first request, which is a POST, must go on to the second.
    .replace("127.0.0.1:8080", `127.0.0.1:${downPort}; server ${new URL(gateway.url).host}`)
    .replace("listen 80", `listen 127.0.0.1:${plainPort}`)
    .replace("listen 443", `listen 127.0.0.1:${tlsPort}`)
    .replace(/\/(?:etc\/ssl\/sluice|var\/log\/nginx)\/([\w.-]+)/g, (_, name) => `"${join(folder, name)}"`);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path spool;`);
  const main = `daemon off; master_process off; pid nginx.pid; error_log stderr; events {} http { access_log off; ${temporary.join(" ")}\n${site} }`;
  await writeFile(join(folder, "nginx.conf"), main);
  const flags = ["-p", folder, "-c", join(folder, "nginx.conf"), "-e", "stderr"];
  const { stderr } = await run(programs.nginx, ...flags, "-t");
  expect(stderr).not.toContain("[warn]");
  const nginx = spawn(programs.nginx, flags, { stdio: "ignore" });
  const ended = once(nginx, "close");
  onTestFinished(() => nginx.kill() && ended);
  const plainUrl = `http://127.0.0.1:${plainPort}`;
  await expect.poll(async () => (await fetch(plainUrl, { redirect: "manual" })).status).toBe(301);
  const ca = await readFile(join(gateway.folder, "sandbox-ca.pem"));
  return { url: `https://127.0.0.1:${tlsPort}`, ca, log: () => readFile(join(folder, "sluice.log"), "utf8") };
}

/** For an address on loopback, Caddy is its own certificate authority. */
async function startCaddy(upstream) {
  const [folder, [plainPort, tlsPort]] = [await scratchFolder(), await freePorts(2)];
  const options = ["admin off", "skip_install_trust", "default_bind 127.0.0.1", `http_port ${plainPort}`];
  await writeFile(join(folder, "Caddyfile"), (await textOf("Caddyfile")).replace("{\n", `{\n${options.join("\n")}\n`));
  const env = {
    HOME: folder,
    PATH: process.env.PATH,
    GATEWAY_HOST: `127.0.0.1:${tlsPort}`,
    GATEWAY_UPSTREAM: upstream,
  };
  const caddy = spawn(programs.caddy, ["run"], { cwd: folder, env });
  const [ended, said] = [once(caddy, "close"), []];
  caddy.stderr.on("data", (chunk) => said.push(chunk));
  onTestFinished(() => caddy.kill() && ended);
  await expect.poll(() => said.join("")).toContain("certificate obtained successfully");
  const ca = await readFile(join(folder, ".local/share/caddy/pki/authorities/local/root.crt"));
  return { url: `https://127.0.0.1:${tlsPort}`, ca, log: async () => said.join("") };
}

/** It holds the proxy to TLS and to the caller's true address, and returns the page's path and the payment's request id. */
async function payThrough({ url, ca }) {
  const dispatcher = new Agent({ localAddress: "127.0.0.7", connect: { ca } });
  onTestFinished(() => dispatcher.destroy());
  const headers = { "content-type": "application/json", "x-forwarded-for": "203.0.113.9" };
  const ask = (path, body) =>
    fetchWith(url + path, { dispatcher, headers, method: body ? "POST" : "GET", body: JSON.stringify(body) });

  const { email } = await newUser(gateway, "operator");
  expect((await ask("/cabinet/api/login", { email, password: PASSWORD })).status).toBe(200);
  expect(await gateway.sql`select distinct address from audit_log where actor = ${email}`).toEqual([
    { address: "127.0.0.7" },
  ]);

  const { pathname } = new URL((await (await gateway.shop()).order()).url);
  const page = await ask(pathname);
  expect([page.status, page.headers.get("strict-transport-security")]).toEqual([200, "max-age=31536000"]);
  await page.text();
  const card = { number: CARDS.visa, expiryMonth: 12, expiryYear: 2040, cvc: CVC };
  const paid = await ask(`${pathname}/card`, { attemptKey: crypto.randomUUID(), card, browser: {} });
  expect((await paid.json()).view.step.name).toBe("paid");
  return { pathname, requestId: paid.headers.get("x-request-id") };
}

test("through nginx a payer pays over TLS, the gateway has the caller's true address, and no path is logged", async () => {
  const nginx = await startNginx();
  const { pathname, requestId } = await payThrough(nginx);
  await expect.poll(nginx.log).toContain(requestId);
  expect(await nginx.log()).not.toContain(pathname);
});

test("the same through Caddy", async () => {
  const caddy = await startCaddy(new URL(gateway.url).host);
  const { pathname } = await payThrough(caddy);
  expect(await caddy.log()).not.toContain(pathname);
});

test("Caddy logs no path when the gateway is down", async () => {
  const { url, ca, log } = await startCaddy(`127.0.0.1:${(await freePorts(1))[0]}`);
  const dispatcher = new Agent({ connect: { ca } });
  onTestFinished(() => dispatcher.destroy());
  expect((await fetchWith(`${url}/pay/the-token`, { dispatcher })).status).toBe(502);
  await expect.poll(log).toContain('"status":502');
  expect(await log()).not.toContain("the-token");
});

test("the container's recipe copies all that the package has for a gateway, and ends as no root", async () => {
  const [recipe, manifest] = await Promise.all(
    ["Dockerfile", "package.json"].map((name) => readFile(join(ROOT, name), "utf8")),
  );
  const folders = JSON.parse(manifest).files.filter((name) => !name.endsWith(".md"));
  expect(folders.filter((name) => !recipe.includes(`/opt/sluice/${name} ${name}\n`))).toEqual([]);
  expect(recipe.match(/^USER .*/gm)).toEqual(["USER 1000:1000"]);
});

test("systemd finds no fault in the units", async () => {
  const units = ["sluice.service", "sluice-backup.service", "sluice-backup.timer"].map(shipped);
  // A misspelt setting is only a warning.
  const { stderr } = await run(programs.systemdAnalyze, "verify", ...units);
  expect(stderr.split("\n").filter((line) => line.includes("sluice"))).toEqual([]);
});

test("the backup unit's command keeps its number of backups, deletes nothing else, and nothing if it fails", async () => {
  const [folder, target] = [join(await scratchFolder(), "backups"), await emptyDatabase()];
  onTestFinished(target.drop);
  const paths = { "/opt/sluice/bin/sluice.js": join(ROOT, "bin", "sluice.js"), "/var/lib/sluice-backups": folder };
  const words = /^ExecStart=(.*)$/m.exec(await textOf("sluice-backup.service"))[1].split(" ");
  const backUp = (env) =>
    sluice([], { command: words.map((word) => paths[word] ?? word), env: { ...gateway.environment, ...env } });
  const old = Array.from({ length: 15 }, (_, day) => `sluice-202001${10 + day}T033000.000Z.backup`);
  const [abandoned, running] = ["a", "b"].map((id) => `${old[0]}.${id}.part`);
  await mkdir(folder);
  for (const name of [...old, abandoned, running, "mine.backup"]) await writeFile(join(folder, name), "");
  await utimes(join(folder, abandoned), 0, 0);
  const before = await readdir(folder);

  expect(await backUp({ DATABASE_URL: target.url })).toMatchObject({ code: 1 });
  expect(await readdir(folder)).toEqual(before);
  expect(await backUp()).toMatchObject({ code: 0 });
  const after = (await readdir(folder)).sort();
  expect(after.slice(0, -1)).toEqual(["mine.backup", running, ...old.slice(2)]);
  const env = { ...gateway.environment, DATABASE_URL: target.url };
  expect(await sluice(["db", "restore", join(folder, after.at(-1))], { env })).toMatchObject({ code: 0 });
});
