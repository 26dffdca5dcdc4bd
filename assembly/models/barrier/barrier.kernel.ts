import { Vector } from '../../math/vector';
import { Model } from '../model';
import { register } from '../registry';
import { Barrier } from './barrier';

export * from '../exports';

register((parameters: Vector): Model => new Barrier(parameters));
