<script lang="ts">
  import { fire } from './fire.svelte';
</script>

<main>
  <img src="{import.meta.env.BASE_URL}flame.svg" alt="" width="96" height="96" />
  <h1>Hearth and Svelte</h1>
  <button type="button" onclick={() => (fire.logs += 1)}>Logs on the fire: {fire.logs}</button>
  <p>Edit <code>src/App.svelte</code> and save. The count stays.</p>
</main>
