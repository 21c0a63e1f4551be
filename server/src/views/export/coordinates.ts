export { coordinatesCsv } from './csv.ts';
