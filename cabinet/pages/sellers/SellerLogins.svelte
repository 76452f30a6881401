<script lang="ts">
import type { Seller, User } from "../../../server/routes/cabinet/contract.ts";
import Action from "../../forms/Action.svelte";
import { TEXT } from "../../forms/schemas.ts";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { changesToUser, inviting, userColumns } from "../access/users.ts";

let { path, seller }: { path: string; seller: Seller } = $props();

const { api } = getScope();
</script>

<div class="row spread">
  <p class="muted">
    {t(
      "Such a login sees this seller's money and details, and nothing else. It can change nothing.",
      "С таким входом видны только деньги и реквизиты этого продавца. Изменить ничего нельзя.",
    )}
  </p>
  <Action
    label={t("Give a login", "Выдать доступ")}
    {...inviting(path, { email: TEXT }, { email: seller.email ?? undefined })}
  />
</div>
<PagedTable
  path="{path}/users"
  empty={t("Nobody can sign in as this seller.", "У этого продавца нет входа в кабинет.")}
  actions={(user: User) => changesToUser(api, user)}
  columns={userColumns()}
/>
