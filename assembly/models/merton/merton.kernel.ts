import { Vector } from '../../math/vector';
import { Model } from '../model';
import { register } from '../registry';
import { Merton } from './merton';

export * from '../exports';

register((parameters: Vector): Model => new Merton(parameters));
