import { join } from "node:path";
import { startSandbox } from "../../sandbox/index.ts";
import { markAsSandbox } from "../platform/config/data-folder.ts";
import type { Settings } from "../platform/config/settings.ts";
import { type Teardown, withTeardown } from "../platform/jobs/teardown.ts";
import { listen } from "../platform/net/listener.ts";

export interface RunningSandbox extends Pick<Teardown, "close"> {
  url: string;
}

export function runSandbox(settings: Settings, port: number, now?: () => number): Promise<RunningSandbox> {
  return withTeardown(async (teardown) => {
    const listener = await listen(settings.HOST, port);
    teardown.add(listener.close);
    await markAsSandbox(settings.SLUICE_DATA_DIR);
    const webUrl = new URL(listener.url);
    // A browser that finds the gateway by a public name finds the sandbox by the same one.
    if (settings.SLUICE_PUBLIC_URL) webUrl.hostname = new URL(settings.SLUICE_PUBLIC_URL).hostname;
    const folder = join(settings.SLUICE_DATA_DIR, "sandbox");
    const sandbox = await startSandbox({
      folder,
      host: settings.HOST,
      webUrl: webUrl.origin,
      webPort: Number(webUrl.port || 80),
      now,
    });
    teardown.add(sandbox.close);
    listener.serve(sandbox.web);
    return { url: listener.url };
  });
}
