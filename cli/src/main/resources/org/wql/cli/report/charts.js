// Draws each .chart element with ECharts. Names reach the page only as SVG text, never as HTML.
'use strict';

const BLUE = '#2f6fb0';
const ORANGE = '#e8792b';
const INK = '#1f2933';
const BAR_PITCH = 30;
const TIME_UNITS = [['d', 86400], ['h', 3600], ['min', 60], ['s', 1]];

// The unit in which an axis shows these values.
function scaleFor(unit, points) {
  if (unit === 'probability') return {suffix: '%', size: 0.01};
  if (unit !== 'time') return {suffix: '', size: 1};
  const largest = Math.max(...points.map(point => Math.abs(point.value ?? 0)));
  const [symbol, size] = TIME_UNITS.find(([, seconds]) => largest >= 3 * seconds) ?? ['s', 1];
  return {suffix: ' ' + symbol, size};
}

function valueAxis(scale, more) {
  const formatter = value => Number(value.toPrecision(6)) + scale.suffix;
  return {type: 'value', axisLabel: {formatter}, ...more};
}

function nameAxis(rows, width) {
  return {
    type: 'category',
    inverse: true,
    data: rows.map(row => row.label),
    axisTick: {show: false},
    axisLabel: {color: INK, interval: 0, width, overflow: 'truncate'},
  };
}

function nameWidth(rows, element) {
  const longest = Math.max(...rows.map(row => row.label.length));
  return Math.min(7.5 * longest, 0.6 * element.clientWidth);
}

function distribution({percentiles, marked}, unit) {
  const scale = scaleFor(unit, percentiles);
  const at = rank => [percentiles[rank - 1].value / scale.size, rank];
  const wording = rank => `${rank}% within ${percentiles[rank - 1].text}`;
  const nearLeftEdge = rank => at(rank)[0] < 0.2 * at(99)[0];
  const mark = rank => ({
    value: at(rank),
    label: {formatter: () => wording(rank), ...(nearLeftEdge(rank) && {position: 'right', offset: [0, 8]})},
  });
  return {
    height: 360,
    option: {
      grid: {left: 50, right: 30, top: 20, bottom: 30},
      tooltip: {trigger: 'axis', renderMode: 'richText', formatter: ([point]) => wording(point.value[1])},
      xAxis: valueAxis(scale),
      yAxis: valueAxis({suffix: '%'}, {max: 100}),
      series: [
        {
          type: 'line', step: 'end', showSymbol: false, color: BLUE, areaStyle: {opacity: 0.12},
          data: percentiles.map((_, index) => at(index + 1)),
        },
        {
          type: 'scatter', color: ORANGE, symbolSize: 9, itemStyle: {opacity: 1}, z: 5,
          label: {show: true, position: 'left', offset: [0, -6], color: INK},
          data: marked.map(mark),
        },
      ],
    },
  };
}

// Bars start at the unchanged result, so they are drawn as differences from it.
function tornado({inputs, base, by}, unit, element) {
  const ends = inputs.flatMap(input => [input.low, input.high]);
  const change = point => point.value - (base.value ?? 0);
  const scale = scaleFor(unit, ends.map(point => ({value: change(point)})));
  const width = nameWidth(inputs, element);
  const series = (side, name, color) => ({
    type: 'bar', name, color, barGap: '-100%',
    data: inputs.map(input => ({
      value: change(input[side]) / scale.size,
      label: {
        show: input[side].text !== base.text,
        color: INK,
        position: change(input[side]) < 0 ? 'left' : 'right',
        formatter: () => input[side].text,
      },
    })),
  });
  const names = nameAxis(inputs, width);
  return {
    height: 90 + BAR_PITCH * inputs.length,
    option: {
      legend: {},
      grid: {left: width + 16, right: 30, top: 34, bottom: 50},
      xAxis: valueAxis(scale, {
        boundaryGap: ['12%', '12%'], name: `change from ${base.text ?? 0}`, nameLocation: 'middle', nameGap: 28,
      }),
      yAxis: names,
      series: [series('low', `input ${by} lower`, BLUE), series('high', `input ${by} higher`, ORANGE)],
    },
  };
}

function bars({bars}, unit, element) {
  const scale = scaleFor(unit, bars.map(bar => bar.amount));
  const width = nameWidth(bars, element);
  return {
    height: 36 + BAR_PITCH * bars.length,
    option: {
      grid: {left: width + 16, right: 90, top: 6, bottom: 28},
      xAxis: valueAxis(scale),
      yAxis: nameAxis(bars, width),
      series: [{
        type: 'bar', color: BLUE,
        label: {show: true, position: 'right', color: INK, formatter: bar => bars[bar.dataIndex].amount.text ?? ''},
        data: bars.map(bar => bar.amount.value / scale.size),
      }],
    },
  };
}

for (const element of document.querySelectorAll('.chart')) {
  const {kind, chart, unit} = element.dataset;
  const {height, option} = {distribution, tornado, bars}[kind](JSON.parse(chart), unit, element);
  element.style.height = height + 'px';
  const drawn = echarts.init(element, null, {renderer: 'svg'});
  drawn.setOption({animation: false, ...option});
  window.addEventListener('resize', () => drawn.resize());
}
