/** An element and not a string, because ECharts would read a turbine's name in one as HTML. */
function formatter(shown) {
  const tips = new Set([shown].flat().map(({ data }) => data?.tip));
  const element = document.createElement('div');
  element.className = 'plot-tooltip';
  element.style.cssText = 'white-space: pre-line; max-width: 16rem; font-size: 12px';
  element.textContent = [...tips].filter(Boolean).join('\n');
  return element;
}

export const tooltip = (trigger) => ({ trigger, formatter, confine: true });
