import type { Paging } from "../schemas/common.js";
import type { Reading, ReadOptions } from "../schemas/instance.js";
import { type Database, Table } from "./database.js";

export interface InstanceRow {
  id: string;
  owner: string;
  name: string;
  description: string;
  /** Its name on the disk. */
  file: string;
  bytes: number;
  sha256: string;
  options: ReadOptions;
  reading: Reading;
  createdAt: string;
}

/** What even an empty file or task counts for, so that storage also limits their number. */
export const LEAST_BYTES = 4096;

export class InstanceTable extends Table<InstanceRow> {
  constructor(database: Database) {
    super(database, "instance", { options: "json", reading: "json" });
  }

  owned(id: string, owner: string): InstanceRow | undefined {
    return this.where("id = ? AND owner = ?", id, owner)[0];
  }

  list(owner: string, { limit = 100, offset = 0, search = "" }: Paging): { rows: InstanceRow[]; total: number } {
    const condition = "owner = ? AND instr(lower(name), lower(?))";
    const rows = this.where(`${condition} ORDER BY rowid DESC LIMIT ? OFFSET ?`, owner, search, limit, offset);
    return { rows, total: this.count(condition, owner, search) };
  }

  bytesOf(owner: string): number {
    return this.database.number("SELECT total(max(bytes, ?)) FROM instance WHERE owner = ?", LEAST_BYTES, owner);
  }
}
