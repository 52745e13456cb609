// The file itself is served from uPlot's WebJar.
export { default } from 'uplot';
