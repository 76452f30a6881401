<script lang="ts">
import type { Me, Party, Problem } from "../server/routes/cabinet/contract.ts";
import { address } from "./address.svelte.ts";
import Dialog from "./forms/Dialog.svelte";
import { login } from "./login.svelte.ts";
import Account from "./pages/access/Account.svelte";
import Forgotten from "./pages/access/Forgotten.svelte";
import NewPassword from "./pages/access/NewPassword.svelte";
import SignIn from "./pages/access/SignIn.svelte";
import Door from "./parts/Door.svelte";
import Failed from "./parts/Failed.svelte";
import Load from "./parts/Load.svelte";
import Shell from "./Shell.svelte";
import { get, problemOf } from "./server.svelte.ts";

let problem: Problem | undefined = $state();

async function start(): Promise<void> {
  problem = undefined;
  try {
    login.me = await get<Me>("/me");
  } catch (error) {
    problem = problemOf(error);
  }
}
void start();

const visited = $derived(login.me?.role === "operator" ? /^\/parties\/\d+/.exec(address.path)?.[0] : undefined);
const isTest = $derived(login.me?.role !== "seller" && /^(\/parties\/\d+)?\/test(\/|$)/.test(address.path));
</script>

{#if address.path === "/password"}
  <Door><NewPassword /></Door>
{:else if address.path === "/forgotten"}
  <Door><Forgotten /></Door>
{:else if login.me?.needs}
  <Door><Account /></Door>
{:else if login.me && visited}
  {#key visited}
    <Load path={visited}>
      {#snippet children(party: Party)}
        {#key isTest}
          <Shell {party} isTest={isTest && party.kind === "merchant"} />
        {/key}
      {/snippet}
    </Load>
  {/key}
{:else if login.me}
  {#key isTest}
    <Shell party={login.me.party} isTest={isTest && login.me.party?.kind === "merchant"} />
  {/key}
{:else if login.me === null}
  <Door><SignIn /></Door>
{:else if problem}
  <Door><Failed {problem} retry={start} /></Door>
{/if}
{#if login.me}
  <Dialog />
{/if}
