/**
 * The coordinator's view of who is idle and who has nodes to spare. An idle worker is promised to one donor at a time,
 * and comes back either by that donor's refusal or by saying itself that it is idle again. Donors with the largest
 * estimates are asked first: their nodes hold the most work, and they keep the global bound up.
 */
import type { WorkerStatistics } from "./control.js";
import { type Address, type Load, rankOf, threadOf } from "./messages.js";

interface WorkerLoad {
  readonly address: Address;
  load: Load;
  /** Peers promised to it, for which it has not yet answered. */
  asked: number;
  /** Work done in earlier epochs. */
  nodes: number;
  busy: number;
}

const NO_LOAD: Load = { spare: 0, spareEstimate: -Infinity, nodes: 0, busy: 0 };

export class LoadBalancer {
  private readonly workers = new Map<Address, WorkerLoad>();
  private readonly donors = new Set<WorkerLoad>();
  private idle: Address[] = [];

  update(address: Address, load: Load, answered = 0): void {
    const entry = this.workers.get(address) ?? { address, load, asked: 0, nodes: 0, busy: 0 };
    this.workers.set(address, entry);
    entry.load = load;
    entry.asked -= answered;
    if (load.spare > entry.asked) this.donors.add(entry);
    else this.donors.delete(entry);
  }

  addIdle(addresses: readonly Address[]): void {
    this.idle.push(...addresses);
  }

  /** Promises as many idle workers as there are nodes for. */
  match(ask: (donor: Address, peers: Address[]) => void): void {
    while (this.idle.length > 0 && this.donors.size > 0) {
      let [donor] = this.donors;
      for (const other of this.donors) if (other.load.spareEstimate > donor.load.spareEstimate) donor = other;
      const fairShare = Math.ceil(this.idle.length / this.donors.size);
      const peers = this.idle.splice(0, Math.min(fairShare, donor.load.spare - donor.asked));
      this.update(donor.address, donor.load, -peers.length);
      ask(donor.address, peers);
    }
  }

  /** Begins an epoch, in which no one is yet idle or has anything to spare. */
  reset(): void {
    for (const entry of this.workers.values()) {
      entry.nodes += entry.load.nodes;
      entry.busy += entry.load.busy;
      [entry.load, entry.asked] = [NO_LOAD, 0];
    }
    this.donors.clear();
    this.idle = [];
  }

  shares(): WorkerStatistics[] {
    return [...this.workers.values()]
      .sort((a, b) => a.address - b.address)
      .map(({ address, load, nodes, busy }) => ({
        rank: rankOf(address),
        thread: threadOf(address),
        nodes: nodes + load.nodes,
        seconds: (busy + load.busy) / 1000,
      }));
  }
}
