export { setGraph } from './layout';
export { readDriven, setPropagation, settle, simulateAll } from './propagate';
export { scoreStems, setScreen, trace } from './screen';
export { probe, recount, setCosts, setTally, totalCost } from './tally';
