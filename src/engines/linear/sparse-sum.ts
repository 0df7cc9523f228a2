/** A sum of sparse vectors over the columns, in time that follows their nonzeros. */
export class SparseSum {
  /** The columns that were touched since the last `clear`. Their values may have cancelled. */
  readonly columns: number[] = [];
  readonly values: Float64Array;
  private readonly isTouched: Uint8Array;

  constructor(length: number) {
    this.values = new Float64Array(length);
    this.isTouched = new Uint8Array(length);
  }

  addAt(column: number, value: number): void {
    if (!this.isTouched[column]) this.columns.push(column);
    this.isTouched[column] = 1;
    this.values[column] += value;
  }

  add({ columns, coefficients }: { columns: Int32Array; coefficients: Float64Array }, factor: number): void {
    for (let k = 0; k < columns.length; k++) this.addAt(columns[k], factor * coefficients[k]);
  }

  clear(): void {
    for (const column of this.columns) this.values[column] = this.isTouched[column] = 0;
    this.columns.length = 0;
  }
}
