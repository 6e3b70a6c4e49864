/**
 * Calls one method of an object that Go holds.
 * @this {Record<string, (input: unknown) => unknown>}
 * @param {{method: string, input: unknown}} call
 */
(function ({ method, input }) {
  return this[method](input);
});
