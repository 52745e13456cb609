<script setup lang="ts">
import { BarChart } from 'echarts/charts';
import { GridComponent } from 'echarts/components';
import * as echarts from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { onMounted, useTemplateRef } from 'vue';
import { useStock } from '@/stock';

echarts.use([BarChart, GridComponent, SVGRenderer]);
const { woods } = useStock();
const chart = useTemplateRef<HTMLElement>('chart');

onMounted(() => {
  echarts.init(chart.value).setOption({
    animation: false,
    xAxis: { data: woods.map(({ name }) => name) },
    yAxis: {},
    series: [{ type: 'bar', data: woods.map(({ crates }) => crates) }],
  });
});
</script>

<template>
  <el-card><div ref="chart" style="height: 320px" /></el-card>
</template>
