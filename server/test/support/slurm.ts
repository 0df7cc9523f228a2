/** A real Slurm of one node on loopback, with its own munged, key and folders. It touches nothing of the system's. */
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { until } from "./server.js";

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

export class Slurm {
  readonly folder = mkdtempSync(join(tmpdir(), "slurm-"));
  /** What a client needs. Ranks talk through shared memory alone. */
  readonly env = {
    SLURM_CONF: join(this.folder, "slurm.conf"),
    PATH: `${process.env.PATH}:/usr/sbin`,
    OMPI_MCA_btl: "self,vader",
    OMPI_MCA_pml: "ob1",
  };
  private readonly daemons = new Map<string, ChildProcess>();

  async start(): Promise<void> {
    const at = (name: string) => join(this.folder, name);
    const [controllerPort, nodePort] = await freePorts(2);
    const { username } = userInfo();
    for (const name of ["state", "spool"]) mkdirSync(at(name));
    writeFileSync(at("key"), randomBytes(128), { mode: 0o600 });
    // A requeued job waits for its credential to expire, which takes two minutes by default.
    const configuration = `
      ClusterName=test
      SlurmctldHost=localhost(127.0.0.1)
      SlurmctldPort=${controllerPort}
      SlurmdPort=${nodePort}
      CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
      SlurmUser=${username}
      SlurmdUser=${username}
      AuthInfo=socket=${at("munge")},cred_expire=5
      StateSaveLocation=${at("state")}
      SlurmdSpoolDir=${at("spool")}
      SlurmctldPidFile=${at("slurmctld.pid")}
      SlurmdPidFile=${at("slurmd.pid")}
      SlurmctldLogFile=${at("slurmctld.log")}
      SlurmdLogFile=${at("slurmd.log")}
      MailProg=/bin/true
      ProctrackType=proctrack/linuxproc
      TaskPlugin=task/none
      SelectType=select/cons_tres
      SelectTypeParameters=CR_CPU
      SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
      SlurmdParameters=config_overrides
      ReturnToService=2
      NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
      PartitionName=main Nodes=node Default=YES State=UP
    `;
    writeFileSync(this.env.SLURM_CONF, configuration.replace(/^ +/gm, ""));
    const files = ["key", "pid", "seed", "log"].map((kind) => `--${kind}-file=${at(kind)}`);
    this.launch("munged", "--foreground", "--force", `--socket=${at("munge")}`, ...files);
    await until(() => existsSync(at("munge")), 20);
    this.launch("slurmctld", "-D");
    this.launch("slurmd", "-D", "-N", "node");
    await until(async () => (await this.run("sinfo", "--noheader", "--format=%T").catch(() => "")) === "idle", 60);
  }

  async run(command: string, ...args: string[]): Promise<string> {
    return (await promisify(execFile)(command, args, { env: { ...process.env, ...this.env } })).stdout.trim();
  }

  async stop(): Promise<void> {
    try {
      await this.run("scancel", "--partition=main");
      await until(async () => (await this.run("squeue", "--noheader")) === "", 60);
    } finally {
      for (const daemon of [...this.daemons.values()].reverse()) {
        if (daemon.kill()) await once(daemon, "exit");
      }
      rmSync(this.folder, { recursive: true, force: true });
    }
  }

  private launch(program: string, ...args: string[]): void {
    this.daemons.set(program, spawn(program, args, { env: { ...process.env, ...this.env }, stdio: "ignore" }));
  }
}
