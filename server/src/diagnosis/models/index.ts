import type { DefectModel } from '../hypothesis.ts';
import { bridgeModel } from './bridge.ts';
import { cellModel } from './cell.ts';
import { openModel } from './open.ts';
import { intermittentModel, stuckAtModel } from './stuckAt.ts';
import { transitionModel } from './transition.ts';
import { unknownModel } from './unknown.ts';
import { unsteadyModel } from './unsteady.ts';

/** Models with no freedom come first: their scores let the others skip most of their work. */
export const RIGID_MODELS: readonly DefectModel[] = [stuckAtModel, transitionModel];

export const LOGIC_MODELS: readonly DefectModel[] = [
  ...RIGID_MODELS,
  intermittentModel,
  cellModel,
  unknownModel,
  openModel,
  unsteadyModel,
  bridgeModel,
];
