// Printing: whether it is under way, and charts for it.

import { evidenceThemeLight } from '@evidence-dev/component-utilities/echartsThemes';
import { init } from 'echarts';
import { flush } from 'svelte/internal';
import { readable } from 'svelte/store';

/** 180 mm, which fits A4 and Letter within the margins of +layout.svelte. */
export const PAPER_PIXELS = 680;

export const isPrinting = readable(false, (set) => {
  set(false); // The page that was printed may have been left before the printing ended.
  const events = ['beforeprint', 'afterprint'];
  function follow({ type }) {
    set(type === 'beforeprint');
    // The browser takes the page as it is when the event ends, so this cannot wait for Svelte.
    flush();
  }
  events.forEach((type) => globalThis.addEventListener?.(type, follow));
  return () => events.forEach((type) => globalThis.removeEventListener?.(type, follow));
});

/** An action that draws a chart as lines and text, which stay sharp and small in a PDF. */
export function drawn(node, { config, height }) {
  const chart = init(node, evidenceThemeLight, { renderer: 'svg', width: PAPER_PIXELS, height });
  chart.setOption({ ...config, animation: false });
  return { destroy: () => chart.dispose() };
}
