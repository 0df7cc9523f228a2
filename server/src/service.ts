/** Puts the server's parts together. Nothing here knows of HTTP. */
import { join } from "node:path";
import type { Passwords } from "./accounts/passwords.js";
import { Quotas } from "./accounts/quotas.js";
import { Tokens } from "./accounts/tokens.js";
import { LocalExecutor } from "./executors/local.js";
import { SlurmExecutor } from "./executors/slurm.js";
import { Mailer } from "./mailer.js";
import type { Settings } from "./settings.js";
import { Store } from "./store/store.js";
import { endedEmail } from "./tasks/ended-email.js";
import { Scheduler } from "./tasks/scheduler.js";
import { Tasks } from "./tasks/tasks.js";
import { Uploads } from "./uploads.js";

export interface Service {
  readonly settings: Settings;
  readonly version: string;
  readonly store: Store;
  readonly quotas: Quotas;
  readonly tokens: Tokens;
  readonly uploads: Uploads;
  readonly tasks: Tasks;
  readonly scheduler: Scheduler;
  /** Only with accounts. */
  readonly passwords?: Passwords;
  /** Only with SMTP. */
  readonly mailer?: Mailer;
  /** Where users reach the server, with no slash at the end. Known once it listens. */
  address: string;
}

export async function openService(folder: string, settings: Settings, version: string): Promise<Service> {
  const store = await Store.open(folder);
  // Better Auth takes long to load.
  const passwords = settings.accounts ? new (await import("./accounts/passwords.js")).Passwords(store) : undefined;
  const executor =
    settings.executor === "slurm"
      ? new SlurmExecutor(settings.slurm)
      : new LocalExecutor(settings.local, join(folder, "pipes"));
  await executor.check();
  const quotas = new Quotas(settings, store, executor.budget);
  const mailer = settings.smtp && new Mailer(settings.smtp, store.emails);
  const scheduler = new Scheduler(settings, store, executor, quotas, (task) => {
    const user = store.users.get(task.owner);
    const recipient = user && quotas.emailOf(user);
    if (task.notify && recipient) mailer?.send(recipient, ...endedEmail(task, service.address));
  });
  const service: Service = {
    ...{ settings, version, store, quotas, scheduler, passwords, mailer, address: "" },
    tokens: new Tokens(store, passwords),
    uploads: new Uploads(settings.uploads, store, quotas),
    tasks: new Tasks(settings, store, quotas, scheduler),
  };
  return service;
}
