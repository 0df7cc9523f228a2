/**
 * SQLite, with one connection. Calls are synchronous, so that a check and the write that relies on it cannot be
 * interleaved with another request. A commit outlives the process at once, and a power cut after `durable`: waiting for
 * the disk within each commit would hold up all other requests.
 */
import { randomBytes } from "node:crypto";
import { dirname } from "node:path";
import { Kysely, SqliteDialect } from "kysely";
import Sqlite from "libsql";
import { toJson } from "../json.js";
import { messageOf } from "../refusal.js";
import { flush } from "./files.js";
import { migrate } from "./migrations.js";

type Parameter = string | number | null;
type Row = Record<string, Parameter>;

export const newId = (): string => randomBytes(10).toString("hex");
export const now = (): string => new Date().toISOString();

export class Database {
  /** The same connection, for migrations and Better Auth. */
  readonly kysely: Kysely<object>;
  private readonly statements = new Map<string, Sqlite.Statement>();
  private lastFlush: Promise<unknown> = Promise.resolve();
  private nextFlush?: Promise<void>;

  private constructor(
    private readonly sqlite: Sqlite.Database,
    private readonly file: string,
  ) {
    const database = { prepare: (sql: string) => this.prepare(sql), close: () => sqlite.close() };
    this.kysely = new Kysely({ dialect: new SqliteDialect({ database }) });
  }

  /** The exclusive lock lasts as long as the process, and keeps a second server out of the folder. */
  static async open(file: string): Promise<Database> {
    try {
      const sqlite = new Sqlite(file, { timeout: 2000 });
      sqlite.exec("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
      sqlite.exec("PRAGMA foreign_keys = ON; BEGIN EXCLUSIVE; COMMIT");
      const database = new Database(sqlite, file);
      await migrate(database.kysely);
      await flush(dirname(file));
      return database;
    } catch (error) {
      const cause = messageOf(error);
      throw new Error(`${file}: ${/is locked/.test(cause) ? "another server is using it" : cause}`);
    }
  }

  all<Selected = Row>(sql: string, ...parameters: Parameter[]): Selected[] {
    return this.prepare(sql).all(parameters) as Selected[];
  }

  /** The first column of the first row. */
  number(sql: string, ...parameters: Parameter[]): number {
    return Number(Object.values(this.all(sql, ...parameters)[0])[0]);
  }

  /** Gives the number of rows that changed. */
  run(sql: string, ...parameters: Parameter[]): number {
    return this.prepare(sql).run(parameters).changes;
  }

  transaction(work: () => void): void {
    this.sqlite.transaction(work)();
  }

  /** Waits until all commits so far are on the disk. Callers that come during one flush share the next. */
  durable(): Promise<void> {
    this.nextFlush ??= this.lastFlush.then(() => {
      this.nextFlush = undefined;
      const flushed = flush(`${this.file}-wal`);
      this.lastFlush = flushed.catch(() => {});
      return flushed;
    });
    return this.nextFlush;
  }

  close(): void {
    this.sqlite.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    this.sqlite.close();
  }

  private prepare(sql: string): Sqlite.Statement {
    const statement = this.statements.get(sql) ?? this.sqlite.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}

/** The rows of one table as plain objects. `encoded` names the columns that hold JSON or a truth value. */
export class Table<Item extends { id: string }> {
  constructor(
    protected readonly database: Database,
    private readonly name: string,
    private readonly encoded: Partial<Record<keyof Item, "json" | "boolean">> = {},
  ) {}

  get(id: string): Item | undefined {
    return this.where("id = ?", id)[0];
  }

  insert(item: Item): void {
    const columns = Object.keys(item);
    const sql = `INSERT INTO ${this.name} (${columns}) VALUES (${columns.map(() => "?")})`;
    this.database.run(sql, ...this.encode(item));
  }

  update(id: string, changes: Partial<Item>): void {
    const columns = Object.keys(changes).map((column) => `${column} = ?`);
    if (columns.length === 0) return;
    this.database.run(`UPDATE ${this.name} SET ${columns} WHERE id = ?`, ...this.encode(changes), id);
  }

  delete(id: string): void {
    this.database.run(`DELETE FROM ${this.name} WHERE id = ?`, id);
  }

  protected where(condition: string, ...parameters: Parameter[]): Item[] {
    const rows = this.database.all(`SELECT * FROM ${this.name} WHERE ${condition}`, ...parameters);
    return rows.map((row) => this.decode(row));
  }

  protected count(condition: string, ...parameters: Parameter[]): number {
    return this.database.number(`SELECT count(*) FROM ${this.name} WHERE ${condition}`, ...parameters);
  }

  private encode(item: Partial<Item>): Parameter[] {
    return Object.entries(item).map(([column, value]) => {
      const kind = this.encoded[column as keyof Item];
      if (value === null || !kind) return value as Parameter;
      return kind === "json" ? toJson(value) : Number(value);
    });
  }

  private decode(row: Record<string, unknown>): Item {
    for (const [column, kind] of Object.entries(this.encoded)) {
      if (row[column] !== null) row[column] = kind === "json" ? JSON.parse(`${row[column]}`) : row[column] === 1;
    }
    return row as Item;
  }
}
