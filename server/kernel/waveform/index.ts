/** Waveform simulation of one pattern at a time, cell by cell, with inertial delays on arcs and wires. */
export { setWaiting, spread, wake, wakeReaders } from './cone';
export { packFinalValues, simulate } from './frame';
export { setHeap, setPulseRejection, setSingleEdge, startRun } from './gate';
export { setGraph } from './layout';
