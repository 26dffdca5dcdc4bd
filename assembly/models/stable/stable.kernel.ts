import { Vector } from '../../math/vector';
import { Model } from '../model';
import { register } from '../registry';
import { Stable } from './stable';

export * from '../exports';

register((parameters: Vector): Model => new Stable(parameters));
