/** What each command of a vector file does, from the testbench's `case ( CMD )` and the cases inside it. */

export interface Route {
  /** Where its bit strings go, one each. Registers count from 1. */
  readonly fields: { readonly register: string; readonly first: number; readonly width?: number }[];
  task?: string;
}

const TOKEN =
  /\bcase\s*\(|\bendcase\b|^\s*(\d+|default)\s*:|"%b"\s*,\s*(\w+)(?:\s*\[\s*(\d+)\s*:\s*(\d+)\s*\])?|\b(\w+)\s*;/gm;

export function readRoutes(bare: string, tasks: ReadonlySet<string>): Map<string, Route> {
  const routes = usualRoutes(bare, tasks);
  const start = bare.search(/\bcase\s*\(\s*CMD\s*\)/);
  if (start < 0) return routes;
  const stated = new Map<string, Route>();
  const labels: string[] = [];
  const route = (): Route => {
    const key = labels.join(' ');
    if (!stated.has(key)) stated.set(key, { fields: [] });
    return stated.get(key) as Route;
  };
  for (const [token, label, register, first = '1', last, word] of bare.slice(start).matchAll(TOKEN)) {
    if (label !== undefined) labels[labels.length - 1] = `${Number(label)}`;
    else if (register !== undefined) {
      const width = last === undefined ? undefined : Number(last) - Number(first) + 1;
      route().fields.push({ register, first: Number(first), width });
    } else if (word !== undefined) {
      if (tasks.has(word) && !/bad_cmd/.test(word)) route().task = word;
    } else if (token !== 'endcase') labels.push('');
    else if (labels.pop() !== undefined && labels.length === 0) break;
  }
  return new Map([...routes, ...stated]);
}

/** The meanings that every version gives to its names. */
function usualRoutes(bare: string, tasks: ReadonlySet<string>): Map<string, Route> {
  const into = (register: string): Route => ({ fields: [{ register, first: 1 }] });
  const routes = new Map<string, Route>([
    ['200', into('stim_PIs')],
    ['201', into('stim_CIs')],
    ['202', into(bare.includes('resp_POs') ? 'resp_POs' : 'meas_POs')],
    ['400', { fields: [], task: 'test_cycle' }],
  ]);
  for (const task of tasks) {
    const [, mode = '1', stated] = /_TM_(\d+)_SEQ_(\d+)/.exec(task) ?? [];
    const usual = ['Scan_Preconditioning', 'Scan_Sequence'].findIndex((name) => task.startsWith(name)) + 1;
    const key = `600 ${mode} ${stated ?? usual}`;
    if (!routes.has(key)) routes.set(key, { fields: [], task });
    for (const [register, kind, chain] of usual === 2 ? bare.matchAll(/\b(stim_CR|meas_OR)_(\d+)\b/g) : [])
      routes.set(`${kind === 'stim_CR' ? 300 : 301} ${mode} ${chain}`, into(register));
  }
  return routes;
}
