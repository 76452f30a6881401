import type { Caller } from "./caller.ts";

/** Keeps one of a protocol's typed clients for each agent and node, until the caller closes. */
export function perNode<Client extends { close(): Promise<void> }>(
  create: (caller: Caller, party: number, url: string) => Client,
): typeof create {
  const kept = new WeakMap<Caller, Map<string, Client>>();
  return (caller, party, url) => {
    const clients = kept.get(caller) ?? new Map<string, Client>();
    if (!kept.has(caller)) {
      kept.set(caller, clients);
      caller.closed.addEventListener("abort", () => {
        for (const client of clients.values()) client.close().catch(() => {});
      });
    }
    const client = clients.get(`${party} ${url}`) ?? create(caller, party, url);
    clients.set(`${party} ${url}`, client);
    return client;
  };
}
