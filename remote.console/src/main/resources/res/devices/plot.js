// The last half minute of one of a device's values.

import {h, setText} from '../core/dom.js';
import {measure} from '../core/format.js';
import uPlot from '../uplot/uPlot.esm.js';

const WINDOW_S = 30;
const DRAW_S = 0.25;
const HEIGHT = 54;
/** The smallest span of the plot, by unit, so that a little noise does not fill it. */
const LEAST_SPAN = {fraction: 0.5, A: 0.5};
const USUAL_LEAST_SPAN = 10;

const now = () => performance.now() / 1000;

function bounds(low, high, unit) {
  const span = Math.max(high - low, LEAST_SPAN[unit] ?? USUAL_LEAST_SPAN);
  const floor = low >= 0 && high <= span ? 0 : (low + high - span) / 2;
  return [floor, floor + span];
}

function makeChart(element) {
  const colour = name => () => getComputedStyle(element).getPropertyValue(name);
  return new uPlot({
    width: element.clientWidth,
    height: HEIGHT,
    padding: [17, 0, 3, 0],
    legend: {show: false},
    cursor: {show: false},
    select: {show: false},
    axes: [{show: false}, {show: false}],
    scales: {x: {time: false, auto: false}, y: {auto: false}},
    series: [{}, {
      stroke: colour('--accent'),
      fill: colour('--accent-wash'),
      width: 1.5,
      points: {show: false},
      paths: uPlot.paths.stepped({align: 1}),
    }],
  }, [[], []], element);
}

export function rollingPlot() {
  const extent = h('span', {class: 'extent'});
  const element = h('div', {class: 'plot', 'aria-hidden': 'true'}, extent);
  /** `{at, reading}`, oldest first. The reading is null from where the data was stale. */
  const samples = [];
  let chart = null;
  let quantity;
  let unit;
  let inView = false;
  let drawn = '';

  function draw() {
    const end = now();
    while (samples.length > 1 && samples[1].at < end - WINDOW_S) {
      samples.shift();
    }
    if (!inView || document.hidden || samples.length === 0) {
      return;
    }
    const values = samples.map(({reading}) => reading?.[quantity] ?? null);
    const width = element.clientWidth;
    // A constant value needs no redrawing once its line spans the plot.
    const level = values.every(value => value === values[0]);
    const length = Math.min(Math.floor(end - samples[0].at), WINDOW_S);
    const picture = `${width} ${quantity} ${level ? `${values[0]} for ${length}` : end}`;
    if (picture !== drawn) {
      drawn = picture;
      paint(values, end, width);
    }
  }

  function paint(values, end, width) {
    const known = values.filter(value => value !== null);
    const [low, high] = known.length > 0 ? [Math.min(...known), Math.max(...known)] : [0, 0];
    const [min, max] = bounds(low, high, unit);
    chart ??= makeChart(element);
    if (chart.width !== width) {
      chart.setSize({width, height: HEIGHT});
    }
    chart.batch(() => {
      chart.setData([[...samples.map(({at}) => at), end], [...values, values.at(-1)]], false);
      chart.setScale('x', {min: end - WINDOW_S, max: end});
      chart.setScale('y', {min, max});
    });
    const [from, to] = [measure(low, unit), measure(high, unit)];
    setText(extent, from.number === to.number ? '' : `${from.number} to ${to.number} ${to.unit}`);
  }

  function update(reading, plotted, stale) {
    quantity = plotted;
    unit = reading.units[plotted];
    const sample = stale ? null : reading;
    if (samples.at(-1)?.reading !== sample) {
      samples.push({at: now(), reading: sample});
    }
  }

  const watcher = new IntersectionObserver(entries => (inView = entries.at(-1).isIntersecting));
  watcher.observe(element);
  const timer = setInterval(draw, DRAW_S * 1000);

  function dispose() {
    clearInterval(timer);
    watcher.disconnect();
    chart?.destroy();
  }

  return {element, update, dispose};
}
