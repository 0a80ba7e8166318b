// Exact numbers, as the library counts in integers and a proof must not rest on rounding.

const DECIMAL = /^([-+]?)(\d*)\.?(\d*)(?:e([-+]?\d{1,3}))?$/i;

/** @param {bigint} a @param {bigint} b @returns {bigint} */
export const gcd = (a, b) => (b ? gcd(b, a % b) : a < 0n ? -a : a);

/** The least that makes them all whole. @param {Ratio[]} values */
export const commonDenominator = (values) =>
  values.reduce((common, { below }) => (common / gcd(common, below)) * below, 1n);

export class Ratio {
  /** @param {bigint} above @param {bigint} below which is above 0 */
  constructor(above, below = 1n) {
    const divisor = gcd(above, below);
    this.above = above / divisor;
    this.below = below / divisor;
  }

  /** Null if it is no number. @param {unknown} value */
  static of(value) {
    const text = typeof value === "number" || typeof value === "string" ? String(value).trim() : "";
    const [, above, below] = /^([-+]?\d+)\/(0*[1-9]\d*)$/.exec(text) ?? [];
    if (below) return new Ratio(BigInt(above), BigInt(below));
    const [, sign, whole, part, exponent = "0"] = DECIMAL.exec(text) ?? [];
    if (!whole && !part) return null;
    const [digits, shift] = [BigInt(sign + whole + part), Number(exponent) - part.length];
    const power = 10n ** BigInt(Math.abs(shift));
    return shift < 0 ? new Ratio(digits, power) : new Ratio(digits * power);
  }

  /** @param {Ratio} other */
  plus(other) {
    return new Ratio(this.above * other.below + other.above * this.below, this.below * other.below);
  }

  /** @param {Ratio} other */
  minus(other) {
    return this.plus(new Ratio(-other.above, other.below));
  }

  /** @param {Ratio | bigint} factor */
  times(factor) {
    const other = factor instanceof Ratio ? factor : new Ratio(factor);
    return new Ratio(this.above * other.above, this.below * other.below);
  }

  /** Below 0, 0 or above 0. @param {Ratio} other */
  compare(other) {
    return Number(this.minus(other).above);
  }

  /** The nearest that JSON has. */
  toNumber() {
    return Number(this.above) / Number(this.below);
  }

  toString() {
    return `${this.above}/${this.below}`;
  }
}

export const [ZERO, ONE] = [new Ratio(0n), new Ratio(1n)];
