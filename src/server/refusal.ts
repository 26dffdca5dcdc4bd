import { STATUS_CODES } from 'node:http';
import { isInputError } from '../errors.js';
import { withFields } from '../option-names.js';

/** A message may quote what the client sent, which can be as long as a body. */
const LONGEST_MESSAGE = 1000;

/** The codes of refusals that are no `InputError`. They are listed here, as Node's names for statuses may change. */
export const CODE_OF_STATUS: Record<number, string> = {
  400: 'bad-request',
  401: 'unauthorized',
  408: 'request-timeout',
  413: 'payload-too-large',
  415: 'unsupported-media-type',
  500: 'internal-server-error',
  503: 'service-unavailable',
  504: 'gateway-timeout',
};

/** In the form of Fastify's own errors. */
export interface ErrorBody {
  statusCode: number;
  error: string;
  message: string;
  /** That of the `InputError`, or else that of the status. */
  code: string;
  option?: string;
}

/** A request that the service will not answer. The message names the cause and the cure. */
export class Refusal extends Error {
  override name = 'Refusal';

  constructor(
    readonly statusCode: number,
    message: string,
    readonly headers: Record<string, string> = {},
    private readonly fault?: Pick<ErrorBody, 'code' | 'option'>,
  ) {
    super(message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}...` : message);
  }

  get body(): ErrorBody {
    const { statusCode, message, fault } = this;
    const error = STATUS_CODES[statusCode] ?? 'Error';
    const { code = CODE_OF_STATUS[statusCode] ?? 'error', option } = fault ?? {};
    return { statusCode, error, message, code, option };
  }
}

/** Undefined for an error that is no fault of the request. */
export function asRefusal(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  return isInputError(error) ? new Refusal(400, withFields(error.message), {}, error) : undefined;
}

export function bodyTooLarge(bodyLimit: number): Refusal {
  return new Refusal(413, `The body is over the limit of ${bodyLimit} bytes, packed or unpacked. Send it in parts.`);
}
