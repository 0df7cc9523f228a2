/**
 * Load balancing along lifelines (Saraswat and others, 2011). Each worker has a few peers, its neighbours in a hypercube.
 * It tells them when it runs dry, and the first that has nodes to spare sends some. So no one polls, the coordinator
 * takes no part, and a worker's share of the messages grows only with the logarithm of the team.
 */
import type { Address, FromPeer } from "./messages.js";

/**
 * The peers of a worker among those that joined before it. Later ones make themselves known. The very last is among
 * them too, since a power of two would else depend on the first worker, which may solve only the root.
 */
export function peersAmong(earlier: readonly Address[]): Address[] {
  const own = earlier.length;
  const places = new Set(own > 0 ? [own - 1] : []);
  for (let bit = 1; bit <= own; bit *= 2) if (own & bit) places.add(own - bit);
  return Array.from(places, (place) => earlier[place]);
}

export class Lifelines {
  private readonly peers: Set<Address>;
  private readonly idle = new Set<Address>();
  private hasAsked = false;

  constructor(
    peers: readonly Address[],
    private readonly send: (message: FromPeer, to: Address) => void,
  ) {
    this.peers = new Set(peers);
  }

  get size(): number {
    return this.peers.size;
  }

  get idlePeers(): number {
    return this.idle.size;
  }

  /** This worker has run dry. */
  ask(): void {
    if (!this.hasAsked) for (const peer of this.peers) this.send({ kind: "idle" }, peer);
    this.hasAsked = true;
  }

  receive({ kind }: FromPeer, from: Address): void {
    if (this.hasAsked && !this.peers.has(from)) this.send({ kind: "idle" }, from);
    this.peers.add(from);
    if (kind === "idle") this.idle.add(from);
    else this.idle.delete(from);
    if (kind !== "tasks" || !this.hasAsked) return;
    this.hasAsked = false;
    for (const peer of this.peers) if (peer !== from) this.send({ kind: "busy" }, peer);
  }

  /** Up to so many idle peers, the longest waiting first. Each must then be sent nodes. */
  take(count: number): Address[] {
    const taken = [...this.idle].slice(0, count);
    for (const peer of taken) this.idle.delete(peer);
    return taken;
  }
}
