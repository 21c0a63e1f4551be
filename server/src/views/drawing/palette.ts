import { createContext } from 'preact';

/** For a file that stands alone, in plain colours that any drawing program reads. */
export const PRINT_PALETTE = {
  paper: '#ffffff',
  ink: '#1f2328',
  muted: '#646c76',
  error: '#cf222e',
  suspect: '#8237e0',
  pass: '#12753a',
  critical: '#f7c948',
};

export type Palette = typeof PRINT_PALETTE;

/** By default the colours follow the page's theme. */
export const PaletteContext = createContext(
  Object.fromEntries(Object.keys(PRINT_PALETTE).map((name) => [name, `var(--${name})`])) as Palette,
);
