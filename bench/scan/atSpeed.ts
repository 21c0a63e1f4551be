/** An ITC'99 design under its own transition patterns, restitched into any number of chains XORed onto one channel. */
import { buildCircuit } from '../../server/src/design/buildCircuit.ts';
import { NONE } from '../../server/src/design/circuit.ts';
import { bindSdf } from '../../server/src/design/delays/bindSdf.ts';
import type { Delays } from '../../server/src/design/delays/delays.ts';
import { literalOf, X } from '../../server/src/design/logic.ts';
import { instanceName } from '../../server/src/design/lookup.ts';
import { Random } from '../../server/src/formats/random.ts';
import { parseSdf } from '../../server/src/formats/sdf/parser.ts';
import { type SourceFile, sourceFromText, textOf } from '../../server/src/formats/source.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { readProgram } from '../../server/src/patterns/readProgram.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import { withExpectedValues } from '../../server/src/simulation/goodCircuit/expectedValues.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';
import { openInclude, readSource } from '../../server/src/workspace/io/files.ts';
import { itcScan } from '../designs.ts';
import { corpusPath, loadOrFail, writeProject } from '../support.ts';

const source = (file: string): SourceFile => readSource(corpusPath(file)).value as SourceFile;
const FLIP_FLOP = /SDFF\w+ (\w+) \([^;]*;/g;
const CLOCK = /^clock$/i;

export function atSpeedDesign(
  design: string,
  patterns: string,
  chains: number,
): { subject: Subject; delays: Delays } {
  const text = textOf(source(`kyupy/${design}.v.gz`).bytes);
  const cells = [...text.matchAll(FLIP_FLOP)].map(([body, name]) => ({
    name,
    output: /\.Q \( (.*?) \)/.exec(body)?.[1],
  }));
  const outputOf = (index: number): string => cells[index].output ?? `added${index}`;
  // Cells are dealt to the chains in turn, so that lengths differ by one at most.
  let index = -1;
  const core = text.replace(FLIP_FLOP, (body) => {
    const scanIn = ++index < chains ? `si${index}` : outputOf(index - chains);
    return body.replace(
      /\.SI \( .*? \)/,
      `.SI(${scanIn})${cells[index].output ? '' : `, .Q(added${index})`}`,
    );
  });
  const scanIns = Array.from({ length: chains }, (_, chain) => `si${chain}`);
  const tails = scanIns.map((_, back) => outputOf(cells.length - 1 - back));
  const netlist = core
    .replace(/module \w+ \(/, `$& ${scanIns}, so,`)
    .replace(
      'endmodule',
      `input ${scanIns}; output so; ${chains > 1 ? 'xor' : 'buf'} (so, ${tails});\nendmodule`,
    );
  const built = buildCircuit({
    netlists: [sourceFromText(`${design}.v`, netlist)],
    libraries: [source('libraries/saed32.lib')],
    openInclude,
  });
  if (!built.value) throw new Error(built.problems[0].message);
  const circuit = built.value;

  const stil = stilFor(
    loadOrFail(writeProject(itcScan(design, patterns))),
    cells.map(({ name }) => name),
    scanIns,
  );
  const read = readProgram(sourceFromText(`${design}.stil`, stil), { openInclude });
  if (!read.value) throw new Error(read.problems[0].message);
  const simulate = (program: TesterProgram): SimulatedTest =>
    new SimulatedTest(program, buildTestModel(circuit, program).value, 0);
  const delays = bindSdf(circuit, parseSdf(source(`kyupy/${design}.sdf.gz`)).value).value as Delays;
  return { subject: { circuit, tests: [simulate(withExpectedValues(simulate(read.value)))] }, delays };
}

/** The original's two-pulse patterns, with their unspecified bits filled at random. */
function stilFor(
  { circuit, tests: [test] }: Subject,
  cells: readonly string[],
  scanIns: readonly string[],
): string {
  const random = new Random(1);
  const ports = circuit.ports.filter(({ direction }) => direction === 'input');
  const clock = ports.find(({ name }) => CLOCK.test(name))?.name;
  const inputs = ports.filter(({ name }) => name !== clock);
  const states = new Map(
    Array.from(circuit.states.instance, (instance, state) => [instanceName(circuit, instance), state]),
  );
  const shifts = Math.ceil(cells.length / scanIns.length);

  const lanes = test.simulators
    .filter(({ block }) => block.launch === 'capture')
    .flatMap((simulator) => Array.from(simulator.block.pattern, (_, lane) => ({ simulator, lane })));
  const patterns = lanes.map(({ simulator, lane }, number) => {
    const { loadNode, launchLiteral, captureNode } = simulator.block;
    const filled = (level: number): number => (level === X ? random.below(2) : level);
    const at = (node: number): number => filled(node === NONE ? X : simulator.level(literalOf(node), lane));
    const loads = scanIns.map((name, chain) => {
      const loaded = (shift: number): number =>
        loadNode[states.get(cells[(shifts - 1 - shift) * scanIns.length + chain]) ?? NONE] ?? NONE;
      return `${name} = ${Array.from({ length: shifts }, (_, shift) => at(loaded(shift))).join('')};`;
    });
    const pulse = (levelOf: (node: number) => number): string => {
      const levels = inputs.map(({ name, net }) =>
        /reset|_se$/i.test(name) ? 0 : levelOf(circuit.nets.node[net]),
      );
      return `V { pi = ${levels.join('')}; ${clock} = P; so = X; }`;
    };
    return `"pattern ${number}": Call load { ${loads.join(' ')} so = ${(number === 0 ? 'X' : 'L').repeat(shifts)}; }
${pulse((node) => filled(simulator.level(launchLiteral[node], lane)))} ${pulse((node) => at(captureNode[node]))}`;
  });

  const names = inputs.map(({ name }) => `"${name}"`);
  const driven = [...names, ...scanIns, clock];
  return `STIL 1.0;
Signals { ${driven.map((name) => `${name} In;`).join(' ')} so Out; }
SignalGroups { pi = '${names.join('+')}'; driven = '${driven.join('+')}'; }
Timing { WaveformTable t { Period '100ns'; Waveforms {
  driven { 01 { '0ns' D/U; } } ${clock} { P { '0ns' D; '45ns' U; '55ns' D; } } so { LHX { '0ns' X; '40ns' L/H/X; } } } } }
Procedures { load { W t; C { driven = \\r${driven.length} 0; so = X; } V { test_se = 1; }
  Shift { V { ${scanIns.map((name) => `${name} = #;`).join(' ')} so = #; ${clock} = P; } } } }
Pattern p { W t; V { driven = \\r${driven.length} 0; so = X; }
${patterns.join('\n')}
Call load { ${scanIns.map((name) => `${name} = ${'0'.repeat(shifts)};`).join(' ')} so = ${'L'.repeat(shifts)}; } }`;
}
