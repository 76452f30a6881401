<script lang="ts">
let { figures }: { figures: [title: string, value: string][] } = $props();
</script>

<dl>
  {#each figures as [title, value]}
    <div class="card">
      <dt class="muted">{title}</dt>
      <dd>{value}</dd>
    </div>
  {/each}
</dl>

<style>
dl {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(150px, 1fr));
  gap: 12px;
}

div {
  padding: 12px 14px;
}

dd {
  font-size: clamp(15px, 4vw, 21px);
  font-weight: 600;
}
</style>
