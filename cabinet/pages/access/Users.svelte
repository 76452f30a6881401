<script lang="ts">
import type { List, User } from "../../../server/routes/cabinet/contract.ts";
import Action from "../../forms/Action.svelte";
import { choice, TEXT } from "../../forms/schemas.ts";
import { login } from "../../login.svelte.ts";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { changesToUser, inviting, userColumns } from "./users.ts";

const { api, party } = getScope();
const roles = party ? ["read-only", "finance", "owner"] : ["operator"];
</script>

<Page
  title={t("Users", "Пользователи")}
  about={party
    ? t(
        "Read-only users see. Finance users also move money. Owners also manage keys, settings and users.",
        "«Только просмотр» видит данные. «Финансы» ещё и распоряжаются деньгами. Владелец управляет ключами, настройками и пользователями.",
      )
    : t("Operators can see and change everything.", "Операторы видят и меняют всё.")}
>
  {#snippet actions()}
    <Load path="{api}/users">
      {#snippet children({ data }: List<User>)}
        <Action
          look="primary"
          label={t("Add a user", "Добавить пользователя")}
          {...inviting(
            api,
            { email: TEXT, role: choice(roles) },
            { role: data.length === 0 ? roles.at(-1) : roles[0] },
          )}
        />
      {/snippet}
    </Load>
  {/snippet}
  <PagedTable
    path="{api}/users"
    empty={t("Nobody can sign in yet.", "Пользователей пока нет.")}
    actions={(user: User) => (user.email === login.me?.email ? [] : changesToUser(api, user, roles))}
    columns={userColumns()}
  />
</Page>
