export { advance, present, setSnapshots, start, takeWork } from './evaluate';
export { setBanks, setCircuit } from './layout';
export { read, tally } from './strobe';
