import type { Sql } from "postgres";
import { SCHEMA_SETTINGS } from "../../server/platform/db/citus.ts";

// The database itself counts the transactions that change a row, so no commit can be missed, whichever code makes it.

/** In the server's bytes to the node that makes the chosen commit, ahead of its result. */
export const SPRUNG = "the trap has sprung";

/** They are written all the time, whatever a flow does. */
const UNCOUNTED = ["counters", "marks", "request_log", "ledger_snapshots"];

export interface Trap {
  /** From now on, the commit with this number springs it, and is either undone or kept. */
  set(commit: number, isKept: boolean): Promise<void>;
  clear(): Promise<void>;
}

const COUNTER = `
    create schema trap;
    create sequence trap.commits;
    create table trap.setting (at bigint, is_kept boolean);
    create function trap.count_commit() returns trigger language plpgsql as $$
    declare chosen trap.setting;
    begin
      if current_setting('trap.counted', true) = 'yes' then return null; end if;
      perform set_config('trap.counted', 'yes', true);
      select * into chosen from trap.setting;
      if chosen.at is null or nextval('trap.commits') <> chosen.at then return null; end if;
      if chosen.is_kept then raise notice '${SPRUNG}'; else raise exception '${SPRUNG}'; end if;
      return null;
    end $$`;

/** On Citus the rows are changed on the `worker`, so it is there that the commits are counted. */
export async function installTrap(sql: Sql, worker?: Sql): Promise<Trap> {
  const counting = worker ?? sql;
  for (const server of new Set([sql, counting]))
    await server.unsafe(`set local citus.enable_ddl_propagation = off; ${COUNTER}`);
  // Citus passes a worker's notices on as debugging messages.
  if (worker) await sql`alter role current_user set client_min_messages = debug1`;
  const tables = await sql<{ name: string }[]>`
    select tablename as name from pg_tables where schemaname = 'public' and tablename not in ${sql(UNCOUNTED)}`;
  await sql.begin(async (session) => {
    await session.unsafe(SCHEMA_SETTINGS);
    // Each by itself, because Citus sends its workers the whole text.
    for (const { name } of tables)
      await session.unsafe(`create constraint trigger trap after insert or update or delete on "${name}"
        deferrable initially deferred for each row execute function trap.count_commit()`);
  });
  return {
    set: async (commit, isKept) =>
      void (await counting`insert into trap.setting select nextval('trap.commits') + ${commit}, ${isKept}`),
    clear: async () => void (await counting`delete from trap.setting`),
  };
}
