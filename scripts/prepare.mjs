/** Run by npm before it packs, or installs from git. Neither a fresh clone nor a global install has the packages yet. */
import { installAndBuild } from './setup.mjs';

installAndBuild();
