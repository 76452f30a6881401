<script lang="ts">
import type { Funds } from "../../../server/routes/cabinet/contract.ts";
import { askAfter } from "../../forms/ask.svelte.ts";
import { getScope } from "../../scope.ts";
import { get } from "../../server.svelte.ts";
import { t } from "../../text/locale.svelte.ts";
import { askingForPayout } from "./payouts.ts";

const scope = getScope();
const { api, party, isTest, may, money } = scope;

const open = (): void =>
  askAfter(async () => {
    const { available, sellersDebt = 0 } = await get<Funds>(`${api}/funds`);
    return askingForPayout(scope, `${t("Available", "Доступно")}: ${money(Math.max(0, available - sellersDebt))}.`);
  });
</script>

{#if party?.kind === "merchant" && party.state === "active" && may("money") && !isTest}
  <button type="button" onclick={open}>{t("Ask for a payout", "Запросить выплату")}</button>
{/if}
