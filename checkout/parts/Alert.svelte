<script lang="ts">
import Icon from "./Icon.svelte";

const { message }: { message: string } = $props();
</script>

<p role="alert"><Icon name="warning" size={20} />{message}</p>

<style>
p {
  display: flex;
  gap: 10px;
  padding: 12px 14px;
  border-radius: var(--radius);
  background: var(--bad-wash);
  color: var(--bad);
  font-size: 14px;
  font-weight: 500;
  overflow-wrap: anywhere;
}
</style>
