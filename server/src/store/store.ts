/** The data folder: the database, two secrets, and a folder for each instance and each task. */
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { Database } from "./database.js";
import { EmailTable } from "./emails.js";
import { type InstanceRow, InstanceTable } from "./instances.js";
import { TaskTable } from "./tasks.js";
import { TokenTable, UserTable } from "./users.js";

export class Store {
  readonly users: UserTable;
  readonly tokens: TokenTable;
  readonly instances: InstanceTable;
  readonly tasks: TaskTable;
  readonly emails: EmailTable;

  private constructor(
    private readonly folder: string,
    readonly database: Database,
  ) {
    this.users = new UserTable(database);
    this.tokens = new TokenTable(database);
    this.instances = new InstanceTable(database);
    this.tasks = new TaskTable(database);
    this.emails = new EmailTable(database);
  }

  static async open(folder: string): Promise<Store> {
    mkdirSync(folder, { recursive: true });
    const file = join(folder, "biqsolve.db");
    const isNew = !existsSync(file);
    for (const kind of ["instances", "tasks"]) {
      mkdirSync(join(folder, kind), { recursive: true });
      if (isNew && readdirSync(join(folder, kind)).length > 0) {
        throw new Error(`${join(folder, kind)} holds files, but there is no database; choose another data folder`);
      }
    }
    const store = new Store(folder, await Database.open(file));
    store.sweep("instances");
    store.sweep("tasks");
    return store;
  }

  instanceFolder(id: string): string {
    return join(this.folder, "instances", id);
  }

  instanceFile({ id, file }: InstanceRow): string {
    return join(this.instanceFolder(id), file);
  }

  taskFolder(id: string): string {
    return join(this.folder, "tasks", id);
  }

  /** With all that the user owns. None of the user's tasks may be active. */
  async deleteUser(id: string): Promise<void> {
    const { database } = this;
    const deleted = (table: string) =>
      database.all<{ id: string }>(`DELETE FROM ${table} WHERE owner = ? RETURNING id`, id).map((row) => row.id);
    const folders: string[][] = [];
    database.transaction(() => {
      folders.push(deleted("task").map((task) => this.taskFolder(task)));
      folders.push(deleted("instance").map((instance) => this.instanceFolder(instance)));
      this.users.delete(id);
    });
    await this.removeFolders(folders.flat());
  }

  /** For rows that have been deleted. It waits for that to be on the disk, or a row could come back without its files. */
  async removeFolders(folders: readonly string[]): Promise<void> {
    await this.database.durable();
    for (const folder of folders) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** A random string in the file of this name, made when it is first asked for. */
  secret(name: string): string {
    const file = join(this.folder, name);
    const kept = existsSync(file) ? readFileSync(file, "utf8").trim() : "";
    if (kept) return kept;
    const secret = randomBytes(24).toString("hex");
    writeFileSync(`${file}.partial`, `${secret}\n`, { flush: true });
    renameSync(`${file}.partial`, file);
    return secret;
  }

  /** Removes the folders of uploads that were never accepted, and of deletions that were cut short. */
  private sweep(kind: "instances" | "tasks"): void {
    for (const id of readdirSync(join(this.folder, kind))) {
      if (/^[0-9a-f]{20}$/.test(id) && !this[kind].get(id)) {
        rmSync(join(this.folder, kind, id), { recursive: true, force: true, maxRetries: 3 });
      }
    }
  }
}
