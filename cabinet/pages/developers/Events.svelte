<script lang="ts">
import type { Event } from "../../../server/routes/cabinet/contract.ts";
import { parameter, queryOf } from "../../address.svelte.ts";
import Filters from "../../parts/Filters.svelte";
import { byStatus } from "../../parts/filters.ts";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { formatCount } from "../../text/format.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";
import { resending } from "./resend.ts";
import { lastResultInWords } from "./results.ts";

/** With one, only that endpoint's events are listed, or those about that seller. */
let { endpointId, sellerId }: { endpointId?: string; sellerId?: string } = $props();

const { api, base, time } = getScope();
</script>

{#snippet kind({ type, data }: Event)}
  <details>
    <summary><code>{type}</code></summary>
    <pre>{JSON.stringify(data, null, 2)}</pre>
  </details>
{/snippet}

<Filters filters={[byStatus(["pending", "delivered", "failed", "unaddressed"])]} kept={sellerId ? ["tab"] : []} />
<PagedTable
  path="{api}/events{queryOf({ status: parameter("status"), endpointId, sellerId })}"
  empty={t("No events.", "Событий нет.")}
  isMoving={({ delivery }: Event) => delivery.status === "pending"}
  actions={({ id, type, delivery }: Event) => [resending(api, { id, type, state: delivery.status })]}
  columns={[
    {
      title: t("When", "Когда"),
      text: (row) => time(row.createdAt),
      href: ({ paymentId }) => paymentId && `${base}/payments/${paymentId}`,
      look: "short",
    },
    { title: t("Event", "Событие"), cell: kind, note: ({ channel }) => channel !== "endpoint" && word(channel) },
    {
      title: t("Status", "Статус"),
      status: ({ delivery }) => delivery.status,
      note: ({ delivery }) => lastResultInWords(delivery.status, delivery.lastResult),
    },
    { title: t("Tries", "Попыток"), text: ({ delivery }) => formatCount(delivery.totalTries), look: "amount" },
    { title: t("Next try", "Следующая попытка"), text: ({ delivery }) => time(delivery.nextTryAt), look: "short" },
  ]}
/>
