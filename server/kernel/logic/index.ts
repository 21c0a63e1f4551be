export { setChunks, setGraph, takeWork } from './layout';
export { match } from './match';
export { nextNotable, setNotable } from './notable';
export { copiedBytes } from './pages';
export { readDriven, readFollowing, setPropagation, settle, simulateAll, simulateNodes } from './propagate';
export { compareKey, forgetResponses, respondToFault, respondToForces } from './responses';
export { scoreStems, setScreen, trace } from './screen';
export { probe, recount, setCosts, setTally, totalUnsureCost } from './tally';
export { setTrace } from './trace';
