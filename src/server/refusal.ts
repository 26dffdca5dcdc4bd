import { STATUS_CODES } from 'node:http';
import { isInputError } from '../errors.js';

/** A message may quote what the client sent, which can be as long as a body. */
const LONGEST_MESSAGE = 1000;

/** In the form of Fastify's own errors. */
export interface ErrorBody {
  statusCode: number;
  error: string;
  message: string;
}

/** A request that the service will not answer. The message names the cause and the cure. */
export class Refusal extends Error {
  override name = 'Refusal';

  constructor(
    readonly statusCode: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}...` : message);
  }

  get body(): ErrorBody {
    return { statusCode: this.statusCode, error: STATUS_CODES[this.statusCode] ?? 'Error', message: this.message };
  }
}

/** Undefined for an error that is no fault of the request. */
export function asRefusal(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  return isInputError(error) ? new Refusal(400, error.message) : undefined;
}

export function bodyTooLarge(bodyLimit: number): Refusal {
  return new Refusal(413, `The body is over the limit of ${bodyLimit} bytes, packed or unpacked. Send it in parts.`);
}
