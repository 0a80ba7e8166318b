export class InputError extends Error {
  /** @param {string} field @param {string} cause */
  constructor(field, cause) {
    super(field ? `${field}: ${cause}` : cause);
    this.name = "InputError";
    this.field = field;
    this.reason = cause;
  }
}
