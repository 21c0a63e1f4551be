import { type PlotOptions, plot } from '@observablehq/plot';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { useSize } from './controls.tsx';

interface Props {
  readonly label: string;
  readonly options: (width: number) => PlotOptions;
}

/** A plot as wide as its container. */
export function Chart({ label, options }: Props): JSX.Element {
  const [ref, { width }] = useSize();
  useEffect(() => {
    if (width === 0) return;
    const chart = plot({ width, ariaLabel: label, ...options(width) });
    // The content security policy allows no inline style sheet; theme.css stands in for it.
    chart.querySelector('style')?.remove();
    ref.current?.replaceChildren(chart);
  }, [width, options]);
  return <div class="chart" ref={ref} />;
}
