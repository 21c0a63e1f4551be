import type { Command } from 'commander';
import { defineGrade } from '../functional/grade.ts';
import { defineRank } from '../functional/rank.ts';
import { defineReproduce } from '../functional/reproduce.ts';

export function define(command: Command): void {
  defineRank(command.command('rank'));
  defineGrade(command.command('grade'));
  defineReproduce(command.command('reproduce'));
}
