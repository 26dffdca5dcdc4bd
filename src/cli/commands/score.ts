import type { Command } from 'commander';
import { addScoreFlags, score, type ScoreFlags } from '../score/score-command.js';

export function define(command: Command): void {
  addScoreFlags(command)
    .addHelpText('after', '\nExample:\n  firmvalue score examples/simulated-panel.csv --horizon 1,5')
    .action((sources: string[], flags: ScoreFlags) => score(sources, flags, command));
}
