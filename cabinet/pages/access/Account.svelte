<script lang="ts">
import type { Entry, Me } from "../../../server/routes/cabinet/contract.ts";
import Form from "../../forms/Form.svelte";
import { form, formatted } from "../../forms/schemas.ts";
import { login } from "../../login.svelte.ts";
import Page from "../../parts/Page.svelte";
import { get } from "../../server.svelte.ts";
import { t } from "../../text/locale.svelte.ts";

let begun: Entry | undefined = $state();
let timesChanged = $state(0);

async function onDone(): Promise<void> {
  timesChanged += 1;
  login.me = await get<Me>("/me");
}

function begin(answer: Entry): string {
  begun = answer;
  return "";
}
</script>

<Page title={t("Your account", "Ваша учётная запись")} about={login.me?.email}>
  <div class="columns">
    {#if login.me?.needs !== "totp"}
      <section class="card stack">
        <h2>{t("Password", "Пароль")}</h2>
        {#key timesChanged}
          <Form
            {onDone}
            change={{
              label: t("Change the password", "Сменить пароль"),
              path: "/me/password",
              explain: login.me?.needs
                ? t("Your password is temporary. Choose your own.", "Ваш пароль временный. Задайте свой.")
                : t("This signs you out everywhere else.", "На других устройствах придётся войти заново."),
              schema: form({ password: formatted("password"), newPassword: formatted("new-password") }),
            }}
          />
        {/key}
      </section>
    {/if}
    {#if login.me?.needs !== "password"}
      <section class="card stack">
        <h2>{t("One-time codes", "Одноразовые коды")}</h2>
        {#if login.me?.hasTotp}
          <p>
            {t(
              "They are on. If you lose the device, an owner or an operator can reset your login.",
              "Коды включены. Если устройство потеряно, владелец или оператор сбросит вход.",
            )}
          </p>
        {:else if begun}
          <img src={String(begun.image)} width="200" height="200" alt={t("QR code of the secret", "QR-код секрета")}>
          <pre>{begun.secret}</pre>
          <Form
            {onDone}
            change={{
              label: t("Turn on", "Включить"),
              path: "/me/totp/confirm",
              explain: t(
                "Scan this with the app, and type its code.",
                "Отсканируйте QR-код в приложении-аутентификаторе и введите код, который оно покажет.",
              ),
              schema: form({ code: formatted("code") }),
            }}
          />
        {:else}
          <Form
            change={{
              label: t("Set up codes", "Настроить коды"),
              path: "/me/totp",
              explain: t(
                "Each sign-in will ask for a code from an authenticator app.",
                "При каждом входе понадобится код из приложения-аутентификатора.",
              ),
              schema: form({ password: formatted("password") }),
              done: begin,
            }}
          />
        {/if}
      </section>
    {/if}
  </div>
</Page>
