/**
 * The service's HTTP errors are `InputError`s too, so that they cross threads like any other. The code determines the
 * status.
 */
import { STATUS_CODES } from 'node:http';
import { InputError, type ErrorCode } from '../errors.js';
import { withFields } from '../option-names.js';

/** A message may quote what the client sent, which can be as long as a body. */
const LONGEST_MESSAGE = 1000;

/** The codes are listed here because Node's names for statuses may change. Any other code has the status 400. */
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
/** Nobody receives a 499, which proxies log for a client that has hung up. */
const ALL_CODES: Record<number, string> = { ...CODE_OF_STATUS, 499: 'hung-up' };

/** In the form of Fastify's own errors. */
export interface ErrorBody {
  statusCode: number;
  error: string;
  message: string;
  code: string;
  option?: string;
}

/** The message names the cause and the cure. */
export function httpError(status: number, message: string): InputError {
  return new InputError(message, ALL_CODES[status] as ErrorCode);
}

export function errorBody({ message: text, code, option }: InputError): ErrorBody {
  const statusCode = Number(Object.entries(ALL_CODES).find(([, known]) => known === code)?.[0] ?? 400);
  const whole = withFields(text);
  const message = whole.length > LONGEST_MESSAGE ? `${whole.slice(0, LONGEST_MESSAGE)}...` : whole;
  return { statusCode, error: STATUS_CODES[statusCode] ?? 'Error', message, code, option };
}

export function bodyTooLarge(bodyLimit: number): InputError {
  return httpError(413, `The body is over the limit of ${bodyLimit} bytes, packed or unpacked. Send it in parts.`);
}
