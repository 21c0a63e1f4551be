/** A memory between two copies of a combinational benchmark: the first writes it, and the second is fed by it. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpusPath, scratchFolder, writeProject } from './support.ts';

/**
 * The writer's first outputs are the data and its next the address; the rest are outputs of the design. The reader's
 * first inputs take the data that is read, and its next are also the address. Returns the project file.
 */
export function memoryBetween(name: string, addressBits: number, dataBits: number): string {
  const core = corpusPath(`iscas/${name}.v`);
  const text = readFileSync(core, 'utf8');
  const [inputs, outputs] = ['input', 'output'].map((keyword) =>
    (new RegExp(`^\\s*${keyword}\\s([^;]*);`, 'm').exec(text)?.[1] ?? '')
      .split(',')
      .map((port) => port.trim()),
  );
  const nets = (side: string, ports: readonly string[]): string[] => ports.map((port) => `${side}_${port}`);
  const instance = (side: string): string =>
    `${name} ${side} (${[...inputs, ...outputs].map((port) => `.${port}(${side}_${port})`)});`;
  const [written, read] = [nets('writer', outputs), nets('reader', inputs)];
  const used = dataBits + addressBits;
  const topInputs = ['clock', 'enable', ...nets('writer', inputs), ...read.slice(dataBits)];
  const topOutputs = [...written.slice(used), ...nets('reader', outputs)];
  const folder = scratchFolder();
  writeFileSync(
    join(folder, 'top.v'),
    `module ram (input clock, input enable, input [${addressBits - 1}:0] wa, input [${dataBits - 1}:0] wd, input [${addressBits - 1}:0] ra, output [${dataBits - 1}:0] rd);
endmodule
module top (${[...topInputs, ...topOutputs]});
  input ${topInputs};
  output ${topOutputs};
  wire ${[...written.slice(0, used), ...read.slice(0, dataBits)]};
  ${instance('writer')}
  ${instance('reader')}
  ram store (.clock(clock), .enable(enable), .wd({${written.slice(0, dataBits)}}), .wa({${written.slice(dataBits, used)}}), .rd({${read.slice(0, dataBits)}}), .ra({${read.slice(dataBits, used)}}));
endmodule
`,
  );
  const ports = {
    clock: 'clock',
    writeEnable: 'enable',
    writeAddress: 'wa',
    writeData: 'wd',
    readAddress: 'ra',
    readData: 'rd',
  };
  return writeProject(
    { netlist: [core, 'top.v'], top: 'top', memories: [{ cell: 'ram', ...ports }] },
    folder,
  );
}
