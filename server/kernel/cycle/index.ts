export { advance, present, setSnapshots, start, takeWork } from './evaluate';
export { setCircuit } from './layout';
export { read, tally } from './strobe';
