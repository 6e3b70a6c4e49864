// Calls one method of an object that Go holds.
(/** @this {Record<string, (input: unknown) => unknown>} */
function (/** @type {{method: string, input: unknown}} */ { method, input }) {
  return this[method](input);
});
