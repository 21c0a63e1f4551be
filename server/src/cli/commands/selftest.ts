import type { Command } from 'commander';
import { defineMonitors } from '../selftest/monitors.ts';
import { defineReseed } from '../selftest/reseed.ts';

export function define(command: Command): void {
  defineReseed(command.command('reseed'));
  defineMonitors(command.command('monitors'));
}
