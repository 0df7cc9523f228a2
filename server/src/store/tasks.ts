import { EventEmitter } from "node:events";
import type { Usage } from "../schemas/account.js";
import type { Paging } from "../schemas/common.js";
import type { FullOptions } from "../schemas/options.js";
import type { FileKind, Progress, Result, State, Verification } from "../schemas/task.js";
import { type Database, now, Table } from "./database.js";

export interface TaskRow {
  id: string;
  owner: string;
  instance: string;
  name: string;
  options: FullOptions;
  cores: number;
  state: State;
  note: string | null;
  published: boolean;
  notify: boolean;
  /** The user has cancelled it, and its job has yet to end. */
  stopping: boolean;
  /** Nobody sees it any more, and it goes when its job has ended. */
  deleted: boolean;
  /** Set from before a job is started until that job is known to have ended. Such a task is called active. */
  executor: string | null;
  job: string | null;
  runs: number;
  /** Runs that ended without a result, since the user last started it. */
  losses: number;
  /** The task's seconds when the user last started it, from which its time limit counts. */
  secondsBefore: number;
  progress: Progress | null;
  /** Without the solution. */
  result: Result | null;
  verification: Verification | null;
  error: string | null;
  files: FileKind[];
  bytes: number;
  createdAt: string;
  /** Its place in the queue, and the time before which it does not start. */
  dueAt: string | null;
  startAt: string | null;
  startedAt: string | null;
  endedAt: string | null;
}

export interface TaskFilter extends Paging {
  state?: State;
  instance?: string;
}

export const hasEnded = ({ state }: { state: State }): boolean => ["done", "failed", "cancelled"].includes(state);

const PUBLIC = `published = 1 AND deleted = 0 AND state IN ('done', 'cancelled') AND result IS NOT NULL
  AND owner IN (SELECT id FROM user WHERE role IN ('admin', 'member'))`;

export class TaskTable extends Table<TaskRow> {
  /** Emits a task's id when the task has changed, in the middle of any transaction that changes it. */
  readonly changes = new EventEmitter().setMaxListeners(0);

  constructor(database: Database) {
    super(database, "task", {
      options: "json",
      progress: "json",
      result: "json",
      verification: "json",
      files: "json",
      published: "boolean",
      notify: "boolean",
      stopping: "boolean",
      deleted: "boolean",
    });
  }

  override update(id: string, changes: Partial<TaskRow>): void {
    super.update(id, changes);
    this.changes.emit(id);
  }

  override delete(id: string): void {
    super.delete(id);
    this.changes.emit(id);
  }

  owned(id: string, owner: string): TaskRow | undefined {
    return this.where("id = ? AND owner = ? AND deleted = 0", id, owner)[0];
  }

  list(owner: string, filter: TaskFilter): { rows: TaskRow[]; total: number } {
    const { limit = 100, offset = 0, search = "", state = null, instance = null } = filter;
    const condition = `owner = ? AND deleted = 0 AND instr(lower(name), lower(?))
      AND state = coalesce(?, state) AND instance = coalesce(?, instance)`;
    const values = [owner, search, state, instance];
    const rows = this.where(`${condition} ORDER BY rowid DESC LIMIT ? OFFSET ?`, ...values, limit, offset);
    return { rows, total: this.count(condition, ...values) };
  }

  published(id: string): TaskRow | undefined {
    return this.where(`id = ? AND ${PUBLIC}`, id)[0];
  }

  listPublished({ limit = 100, offset = 0, search = "" }: Paging): { rows: TaskRow[]; total: number } {
    const names = "name || ' ' || (SELECT name FROM instance WHERE id = task.instance)";
    const condition = `${PUBLIC} AND instr(lower(${names}), lower(?))`;
    const rows = this.where(`${condition} ORDER BY endedAt DESC LIMIT ? OFFSET ?`, search, limit, offset);
    return { rows, total: this.count(condition, search) };
  }

  active(): TaskRow[] {
    return this.where("executor IS NOT NULL");
  }

  underWay(owner: string): TaskRow[] {
    return this.where("owner = ? AND state IN ('queued', 'running')", owner);
  }

  /** Each user's first task that is due, the one that has waited longest first. */
  heads(): TaskRow[] {
    const first = `SELECT rowid FROM task WHERE owner = user.id AND state = 'queued' AND executor IS NULL
      AND dueAt <= ? ORDER BY dueAt, rowid LIMIT 1`;
    return this.where(`rowid IN (SELECT (${first}) FROM user) ORDER BY dueAt, rowid`, now());
  }

  countOn(instance: string): number {
    return this.count("instance = ?", instance);
  }

  usageOf(owner: string): Usage {
    const { database } = this;
    return {
      cores: database.number("SELECT total(cores) FROM task WHERE owner = ? AND executor IS NOT NULL", owner),
      bytes: database.number("SELECT total(bytes) FROM task WHERE owner = ?", owner),
      tasks: this.count("owner = ? AND state IN ('draft', 'queued', 'running')", owner),
    };
  }
}
