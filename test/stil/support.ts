import { sourceFromText } from '../../server/src/formats/source.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { characterAt } from '../../server/src/patterns/testerBits.ts';

export const HEAD = `STIL 1.0 { Design 2005; }
Header { Title "it's {"; History { Ann {* a } b *} } }
Signals { ck In; a In; b In; si In; si2 In; d[3..0] In; so Out; so2 Out; y Out; io InOut; vdd Supply; }
SignalGroups {
  ins = 'ck + a + "b" + si + si2 + d[3..0]'; outs = 'so + so2 + y'; "_si" = '"si"' { ScanIn; }
  "_pi" = 'a + io'; "_po" = 'y + io'; "_io" = 'io' { WFCMap { 0X->0; 1X->1; ZX->Z; 1H->A; 0->L; 1->H; } }
}
Timing { WaveformTable t { Period '100ns'; Waveforms {
  'ins + io' { 01ZN { '0ns' D/U/Z/N; } } ck { P { '0ns' D; '45ns' U; '55ns' D; } }
  'outs + io' { LHTX { '0ns' Z; '40ns' L/H/T/X; } } io { A { '0ns' U; '40ns' H; } } } } }
`;

export function readStil(text, includes = {}) {
  const openInclude = (name) =>
    name in includes ? sourceFromText(name, includes[name]) : { failure: 'there is no such file' };
  return readProgram(sourceFromText('main.stil', text), { openInclude });
}

export function run(text, includes = {}) {
  const { value, problems } = readStil(text, includes);
  if (!value) throw new Error(`${problems[0].line}: ${problems[0].message}`);
  return value;
}

/** Each signal's character in every cycle; a dot before it has one. */
export function trace(program, names) {
  const of = (name) => {
    const signal = program.signals.findIndex((candidate) => candidate.name === name);
    const codes = Array.from({ length: program.cycles }, (_, cycle) =>
      characterAt(program, { cycle, signal }),
    );
    return String.fromCharCode(...codes).replaceAll('\0', '.');
  };
  return Object.fromEntries(names.map((name) => [name, of(name)]));
}
