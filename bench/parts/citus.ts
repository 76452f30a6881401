// What Citus costs a charge and a checkout, with all of its servers on this one machine.
import { join } from "node:path";
import { startCitus } from "../../chaos/rig/citus.ts";
import { withTeardown } from "../../server/platform/jobs/teardown.ts";
import { drive } from "../load.ts";
import { costsOf, median, ratioOf, row, shown } from "../report.ts";
import { watchProcessors } from "../rig/processor-time.ts";
import type { Gateway } from "../rig/site.ts";
import { inTurn, type Shop } from "../workloads/shops.ts";
import { alternate, audit, type Bench, openGateway, type Part, skipRrns, type Workloads } from "./part.ts";

const LAYOUTS = { "one server": 0, "one worker": 1, "two workers": 2 };

async function workloadsOn({ site, shops }: Bench, layout: string, { url, pid }: Gateway): Promise<Workloads> {
  await shops.subscribe(url, shops.all);
  // Each database has its own mandates.
  const next = inTurn(shops.all.map((shop): Shop => ({ ...shop })));
  const paying = (operation: () => Promise<void>) => async (seconds: number) => {
    const spent = watchProcessors({ gateway: pid, sandbox: site.sandboxPid });
    return { ...(await drive({ seconds, operation, isSettled: shops.isNotified })), spent: spent() };
  };
  return {
    [`recurring, ${layout}`]: paying(() => shops.charge(url, next())),
    [`checkout, ${layout}`]: paying(() => shops.checkout(url, next())),
  };
}

export const citus: Part = async (bench) => {
  const { site, shops, sizes } = bench;
  const isInstalled = (await site.admin`select from pg_available_extensions where name = 'citus'`).length > 0;
  if (!isInstalled || sizes.warmUps === 0)
    return ["Citus is measured only where it is installed, and not in a tiny run."];
  const { lines, close } = await withTeardown(async (teardown) => {
    const workloads: Workloads = {};
    const urls: string[] = [];
    for (const [layout, workers] of Object.entries(LAYOUTS)) {
      const url =
        workers > 0 ? (await startCitus(teardown, join(site.folder, `citus-${workers}`), workers))[0].url : undefined;
      const gateway = url ? await site.serve(url) : await openGateway(bench, "beside_citus");
      teardown.add(gateway.stop);
      if (url) await site.apply(url, { merchants: shops.merchants }).then(() => urls.push(url));
      await skipRrns(gateway, workers);
      Object.assign(workloads, await workloadsOn(bench, layout, gateway));
    }
    const rounds = await alternate(bench, workloads);
    const rows = Object.entries(rounds).map(([name, ours]) =>
      row(
        name,
        shown(median(ours.map(({ perSecond }) => perSecond))),
        shown(ratioOf(ours, rounds[name.replace(/,.*/, ", one server")] ?? [])),
      ),
    );
    const audited = await audit(bench, urls.at(-1) ?? "");
    return {
      lines: [
        row("Workload", "Per second", "To one server"),
        row("-", "-", "-"),
        ...rows,
        "",
        ...costsOf(rounds),
        "",
        audited,
      ],
    };
  });
  await close();
  return lines;
};
