import { Vector } from '../math/vector';
import { Model } from './model';

let factory: ((parameters: Vector) => Model) | null = null;

/** A model's kernel calls this once, to say which model stands behind exports.ts. */
export function register(create: (parameters: Vector) => Model): void {
  factory = create;
}

export function createModel(parameters: Vector): Model {
  return (factory as (parameters: Vector) => Model)(parameters);
}
