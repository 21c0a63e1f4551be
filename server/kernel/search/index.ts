export { choose, clearCube, implyCube, levels } from './cube';
export { takeWork } from './imply';
export { allocate, setGraph } from './layout';
export { addEffect, buildMiter } from './miter';
export { endSearch, search, start } from './search';
