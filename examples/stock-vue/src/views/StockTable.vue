<script setup lang="ts">
import { storeToRefs } from 'pinia';
import { useStock } from '@/stock';

const { woods } = storeToRefs(useStock());
</script>

<template>
  <el-table :data="woods" stripe>
    <el-table-column prop="name" label="Wood" />
    <el-table-column label="Crates">
      <template #default="{ row }"><el-input-number v-model="row.crates" :min="0" /></template>
    </el-table-column>
  </el-table>
</template>
