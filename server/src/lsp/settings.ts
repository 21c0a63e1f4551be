import * as z from 'zod';
import { DEFAULT_SETTINGS, LENS_DENSITIES, type Settings } from '../protocol/settings.ts';

const MOST_WORKERS = 64;

/** The editor marks a wrong value in the user's settings, but still sends it. Its default stands in. */
const schema = z
  .object({
    lensDensity: z.enum(LENS_DENSITIES).catch(DEFAULT_SETTINGS.lensDensity),
    lowestProbability: z.number().min(0).max(100).catch(DEFAULT_SETTINGS.lowestProbability),
    suspectsInProblems: z.boolean().catch(DEFAULT_SETTINGS.suspectsInProblems),
    workers: z.int().min(1).max(MOST_WORKERS).catch(DEFAULT_SETTINGS.workers),
  })
  .catch(DEFAULT_SETTINGS);

export const settingsFrom = (sent: unknown): Settings => schema.parse(sent);
