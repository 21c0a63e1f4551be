import { type BinaryProgram, solveBinaryProgram } from '../../testgen/integerProgram.ts';
import { serveJobs } from '../workers/serveJobs.ts';

export const solverJobs = {
  solve: ({ program, seconds }: { program: BinaryProgram; seconds: number }) =>
    solveBinaryProgram(program, seconds),
};

export default serveJobs(solverJobs);
