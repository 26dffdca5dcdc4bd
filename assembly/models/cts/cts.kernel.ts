import { Vector } from '../../math/vector';
import { Model } from '../model';
import { register } from '../registry';
import { Cts } from './cts';

export * from '../exports';

register((parameters: Vector): Model => new Cts(parameters));
