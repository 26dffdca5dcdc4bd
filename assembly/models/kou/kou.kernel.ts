import { Vector } from '../../math/vector';
import { Model } from '../model';
import { register } from '../registry';
import { Kou } from './kou';

export * from '../exports';

register((parameters: Vector): Model => new Kou(parameters));
