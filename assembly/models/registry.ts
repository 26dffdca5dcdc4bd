import { Observations } from '../estimate/observations';
import { Vector } from '../math/vector';
import { Model } from './model';

/** Fits the overlapping windows of one firm's evenly spaced rows, and shares the work between them. */
export interface History {
  /** Fills the record as `fitSeries` would. False for a window that needs a fit of its own. */
  fit(first: i32, last: i32, changeRow: i32, request: Vector, record: Vector): bool;
}

export let createModel: (parameters: Vector) => Model = () => unreachable();
/** It gives null for a model whose windows cannot share their work. */
export let openHistory: (series: Observations) => History | null = () => null;

/** A model's kernel calls this once, to say which model stands behind exports.ts. */
export function register<Subclass extends Model>(): void {
  createModel = (parameters: Vector): Model => instantiate<Subclass>(parameters);
}

export function registerHistory(open: (series: Observations) => History | null): void {
  openHistory = open;
}

/** A model that is ready to price. Give `asset` wherever it is known: see `anchorAt`. */
export function preparedModel(parameters: Vector, asset: f64 = NaN): Model {
  const model = createModel(parameters);
  model.anchorAt(asset);
  model.prepare();
  return model;
}
