import { join } from 'node:path';
import { proposeProject, writeProposal } from '../../server/src/workspace/init/createProject.ts';
import { checkProject } from '../../server/src/workspace/project/checkProject.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { projectSchema } from '../../server/src/workspace/project/projectSchema.ts';

/** STIL for a combinational design: every row of its inputs, with the outputs that `answer` gives as bits. */
export function everyRow(inputs, outputs, answer, isWanted = () => true) {
  const names = (list) => list.split(' ');
  const rows = Array.from({ length: 2 ** names(inputs).length }, (_, row) =>
    names(inputs).map((_name, bit) => (row >> bit) & 1),
  ).filter((bits) => isWanted(...bits));
  const vectors = rows.map((bits, index) => {
    const expected = [answer(...bits)].flat().map((level) => (level === undefined ? 'X' : level ? 'H' : 'L'));
    return `"pattern ${index}": V { ins = ${bits.join('')}; outs = ${expected.join('')}; }`;
  });
  return `STIL 1.0;
Signals { ${names(inputs).join(' In; ')} In; ${names(outputs).join(' Out; ')} Out; }
SignalGroups { ins = '${names(inputs).join(' + ')}'; outs = '${names(outputs).join(' + ')}'; }
Timing { WaveformTable t { Period '100ns'; Waveforms { ins { 01 { '0ns' D/U; } } outs { LHX { '0ns' X; '40ns' L/H/X; } } } } }
Pattern main { W t;
${vectors.join('\n')}
}`;
}

export const check = (folder) => checkProject(loadProject(folder));

export const messagesOf = ({ problems }) =>
  problems.map(({ severity, message }) => `${severity}: ${message}`);

/** Runs `init`, holds its project against the schema, and runs `check`. */
export function init(folder) {
  const proposal = proposeProject(folder);
  writeProposal(proposal);
  const leftOut = Object.fromEntries(
    proposal.leftOut.map(({ file, reason }) => [file.slice(join(folder, '/').length), reason]),
  );
  return { ...proposal, leftOut, settings: projectSchema.parse(JSON.parse(proposal.text)), ...check(folder) };
}
