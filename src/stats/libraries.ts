/** Loaded on first use, so that importing the package stays quick while its functions stay synchronous. */
import { createRequire } from 'node:module';
import type * as LinearAlgebra from 'ml-matrix';

/** The package's export map hides its own declarations from TypeScript. */
interface Cephes {
  gamma(x: number): number;
  /** ln Gamma. */
  lgam(x: number): number;
  /** The regularised lower incomplete gamma function. */
  igam(a: number, x: number): number;
  /** The regularised upper incomplete gamma function. */
  igamc(a: number, x: number): number;
  /** The regularised incomplete beta function. */
  incbet(a: number, b: number, x: number): number;
  /** Digamma. */
  psi(x: number): number;
  /** Hurwitz's zeta function. */
  zeta(s: number, q: number): number;
}

const load = createRequire(import.meta.url);

export function cephes(): Cephes {
  return load('cephes');
}

export function linearAlgebra(): typeof LinearAlgebra {
  return load('ml-matrix');
}
