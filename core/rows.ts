/** Some rows of a table that is `width` numbers wide. */
export function gatherRows(values: Float64Array, width: number, rows: Uint32Array): Float64Array {
  const gathered = new Float64Array(rows.length * width);
  for (let n = 0, at = 0; n < rows.length; n++) {
    for (let c = 0; c < width; c++) gathered[at++] = values[rows[n] * width + c];
  }
  return gathered;
}
