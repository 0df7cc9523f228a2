/** What a user may have, and has. */
import type { Executor } from "../executors/executor.js";
import type { Account, Limits, Usage } from "../schemas/account.js";
import type { FullOptions } from "../schemas/options.js";
import { MEGABYTE, type Settings } from "../settings.js";
import type { Store } from "../store/store.js";
import { OWNER, type UserRow } from "../store/users.js";

export class Quotas {
  constructor(
    private readonly settings: Settings,
    private readonly store: Store,
    private readonly budget: Executor["budget"],
  ) {}

  /** The server's limits are for members. */
  limitsOf(id: string): Limits {
    const user = this.store.users.get(id);
    return { ...(user?.role !== "admin" && this.settings.limits), ...user?.limits };
  }

  usageOf(id: string): Usage {
    const usage = this.store.tasks.usageOf(id);
    return { ...usage, bytes: usage.bytes + this.store.instances.bytesOf(id) };
  }

  freeBytes(id: string): number {
    const { storage } = this.limitsOf(id);
    return storage === undefined ? Infinity : storage * MEGABYTE - this.usageOf(id).bytes;
  }

  storageFault(id: string): string {
    return `your storage of ${this.limitsOf(id).storage} MB has no room for this; delete some tasks or instances`;
  }

  /** Why a task with these options could not run even on an idle server, if it could not. */
  obstacleTo(id: string, { ranks, threads, memory, timeLimit }: FullOptions): string | undefined {
    const { cores = Infinity, time = Infinity } = this.limitsOf(id);
    const { budget } = this;
    const asked = ranks * threads;
    if (ranks > budget.ranks) return "several ranks need a server that uses Slurm";
    if (asked > cores) return `the task asks for ${asked} cores, and your limit is ${cores}`;
    if (asked > budget.cores) return `the task asks for ${asked} cores, and the server has ${budget.cores}`;
    if (memory > budget.memory) return `the task asks for ${memory} MB of memory, and the server has ${budget.memory}`;
    if (timeLimit > time) return `the task asks for ${timeLimit} s, and your limit is ${time}`;
    if (this.freeBytes(id) <= 0) return this.storageFault(id);
    return undefined;
  }

  emailOf({ id, email }: UserRow): string | null {
    return id === OWNER ? (this.settings.smtp?.owner ?? null) : email;
  }

  accountOf(user: UserRow): Account {
    const { id, name, role, limits } = user;
    const email = this.emailOf(user);
    return { id, name, email, role, limits: this.limitsOf(id), ownLimits: limits, usage: this.usageOf(id) };
  }
}
